package kernel

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Sieve finds the kernel of a stretch of time from one pass over a graph's edges, without holding them all.
//
// After each sifting it holds, in the order in which they came, the forest at T0 of the edges so far, and
// the others that have failed against that forest by T1. Any other edge is the heaviest on some cycle at both
// times. Later edges take no cycle away, so it stays out throughout.
type Sieve struct {
	// T1 is drawn in, but never as far as T0, if more than MostFailed edges would have to be held beside the forest.
	T0, T1     float64
	MostFailed int
	// Chunk is how many edges come between two siftings. The work of one is at least that of the forest.
	Chunk int

	vertices int
	ends     [][2]int32
	lines    []exact.Line
	sifted   int // how many of those were left by the last sifting
	order    []int32
	sorter   exact.Sorter
	// The fates are in for the forest, kept for the failed edges, and out for the rest.
	reducer
}

// NewSieve returns the sieve of a graph whose vertices have numbers below the given one.
func NewSieve(vertices int, t0, t1 float64, mostFailed, chunk int) *Sieve {
	return &Sieve{T0: t0, T1: t1, MostFailed: mostFailed, Chunk: chunk, vertices: vertices}
}

// Reserve makes room for the sifting of a graph that has so many edges in all.
func (s *Sieve) Reserve(edges int) {
	room := min(edges, s.vertices+s.Chunk+s.Chunk/4)
	s.ends, s.lines = flat.Roomy(s.ends, room), flat.Roomy(s.lines, room)
}

// Add takes an edge that is no loop.
func (s *Sieve) Add(u, v int32, l exact.Line) {
	if len(s.lines) == s.sifted+s.Chunk {
		s.sift()
	}
	s.vertices = max(s.vertices, int(max(u, v))+1)
	s.ends = append(s.ends, [2]int32{u, v})
	s.lines = append(s.lines, l)
}

// sift judges the edges that it holds, and drops those that are out.
func (s *Sieve) sift() {
	s.judge()
	n := 0
	for i, f := range s.fates {
		s.ends[n], s.lines[n] = s.ends[i], s.lines[i]
		n += int(flat.Bit(f != out))
	}
	s.ends, s.lines, s.sifted = s.ends[:n], s.lines[:n], n
}

// judge gives each edge its fate, and leaves order as that of T1.
func (s *Sieve) judge() {
	s.fates = flat.Sized(s.fates, len(s.lines))
	s.eachInOrder(s.T0, func(i, u, v int32) { s.fates[i] = out + fate(flat.Bit(s.sets.Join(u, v))) })
	for {
		failed := 0
		s.eachInOrder(s.T1, func(i, u, v int32) {
			switch {
			case s.fates[i] == in:
				s.sets.Join(u, v)
			case s.sets.Find(u) == s.sets.Find(v):
				s.fates[i] = out
			default:
				s.fates[i] = kept
				failed++
			}
		})
		if failed <= s.MostFailed || exact.After(s.T0) == s.T1 {
			return
		}
		s.drawIn()
	}
}

// eachInOrder visits the edges in the order of a time, starting with no vertices joined.
func (s *Sieve) eachInOrder(t float64, visit func(i, u, v int32)) {
	s.order = flat.Identity(s.order, len(s.lines))
	s.sorter.Sort(s.order, s.lines, t)
	s.sets = flat.Identity(s.sets, s.vertices)
	var run rankRun
	for edges := range slices.Chunk(s.order, len(run)) {
		for k, i := range edges {
			run[k] = s.ends[i]
		}
		for k, i := range edges {
			visit(i, run[k][0], run[k][1])
		}
	}
}

// drawIn moves T1 to before about half of the failures.
func (s *Sieve) drawIn() {
	s.findLeaving()
	s.T1 = max(exact.Before(s.medianCrossing(&graph{lines: s.lines})), exact.After(s.T0))
	for i, f := range s.fates {
		if f == leaving {
			s.fates[i] = in
		}
	}
}

// findLeaving roots the forest, and marks its edges that a failed edge overtakes.
func (s *Sieve) findLeaving() {
	s.rooted.reset(s.vertices)
	for i, f := range s.fates {
		if f == in {
			s.rooted.add(s.ends[i][0], s.ends[i][1], int32(i))
		}
	}
	s.rooted.root()
	s.cover, s.overtakes = flat.Identity(s.sets, s.vertices), s.overtakes[:0]
	rank := s.rooted.rank
	for _, i := range s.order {
		switch e := &s.ends[i]; s.fates[i] {
		case in:
			pass(s.cover, rank[e[0]], rank[e[1]])
		case kept:
			s.overtake(rank[e[0]], rank[e[1]], i)
		}
	}
}

// Sifted is an edge that a sieve has kept.
type Sifted struct {
	U, V int32
	exact.Line
	// Linked says that it is in the forest at T0, and Varies that it is in the kernel.
	// Then Ends are its vertices there, where the edges that stay in are contracted.
	Linked, Varies bool
	Ends           [2]int32
}

// Finish visits the forest at T0 and the kernel, in the order in which their edges came. It uses the sieve up.
func (s *Sieve) Finish(visit func(Sifted)) {
	s.judge()
	s.sorter = exact.Sorter{}
	s.findLeaving()
	s.contractTree()
	for i, f := range s.fates {
		if f != out {
			u, v := s.ends[i][0], s.ends[i][1]
			visit(Sifted{U: u, V: v, Line: s.lines[i], Linked: f != kept, Varies: f != in, Ends: [2]int32{s.vertex[u], s.vertex[v]}})
		}
	}
}
