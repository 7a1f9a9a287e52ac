package store

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// Numbered turns a part that names its vertices into one that numbers them, and checks it.
// It goes on from the parts of g, which is nil for a new load. A vertex is numbered at its first mention.
func (s *Store) Numbered(g *Graph, named *wire.LoadEdgesRequest) (*wire.LoadRequest, error) {
	numbers, err := s.knownVertices(g, named)
	if err != nil {
		return nil, err
	}
	part := &wire.LoadRequest{Graph: named.Graph, Id: named.Id, Part: named.Part, Last: !named.More, Settings: named.Settings}
	number := func(name string) uint32 {
		if numbers[name] == unnumbered {
			numbers[name] = int64(g.GetProgress().GetVertices()) + int64(len(part.Vertices))
			part.Vertices = append(part.Vertices, name)
		}
		return uint32(numbers[name])
	}
	for _, name := range named.Vertices {
		number(name)
	}
	for i, e := range named.Edges {
		if e.U == "" || e.V == "" {
			return nil, fmt.Errorf("%w: edge %d of part %d needs both u and v", model.ErrInvalid, i, named.Part)
		}
		part.U = append(part.U, number(e.U))
		part.V = append(part.V, number(e.V))
		part.W = append(part.W, e.W)
		part.Slope = append(part.Slope, e.Slope)
		part.Key = append(part.Key, e.Key)
	}
	return part, CheckPart(part)
}

const unnumbered = -1

// knownVertices has every name in the part, with the number that an earlier part gave it or else unnumbered.
func (s *Store) knownVertices(g *Graph, named *wire.LoadEdgesRequest) (map[string]int64, error) {
	numbers := map[string]int64{}
	for _, name := range named.Vertices {
		numbers[name] = unnumbered
	}
	for _, e := range named.Edges {
		numbers[e.U], numbers[e.V] = unnumbered, unnumbered
	}
	if g == nil {
		return numbers, nil
	}
	view, next := s.View(g), int64(0)
	defer view.Release()
	return numbers, view.loadedVertices(0, func(name string) error {
		if _, mentioned := numbers[name]; mentioned {
			numbers[name] = next
		}
		next++
		return nil
	})
}
