package store

import (
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// Sealed is the id of a named graph that is sealed, or "". Export must wait until there is none.
func (s *Snapshot) Sealed() (id string, err error) {
	graphs, err := readGraphs(s.snapshot)
	for _, g := range graphs {
		if g.Listed() && g.Sealed {
			id = g.Id
		}
	}
	return id, err
}

// Export passes on the parts that would load the graphs with these names as they are,
// or with no names every graph that has one. If one is missing, it passes on nothing.
func (s *Snapshot) Export(names []string, send func(*wire.LoadRequest) error) error {
	all, err := readGraphs(s.snapshot)
	if err != nil {
		return err
	}
	graphs := slices.DeleteFunc(byName(all), func(g *Graph) bool {
		return !g.Listed() || len(names) > 0 && !slices.Contains(names, g.Name)
	})
	for _, name := range names {
		if !slices.ContainsFunc(graphs, func(g *Graph) bool { return g.Name == name }) {
			return fmt.Errorf("%w: %s", model.ErrNoGraph, model.Quote(name))
		}
	}
	for _, g := range graphs {
		if err := s.export(g, send); err != nil {
			return err
		}
	}
	return nil
}

func (s *Snapshot) export(g *Graph, send func(*wire.LoadRequest) error) error {
	view := newView(s.snapshot, g)
	defer view.Release()
	settings := &wire.Settings{
		From: g.Progress.Now, Swaps: g.Progress.Swaps, ClusterSize: g.Settings.GetClusterSize(), Batch: g.Settings.GetBatch(), Maximum: g.Settings.GetMaximum(),
	}
	packer := wire.NewPacker(g.Name, "", settings, send)
	names, err := view.Vertices()
	if err != nil {
		return err
	}
	numbers, used := make([]int32, len(names)), int32(0)
	for v, name := range names {
		numbers[v] = used
		if name != "" {
			if err := packer.Vertex(name); err != nil {
				return err
			}
			used++
		}
	}
	err = view.Rows(func(r model.Row) error {
		r.U, r.V = numbers[r.U], numbers[r.V]
		return packer.Edge(r)
	})
	if err != nil {
		return err
	}
	return packer.Finish()
}
