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
	// KernelSize counts the edges that vary. Finish sets it before it visits any.
	KernelSize int

	vertices int
	ends     [][2]int32
	lines    []exact.Line
	sifted   int // how many of those were left by the last sifting
	failed   int // how many of them have failed by T1
	order    []int32
	sorter   exact.Sorter
	peak     []uint32
	// The fates are in or leaving for the forest, kept for the failed edges, and out for the rest.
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

// judge gives each edge its fate, and leaves the forest rooted.
func (s *Sieve) judge() {
	s.findForest()
	s.rooted.Reset(s.vertices)
	for i, f := range s.fates {
		if f == in {
			s.rooted.Add(s.ends[i][0], s.ends[i][1], int32(i))
		}
	}
	s.rooted.Root()
	for s.findFailed(); s.failed > s.MostFailed && exact.After(s.T0) < s.T1; s.findFailed() {
		s.T1 = max(exact.Before(s.medianCrossing(&graph{lines: s.lines})), exact.After(s.T0))
		for i, f := range s.fates {
			s.fates[i] = out + fate(flat.Bit(f == in || f == leaving))
		}
	}
}

// findForest is Filter-Kruskal at T0. It sorts only the lightest edges, and then drops those of the others that close a cycle.
func (s *Sieve) findForest() {
	s.fates = flat.Filled(s.fates, len(s.lines), out)
	s.sets = flat.Identity(s.sets, s.vertices)
	s.list = flat.Identity(s.list, len(s.lines))
	var run rankRun
	for rest, wanted := s.list, s.vertices+s.vertices/2; len(rest) > 0; wanted *= 2 {
		rest = s.takeLightest(rest, wanted)
		s.sorter.Sort(s.order, s.lines, s.T0)
		for edges := range slices.Chunk(s.order, len(run)) {
			for k, i := range edges {
				run[k] = s.ends[i]
			}
			for k, i := range edges {
				s.fates[i] = out + fate(flat.Bit(s.sets.Join(run[k][0], run[k][1])))
			}
		}
		s.sets.Flatten()
		n := int32(0)
		for _, i := range rest {
			rest[n] = i
			n += flat.Bit(s.sets[s.ends[i][0]] != s.sets[s.ends[i][1]])
		}
		rest = rest[:n]
	}
}

// takeLightest moves about so many of some edges to order, and at least one. All that it returns are heavier at T0 than those.
func (s *Sieve) takeLightest(edges []int32, wanted int) (rest []int32) {
	if len(edges) <= wanted+wanted/4 {
		s.order = append(s.order[:0], edges...)
		return nil
	}
	var sample [256]uint64
	for k := range sample {
		sample[k] = s.lines[edges[k*len(edges)/len(sample)]].Rank(s.T0)
	}
	slices.Sort(sample[:])
	limit := sample[wanted*len(sample)/len(edges)]
	s.order = flat.Sized(s.order, len(edges))
	light, heavy := int32(0), int32(0)
	for _, i := range edges {
		isLight := flat.Bit(s.lines[i].Rank(s.T0) <= limit)
		s.order[light], edges[heavy] = i, i
		light += isLight
		heavy += 1 - isLight
	}
	s.order = s.order[:light]
	return edges[:heavy]
}

// findFailed marks the edges that have failed by T1 and the forest's edges that they overtake.
func (s *Sieve) findFailed() {
	s.listSuspects()
	s.sorter.Sort(s.order, s.lines, s.T1)
	s.sets, s.cover = flat.Identity(s.sets, s.vertices), flat.Identity(s.cover, s.vertices)
	s.overtakes, s.failed = flat.Sized(s.overtakes, s.vertices/4)[:0], 0
	lighter, rank := s.sets, s.rooted.Rank
	var run rankRun
	for edges := range slices.Chunk(s.order, len(run)) {
		for k, i := range edges {
			run[k] = [2]int32{rank[s.ends[i][0]], rank[s.ends[i][1]]}
		}
		for k, i := range edges {
			if u, v := run[k][0], run[k][1]; s.fates[i] != out {
				pass(lighter, u, v)
				pass(s.cover, u, v)
			} else if lighter.Find(u) != lighter.Find(v) {
				s.fates[i] = kept
				s.overtake(u, v, i)
				s.failed++
			}
		}
	}
}

// listSuspects puts the forest into order, with the other edges that may have failed by T1. An edge
// has not if it is plainly heavier than all of the ways from both its ends to their root.
func (s *Sieve) listSuspects() {
	// The leading half of a rank keeps the order, but for ties, and takes half the room in the cache.
	coarse := func(i int32) uint32 { return uint32(s.lines[i].Rank(s.T1) >> 32) }
	up := s.rooted.Up
	s.peak = flat.Sized(s.peak, 2*len(up))
	ofRank, ofVertex := s.peak[:len(up)], s.peak[len(up):]
	for rank, h := range up {
		ofRank[rank] = 0
		if h.Parent != flat.None {
			ofRank[rank] = coarse(h.Edge)
		}
	}
	for rank, h := range slices.Backward(up) {
		if h.Parent != flat.None {
			ofRank[rank] = max(ofRank[rank], ofRank[h.Parent])
		}
	}
	for v, rank := range s.rooted.Rank {
		ofVertex[v] = ofRank[rank]
	}
	s.order = flat.Sized(s.order, len(s.lines))
	n := int32(0)
	for i, e := range s.ends {
		s.order[n] = int32(i)
		n += flat.Bit(coarse(int32(i)) <= max(ofVertex[e[0]], ofVertex[e[1]])) // That holds for each edge of the forest too.
	}
	s.order = s.order[:n]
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
	s.contractTree()
	s.KernelSize = len(s.overtakes) + s.failed
	for i, f := range s.fates {
		if f != out {
			e := Sifted{U: s.ends[i][0], V: s.ends[i][1], Line: s.lines[i], Linked: f != kept, Varies: f != in}
			if e.Varies {
				e.Ends = [2]int32{s.vertex[e.U], s.vertex[e.V]}
			}
			visit(e)
		}
	}
}
