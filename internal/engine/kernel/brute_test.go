package kernel_test

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
)

// event is a kernel.Event with its edges, in rising order.
type event struct {
	t       float64
	step    int32
	answer  bool
	out, in []int32
}

func (e event) equal(f event) bool {
	return e.t == f.t && e.step == f.step && e.answer == f.answer && slices.Equal(e.out, f.out) && slices.Equal(e.in, f.in)
}

// snapshot is a problem at one moment, worked out from scratch.
type snapshot struct {
	*kernel.Problem
	order  []int32 // the edges present, lightest first
	forest []bool
}

func kruskal(p *kernel.Problem, t float64, steps int32) snapshot {
	s := snapshot{Problem: p, forest: make([]bool, len(p.Edges))}
	for i, e := range p.Edges {
		if e.From <= steps && steps < e.Until {
			s.order = append(s.order, int32(i))
		}
	}
	slices.SortFunc(s.order, func(i, j int32) int {
		if exact.Less(p.Lines[i], p.Lines[j], t) {
			return -1
		}
		return 1
	})
	parts := flat.Sets(flat.Identity(nil, p.Vertices))
	for _, i := range s.order {
		s.forest[i] = parts.Join(p.Edges[i].U, p.Edges[i].V)
	}
	return s
}

// expiry is the first time with another order. Some two neighbours have crossed by then.
func (s snapshot) expiry() float64 {
	t := math.Inf(1)
	for i := 1; i < len(s.order); i++ {
		if a, b := s.Lines[s.order[i-1]], s.Lines[s.order[i]]; a.Slope > b.Slope {
			t = min(t, exact.Crossing(a, b))
		}
	}
	return t
}

// bottleneck lists the heaviest edge on the query's path, if there is one.
func (s snapshot) bottleneck(q kernel.Query) []int32 {
	parts := flat.Sets(flat.Identity(nil, s.Vertices))
	for _, i := range s.order {
		if parts.Join(s.Edges[i].U, s.Edges[i].V); q.U != q.V && parts.Find(q.U) == parts.Find(q.V) {
			return []int32{i}
		}
	}
	return nil
}

// bruteForce recomputes the forest after every step and every change of order.
func bruteForce(p *kernel.Problem) (events []event) {
	now, steps := kruskal(p, p.T0, 0), int32(0)
	moveTo := func(t float64, step int32) {
		next, e := kruskal(p, t, steps), event{t: t, step: step}
		for i, was := range now.forest {
			if was && !next.forest[i] {
				e.out = append(e.out, int32(i))
			} else if !was && next.forest[i] {
				e.in = append(e.in, int32(i))
			}
		}
		if now = next; len(e.out)+len(e.in) > 0 {
			events = append(events, e)
		}
	}
	advance := func(until float64) {
		for t := now.expiry(); t <= until; t = now.expiry() {
			moveTo(t, flat.None)
		}
	}
	for _, t := range p.Times {
		advance(t)
		for _, q := range p.Queries {
			if q.Step == steps {
				events = append(events, event{t: t, step: steps, answer: true, in: now.bottleneck(q)})
			}
		}
		steps++
		moveTo(t, steps-1)
	}
	advance(p.T1)
	return events
}
