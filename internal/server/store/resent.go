package store

import (
	"bytes"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// CheckResent refuses a part that the load has had, unless that came from the request with this digest.
func (s *Store) CheckResent(g *Graph, part uint32, digest []byte) error {
	stored, _, err := get(s.db, partDigests.key(g.Number, uint64(part)))
	if err == nil && !bytes.Equal(stored, digest) {
		return partTaken(g.Id, part)
	}
	return err
}

func partTaken(id string, part uint32) error {
	return invalid("the load %s already has a different part %d; a new load needs a new id", id, part)
}

// checkResent refuses a part that the load has had, unless it is the same again.
func (c *change) checkResent(g *Graph, p *wire.LoadRequest, digest []byte) error {
	stored, found, err := get(c.db, partDigests.key(g.Number, uint64(p.Part)))
	same := bytes.Equal(stored, digest)
	if err == nil && (!found || digest == nil) {
		same, err = c.endsWith(g, p)
	}
	if !same {
		c.refusal = partTaken(p.Id, p.Part)
	}
	return err
}

// endsWith reports whether p is the latest part of a load, by its contents. It
// serves for the parts that were logged or stored in data format 1, without a digest.
func (c *change) endsWith(g *Graph, p *wire.LoadRequest) (same bool, err error) {
	if p.Part != g.Parts-1 || p.Last != g.Ready || p.Part == 0 && !proto.Equal(p.Settings, g.Settings) {
		return false, nil
	}
	view := c.View(g)
	defer view.Release()
	vertices, err := view.countLoadedVertices()
	if err != nil || vertices < uint64(len(p.Vertices)) || g.Loaded < uint64(len(p.U)) {
		return false, err
	}
	verticesBefore, edgesBefore := vertices-uint64(len(p.Vertices)), g.Loaded-uint64(len(p.U))
	if p.Part == 0 && verticesBefore+edgesBefore > 0 {
		return false, nil
	}

	var names []string
	err = view.loadedVertices(verticesBefore, func(name string) error {
		names = append(names, name)
		return nil
	})
	if err != nil || !slices.Equal(names, p.Vertices) {
		return false, err
	}
	same = true
	err = view.loadedRows(edgesBefore+1, g.Loaded+1, func(r model.Row) error {
		sent := partRow(p, int(r.Age-edgesBefore-1))
		sent.Age = r.Age
		same = same && sent == r
		return nil
	})
	return same, err
}
