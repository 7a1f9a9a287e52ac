package kernel

import (
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

const (
	defaultLeafEdges = 1024
	// A step costs a walk more than a swap does, so a leaf with steps is this many times smaller.
	steppingShare = 4
	// A graph without steps is walked while it has up to so many leaves' worth of edges, if its paths prove short.
	boldLeaves = 32
	// Halves run in parallel while they have this many leaves.
	forkLeaves = 4
	// A problem with fewer edges than this is reduced on one processor.
	leastForked = 4096
)

// span runs from time t0, with lo steps taken, to time t1, with hi taken.
type span struct {
	lo, hi int32
	t0, t1 float64
}

// arc is an Edge of a reduced graph, with its index in the Problem.
type arc struct {
	Edge
	origin int32
}

func (a *arc) presentAt(steps int32) bool { return a.From <= steps && steps < a.Until }
func (a *arc) stable(s span) bool         { return a.From <= s.lo && s.hi < a.Until }
func (a *arc) absent(s span) bool         { return a.Until <= s.lo || s.hi < a.From }

// graph is the kernel of a span. Its arcs are in the order of t0, and lines has their lines.
// Over the span, its minimum forest changes just as that of the whole problem does.
type graph struct {
	span
	vertices int
	arcs     []arc
	lines    []exact.Line
	queries  []Query
	// late lists the arcs in the order of t1.
	late []int32

	// stepping says that some step matters, because it adds or removes an arc or is a query.
	stepping bool
	// still says that time does not matter, because no two arcs change places.
	still bool
	// Unless the graph is stepping, linked says which arcs are in the forest at t0,
	// and middle is a time in (t0, t1] with about half of the swaps before it.
	linked []bool
	middle float64
}

// indivisible reports whether g is a single step or a single instant.
func (g *graph) indivisible() bool {
	if g.stepping {
		return g.still && g.hi-g.lo == 1
	}
	return g.still || exact.After(g.t0) == g.t1
}

// solver holds the buffers of one thread of the recursion.
type solver struct {
	times []float64
	opts  Options
	log   Log

	levels []*level
	sorter exact.Sorter
	ids    []int32
	reducer
	direct
	walker
	caution caution
}

// begin readies s for a new window.
func (s *solver) begin(times []float64, opts Options) *solver {
	s.times, s.opts = times, opts
	s.log = Log{s.log.Events[:0], s.log.Edges[:0]}
	return s
}

// helper is the solver that takes the later half at a depth. It is the same in
// every window, so its buffers are no larger than that depth needs.
func (s *solver) helper(depth int) *solver {
	l := s.level(depth)
	if l.helper == nil {
		l.helper = new(solver)
	}
	return l.helper.begin(s.times, s.opts)
}

// level is the memory of one depth of the recursion: the half that is being solved, the
// order of the arcs at the time between the halves, and the solver for the later half.
type level struct {
	half   graph
	middle []int32
	helper *solver
}

// solve logs the events of g, directly if it is small and otherwise by halves.
func (s *solver) solve(g *graph, depth int) {
	switch n := len(g.arcs); {
	case n == 0 && !g.stepping:
	case g.indivisible() && len(g.queries) == 0:
		s.compare(g)
	case g.indivisible() || n <= s.opts.LeafEdges/steppingShare || n <= s.opts.LeafEdges && !g.stepping:
		s.walk(g)
	case n <= boldLeaves*s.opts.LeafEdges && !g.stepping && s.caution.allows(n) && !s.forks(g, depth):
		s.walkWhileCheap(g, depth)
	default:
		s.divide(g, depth)
	}
}

// divide reduces g to each half of its span, and solves those in order of time.
func (s *solver) divide(g *graph, depth int) {
	left, right := s.halves(g)
	early := s.identity(len(g.arcs))
	middle := early
	if l := s.level(depth); !g.still && left.t1 > g.t0 {
		l.middle = s.sorted(l.middle, g, left.t1)
		middle = l.middle
	}
	half := func(s *solver, part span, early, late []int32) {
		h := &s.level(depth).half
		s.reduce(h, g, part, early, late)
		s.solve(h, depth+1)
	}
	if !s.forks(g, depth) {
		half(s, left, early, middle)
		half(s, right, middle, g.late)
		return
	}
	other := s.helper(depth)
	s.opts.Fork(func() { half(s, left, early, middle) }, func() { half(other, right, middle, g.late) })
	s.log.Events = append(s.log.Events, other.log.Events...)
	s.log.Edges = append(s.log.Edges, other.log.Edges...)
}

// forks reports whether the halves of g would be solved at once.
func (s *solver) forks(g *graph, depth int) bool {
	return s.opts.Fork != nil && depth < s.opts.ForkDepth && len(g.arcs) >= forkLeaves*s.opts.LeafEdges
}

// halves splits the span of g, which is not indivisible, into two shorter ones.
func (s *solver) halves(g *graph) (left, right span) {
	var steps int32
	var t float64
	switch {
	case !g.stepping:
		t = min(g.middle, exact.Before(g.t1))
		steps = g.lo + int32(sort.Search(int(g.hi-g.lo), func(i int) bool { return s.times[int(g.lo)+i] > t }))
	case g.hi-g.lo > 1:
		steps = (g.lo + g.hi) / 2
		t = s.times[steps]
	case s.times[g.lo] > g.t0:
		steps, t = g.lo, s.times[g.lo]
	default:
		steps, t = g.hi, g.t0
	}
	return span{g.lo, steps, g.t0, t}, span{steps, g.hi, t, g.t1}
}

// shortened returns the start of the span of g, with about the given share of
// its events, which is less than all. g must be the last result of reduce.
func (s *solver) shortened(g *graph, share float64) span {
	left, _ := s.halves(g)
	if share <= 0.5 {
		return left
	}
	if g.stepping {
		if steps := g.lo + int32(share*float64(g.hi-g.lo)); steps > left.hi {
			left.hi, left.t1 = steps, s.times[steps]
		}
		return left
	}
	g.middle = s.crossings[int(share*float64(len(s.crossings)))]
	left, _ = s.halves(g)
	return left
}

func (s *solver) level(depth int) *level {
	for len(s.levels) <= depth {
		s.levels = append(s.levels, new(level))
	}
	return s.levels[depth]
}

// identity returns 0, 1, …, n−1. The result is shared and stays valid.
func (s *solver) identity(n int) []int32 {
	if len(s.ids) < n {
		s.ids = flat.Identity(nil, n)
	}
	return slices.Clip(s.ids[:n])
}

// sorted lists the arcs of g in the order of time t, reusing the memory of order.
func (s *solver) sorted(order []int32, g *graph, t float64) []int32 {
	order = flat.Identity(order, len(g.arcs))
	s.sorter.Sort(order, g.lines, t)
	return order
}
