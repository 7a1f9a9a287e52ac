package oracle

import (
	"fmt"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Apply performs one operation and returns its records, in which Op is 0 and
// empty lists are nil. An error leaves the graph as it was.
func (g *Graph) Apply(op model.Op) ([]model.Record, error) {
	switch op.Kind {
	case model.OpAdd:
		return g.update(g.add, op.Edge)
	case model.OpSet:
		return g.update(g.set, op.Edge)
	case model.OpDelete:
		return g.update(g.deleteEdge, op.Edge)
	case model.OpAddVertex:
		return nil, g.Vertex(op.U)
	case model.OpDeleteVertex:
		return g.update(g.deleteVertex, op.Edge)
	case model.OpAdvance:
		return g.advance(op.T)
	case model.OpWeight:
		s := g.Summary()
		return []model.Record{{Kind: model.RecordWeight, T: s.T, Weight: s.Weight, Slope: s.Slope, Components: s.Components}}, nil
	case model.OpForest:
		record := model.Record{Kind: model.RecordForest, T: g.now}
		for _, e := range g.forest().edges {
			record.Edges = append(record.Edges, e.Edge)
		}
		return []model.Record{record}, nil
	case model.OpNext:
		return []model.Record{g.next()}, nil
	case model.OpBottleneck:
		return g.bottleneck(op.U, op.V)
	}
	return nil, fmt.Errorf("no operation of kind %d", op.Kind)
}

// update makes an edit and reports what it did to the forest.
func (g *Graph) update(edit func(model.Edge) error, e model.Edge) ([]model.Record, error) {
	before := g.forest()
	if err := edit(e); err != nil {
		return nil, err
	}
	after := g.forest()
	out, in := before.without(after), after.without(before)
	if out == nil && in == nil {
		return nil, nil
	}
	weight, _ := after.total(g.now)
	return []model.Record{{Kind: model.RecordChange, T: g.now, Out: out, In: in, Weight: weight}}, nil
}

func (g *Graph) add(e model.Edge) error {
	if g.find(e.Name) != nil {
		return fmt.Errorf("edge %q exists", e.Name)
	}
	return g.set(e)
}

func (g *Graph) set(e model.Edge) error {
	if err := checkEdge(e); err != nil {
		return err
	}
	if old := g.find(e.Name); old != nil {
		g.reweigh(old, e.W, e.Slope)
	} else {
		g.insert(e)
	}
	return nil
}

func (g *Graph) deleteEdge(e model.Edge) error {
	old := g.find(e.Name)
	if old == nil {
		return fmt.Errorf("no edge %q", e.Name)
	}
	g.remove(old)
	return nil
}

func (g *Graph) deleteVertex(e model.Edge) error {
	if !g.HasVertex(e.U) {
		return fmt.Errorf("no vertex %q", e.U)
	}
	for _, old := range slices.Clone(g.edges) {
		if old.U == e.U || old.V == e.U {
			g.remove(old)
		}
	}
	delete(g.vertices, e.U)
	return nil
}

func (g *Graph) next() model.Record {
	r := model.Record{Kind: model.RecordNext}
	if s := g.nextSwap(); finite(s.t) {
		// The caller owns the record, and the swap is still to be reported.
		r.T, r.Out, r.In = s.t, slices.Clone(s.out), slices.Clone(s.in)
	}
	return r
}

func (g *Graph) bottleneck(u, v string) ([]model.Record, error) {
	for _, name := range []string{u, v} {
		if !g.HasVertex(name) {
			return nil, fmt.Errorf("no vertex %q", name)
		}
	}
	r := model.Record{Kind: model.RecordBottleneck}
	if path := g.forest().rooted(g.numbered).appendPath(nil, g.vertices[u], g.vertices[v]); path != nil {
		e := slices.MaxFunc(path, orderAt(g.now))
		r.In, r.Weight = []model.Name{e.Name}, math.FMA(e.Slope, g.now, e.W)
	}
	return []model.Record{r}, nil
}
