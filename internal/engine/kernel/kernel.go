// Package kernel solves a window: given a small graph, a stretch of time and
// the steps that fall in it, it finds every change of the forest, in order.
//
// The window is halved again and again. Each half drops the edges that stay out
// of the forest throughout and contracts those that stay in, so the graph
// shrinks with the window until a direct method is quickest.
package kernel

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Forever is the Until of an edge that no step removes.
const Forever = math.MaxInt32

// Edge is present once From steps have been taken, and gone once Until have.
// An edge whose weight a step changes is two Edges with one age.
type Edge struct{ U, V, From, Until int32 }

// Query asks for the heaviest edge between U and V at a step.
type Query struct{ U, V, Step int32 }

// Problem is a window. Step i is taken at Times[i], after the swaps at that time.
type Problem struct {
	Vertices int
	Edges    []Edge
	// Lines has the line of each edge.
	Lines []exact.Line
	// Queries are in order of step.
	Queries []Query
	// Times never fall, and lie within [T0, T1].
	Times  []float64
	T0, T1 float64
	// Forest, if not zero, says that the first so many Edges are the forest at T0, and that
	// each of the others has failed: at T1 it is lighter than some edge on its path.
	Forest int
	// Fork, if set, serves Reduce as that of the Options serves Solve.
	Fork func(a, b func())
}

// Kernel is what is left of a Problem once it is reduced. The zero value is ready
// for Reduce, and keeps its memory from one problem to the next.
type Kernel struct {
	// First says which of the problem's edges make the forest at its start.
	First []bool
	// Steps and T1 are the end of the part of the problem that the kernel covers.
	Steps int
	T1    float64
	// Demand is the size of the kernel of the whole problem.
	Demand int

	graph  graph
	solver solver
	// judged is nil unless the graph has yet to be copied out of this one, which is the whole problem. That waits
	// until the graph is needed, since a caller may want to start on the last forest first.
	judged *graph
	// last is the last forest, or nil if it has yet to be found.
	last []bool
}

// Size counts the kernel's edges.
func (k *Kernel) Size() int {
	if k.judged != nil {
		return k.Demand
	}
	return len(k.graph.arcs)
}

// complete fills the graph, if that has been put off.
func (k *Kernel) complete() {
	if k.judged != nil {
		k.solver.keepFailed(&k.graph, k.judged)
		k.judged = nil
	}
}

// Edges lists the kernel's edges, which include all those of its events.
func (k *Kernel) Edges() []int32 {
	k.complete()
	edges := make([]int32, k.Size())
	for i := range edges {
		edges[i] = k.graph.arcs[i].origin
	}
	return edges
}

// Reduce makes k the kernel of p. While that has more than budget edges, it
// covers less of p instead, down to a single step or a single instant. The lines of p must last until Solve.
func (k *Kernel) Reduce(p *Problem, budget int) {
	s := k.solver.begin(p.Times, Options{})
	spare := &s.level(0).half
	whole := &graph{
		span: span{hi: int32(len(p.Times)), t0: p.T0, t1: p.T1}, stepping: len(p.Times) > 0,
		vertices: p.Vertices, lines: p.Lines, queries: p.Queries, arcs: flat.Sized(spare.arcs, len(p.Edges)), late: spare.late,
	}
	for i, e := range p.Edges {
		whole.arcs[i] = arc{e, int32(i)}
		whole.stepping = whole.stepping || !whole.arcs[i].stable(whole.span)
	}
	other, both := s.helper(0), func(a, b func()) { a(); b() }
	if p.Fork != nil && len(p.Edges) >= leastForked {
		both = p.Fork
	}
	if p.Forest > 0 && p.T1 > p.T0 && !whole.stepping {
		k.judged = whole
		k.Demand, k.last = s.judgeFailed(whole, p.Forest, other, both)
		k.First = flat.Filled(k.First, len(p.Edges), false)
		flat.Filled(k.First, p.Forest, true)
	} else {
		early := s.level(0).middle
		if p.T1 > p.T0 {
			both(func() { early = s.sorted(early, whole, p.T0) }, func() { whole.late = other.sorted(whole.late, whole, p.T1) })
		} else {
			early = s.sorted(early, whole, p.T0)
			whole.late = append(whole.late[:0], early...)
		}
		both(func() { s.reduce(&k.graph, whole, whole.span, early, whole.late) }, func() { k.First = other.forest(k.First, whole, early, 0) })
		s.level(0).middle = early
		k.judged, k.last, k.Demand = nil, nil, len(k.graph.arcs)
	}
	spare.arcs, spare.late = whole.arcs, whole.late

	k.Steps, k.T1 = len(p.Times), p.T1
	if k.Demand > budget {
		k.shorten(budget)
	}
}

// shorten has the kernel cover less of its problem, until it is within the budget or indivisible.
func (k *Kernel) shorten(budget int) {
	k.complete()
	k.last = nil
	s := &k.solver
	for margin := 0.97; k.Size() > budget && !k.graph.indivisible(); margin *= margin {
		longer := k.graph
		// A kernel grows faster than its span, so this share of the span should fit.
		left := s.shortened(&longer, margin*float64(budget)/float64(k.Size()))
		k.graph = graph{}
		s.reduce(&k.graph, &longer, left, s.identity(len(longer.arcs)), s.sorted(nil, &longer, left.t1))
	}
	k.Steps, k.T1 = int(k.graph.hi), k.graph.t1
}

// Shed lets go of the memory that Reduce needed for the whole problem. Solve needs far less.
func (k *Kernel) Shed() {
	k.complete()
	k.solver = solver{times: k.solver.times}
}

// Last says which of the problem's edges make the forest at the kernel's end.
// It needs no Solve, and must come before any.
func (k *Kernel) Last() []bool {
	if k.last != nil {
		return k.last
	}
	s, last := &k.solver, slices.Clone(k.First)
	s.after = s.forest(s.after, &k.graph, k.graph.late, k.graph.hi)
	for i, chosen := range s.after {
		last[k.graph.arcs[i].origin] = chosen
	}
	return last
}

// Options tunes Solve. It never changes the answer.
type Options struct {
	// LeafEdges is the size at which recursion ends, however long the paths are. Zero means the default.
	LeafEdges int
	// Fork runs two functions, perhaps at once, and returns when both have.
	Fork func(a, b func())
	// ForkDepth is how many times the window is halved by Fork. Each half needs memory of its own.
	ForkDepth int
}

// Solve returns the changes of the forest and the answers to the queries. They
// are good until the next Reduce.
func (k *Kernel) Solve(opts Options) *Log {
	if opts.LeafEdges == 0 {
		opts.LeafEdges = defaultLeafEdges
	}
	k.complete()
	s := k.solver.begin(k.solver.times, opts)
	s.solve(&k.graph, 0)
	return &s.log
}

// Event is a change of the forest, or the answer to a query.
type Event struct {
	T    float64
	Step int32 // flat.None for a swap
	// The event owns the next Out of the log's edges, which left the forest,
	// and then the next In, which entered it or answer the query.
	Out, In int32
	Answer  bool
}

// Log lists events in order. Edges are indexes into the Problem.
type Log struct {
	Events []Event
	Edges  []int32
}

func (l *Log) add(t float64, step int32, out, in []int32) {
	l.Events = append(l.Events, Event{T: t, Step: step, Out: int32(len(out)), In: int32(len(in))})
	l.Edges = append(append(l.Edges, out...), in...)
}

// Swap reports whether time alone caused the event.
func (e Event) Swap() bool { return e.Step == flat.None }
