package kernel

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/flat"
)

// direct holds the buffers for comparing whole forests.
type direct struct {
	parts         flat.Sets
	before, after []bool
	steps         []int32
	left, entered []int32
}

// forest runs Kruskal's algorithm on the arcs present after the given number of steps.
func (d *direct) forest(chosen []bool, g *graph, order []int32, steps int32) []bool {
	chosen, d.parts = flat.Sized(chosen, len(g.arcs)), flat.Identity(d.parts, g.vertices)
	for _, i := range order {
		a := &g.arcs[i]
		chosen[i] = a.presentAt(steps) && d.parts.Join(a.U, a.V)
	}
	return chosen
}

// logChange logs the difference between before and after, if there is one.
func (s *solver) logChange(g *graph, t float64, step int32) {
	s.left, s.entered = s.left[:0], s.entered[:0]
	for i, was := range s.before {
		switch {
		case was == s.after[i]:
		case was:
			s.left = append(s.left, g.arcs[i].origin)
		default:
			s.entered = append(s.entered, g.arcs[i].origin)
		}
	}
	if len(s.left)+len(s.entered) > 0 {
		s.log.add(t, step, s.left, s.entered)
	}
}

// instant solves a span of two neighbouring floats, in which no step matters.
func (s *solver) instant(g *graph) {
	s.before = s.forest(s.before, g, s.identity(len(g.arcs)), g.lo)
	s.after = s.forest(s.after, g, g.late, g.lo)
	s.logChange(g, g.t1, flat.None)
}

// replay solves a span in which time does not matter, by recomputing the forest
// after each step that does.
func (s *solver) replay(g *graph) {
	s.steps = s.steps[:0]
	for i := range g.arcs {
		if a := &g.arcs[i]; a.From > g.lo {
			s.steps = append(s.steps, a.From-1)
		}
		if a := &g.arcs[i]; a.Until <= g.hi {
			s.steps = append(s.steps, a.Until-1)
		}
	}
	for _, q := range g.queries {
		s.steps = append(s.steps, q.Step)
	}
	slices.Sort(s.steps)

	order, queries := s.identity(len(g.arcs)), g.queries
	s.before = s.forest(s.before, g, order, g.lo)
	for _, step := range slices.Compact(s.steps) {
		if len(queries) > 0 && queries[0].Step == step {
			s.log.add(s.times[step], step, nil, s.bottleneck(g, queries[0]))
			s.log.Events[len(s.log.Events)-1].Answer, queries = true, queries[1:]
			continue
		}
		s.after = s.forest(s.after, g, order, step+1)
		s.logChange(g, s.times[step], step)
		s.before, s.after = s.after, s.before
	}
}

// bottleneck returns the arc of the forest before that first joins the query's ends, if any does.
func (d *direct) bottleneck(g *graph, q Query) []int32 {
	if q.U == q.V {
		return nil
	}
	d.parts = flat.Identity(d.parts, g.vertices)
	for i := range g.arcs {
		if a := &g.arcs[i]; d.before[i] && d.parts.Join(a.U, a.V) && d.parts.Find(q.U) == d.parts.Find(q.V) {
			d.entered = append(d.entered[:0], a.origin)
			return d.entered
		}
	}
	return nil
}
