package kernel

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// direct holds the buffers for comparing whole forests.
type direct struct {
	parts         flat.Sets
	before, after []bool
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

// compare solves a span of one step that is no query, or of two neighbouring floats.
func (s *solver) compare(g *graph) {
	s.before = s.forest(s.before, g, s.identity(len(g.arcs)), g.lo)
	s.after = s.forest(s.after, g, g.late, g.hi)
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
	switch {
	case len(s.left)+len(s.entered) == 0:
	case g.stepping:
		s.log.add(s.times[g.lo], g.lo, s.left, s.entered)
	default:
		s.log.add(g.t1, flat.None, s.left, s.entered)
	}
}
