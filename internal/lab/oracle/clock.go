package oracle

import (
	"fmt"
	"math"

	"github.com/kinetic-mst/kmst/internal/model"
)

// A swap is the next change that time alone brings to the forest. If none is to
// come, t is +Inf and the other fields are nil.
type swap struct {
	t       float64
	out, in []model.Name
	after   *forest
}

func (g *Graph) nextSwap() *swap {
	if g.upcoming == nil {
		g.upcoming = g.findSwap()
	}
	return g.upcoming
}

// findSwap relies on the cycle property: a forest is minimum exactly as long as
// every other edge comes after all the edges on the path between its ends.
func (g *Graph) findSwap() *swap {
	before := g.forest()
	trees := before.rooted(g.numbered)
	t := math.Inf(1)
	var path []*edge
	for _, e := range before.rest {
		path = trees.appendPath(path[:0], e.u, e.v)
		for _, f := range path {
			t = min(t, e.overtakes(f))
		}
	}
	if !finite(t) {
		return &swap{t: t}
	}
	after := kruskal(g.edges, g.numbered, t)
	s := &swap{t: t, out: before.without(after), in: after.without(before), after: after}
	if t <= g.now || s.in == nil {
		panic(fmt.Sprintf("oracle: at %v, Kruskal's algorithm does not confirm a swap at %v", g.now, t))
	}
	return s
}

func (g *Graph) advance(to float64) ([]model.Record, error) {
	if math.IsNaN(to) || to < g.now {
		return nil, fmt.Errorf("cannot advance from %v to %v", g.now, to)
	}
	var records []model.Record
	for s := g.nextSwap(); finite(s.t) && s.t <= to; s = g.nextSwap() {
		g.now, g.current, g.upcoming = s.t, s.after, nil
		g.swaps += len(s.in)
		weight, _ := s.after.total(s.t)
		records = append(records, model.Record{Kind: model.RecordSwap, T: s.t, Out: s.out, In: s.in, Weight: weight})
	}
	if finite(to) {
		g.now = plusZero(to)
	}
	return records, nil
}
