package workload

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Stream describes a stream of updates to a graph whose clock starts at 0.
type Stream struct {
	Count int
	Seed  uint64
	Step  float64 // if positive, update i (from 1) is followed by an advance to i·Step
	Query bool    // a weight query follows each update and its advance
}

// Updates returns valid updates that delete the given edges, restore them as
// given, and reweigh them with numbers like those of Graph. No more than a tenth
// of the edges, rounded up, are ever absent, so the graph keeps its shape.
//
// The edges must have distinct names. They are read while the sequence runs,
// and never written.
func Updates(edges []model.Edge, s Stream) (iter.Seq[model.Op], error) {
	switch {
	case len(edges) == 0:
		return nil, errors.New("the graph has no edges to update")
	case s.Count < 0:
		return nil, fmt.Errorf("the count of updates is %d, but must not be negative", s.Count)
	case s.Step < 0 || math.IsNaN(s.Step) || math.IsInf(s.Step, 0):
		return nil, fmt.Errorf("the step is %v, but must be finite and not negative", s.Step)
	case math.IsInf(float64(s.Count)*s.Step, 0):
		return nil, fmt.Errorf("%d steps of %v take the clock beyond float64", s.Count, s.Step)
	}
	return func(yield func(model.Op) bool) {
		c := newChurn(edges, s.Seed)
		for i := range s.Count {
			if !yield(c.next()) {
				return
			}
			if s.Step > 0 && !yield(model.Op{Kind: model.OpAdvance, T: float64(i+1) * s.Step}) {
				return
			}
			if s.Query && !yield(model.Op{Kind: model.OpWeight}) {
				return
			}
		}
	}, nil
}

type churn struct {
	r               *rand.Rand
	edges           []model.Edge
	present, absent []int // indices into edges
}

func newChurn(edges []model.Edge, seed uint64) *churn {
	c := &churn{r: rand.New(rand.NewPCG(seed, updateSequence)), edges: edges, present: make([]int, len(edges))}
	for i := range c.present {
		c.present[i] = i
	}
	return c
}

func (c *churn) next() model.Op {
	roll := c.r.IntN(3)
	switch {
	case len(c.present) == 0 || roll == 0 && len(c.absent) > 0:
		return model.Op{Kind: model.OpAdd, Edge: c.move(&c.absent, &c.present)}
	case roll == 1 && len(c.absent) < (len(c.edges)+9)/10:
		return model.Op{Kind: model.OpDelete, Edge: model.Edge{Name: c.move(&c.present, &c.absent).Name}}
	}
	e := c.edges[c.present[c.r.IntN(len(c.present))]]
	e.W, e.Slope = drawLine(c.r, unitTicks)
	return model.Op{Kind: model.OpSet, Edge: e}
}

// move takes a random edge from one list to the other.
func (c *churn) move(from, to *[]int) model.Edge {
	list := *from
	i, last := c.r.IntN(len(list)), len(list)-1
	chosen := list[i]
	list[i] = list[last]
	*from, *to = list[:last], append(*to, chosen)
	return c.edges[chosen]
}
