package kernel_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
)

// sweepProblem draws a graph without loops or steps, over a time that is not empty.
func sweepProblem(seed uint64) *kernel.Problem {
	r := rand.New(rand.NewPCG(seed, 1))
	drawn := newProblem(r, families[seed%uint64(len(families))], 1+r.IntN(20), r.IntN(60), 0)
	p := &kernel.Problem{Vertices: drawn.Vertices, T0: drawn.T0, T1: max(drawn.T1, exact.After(drawn.T0))}
	for i, e := range drawn.Edges {
		if e.U != e.V {
			p.Edges, p.Lines = append(p.Edges, e), append(p.Lines, drawn.Lines[i])
		}
	}
	switch r.IntN(6) {
	case 0, 1:
		p.T1 = math.MaxFloat64
	case 2:
		p.T0, p.T1 = -math.MaxFloat64, math.MaxFloat64
	}
	return p
}

// sifting is what a sieve has left of a problem.
type sifting struct {
	// kernel has the contracted edges that vary, and ends where the sieve does.
	kernel kernel.Problem
	// origin has the place in the problem of each of those.
	origin []int32
	// linked says of each edge of the problem whether it is in the first forest.
	linked []bool
	failed int
}

func sift(t *testing.T, p *kernel.Problem, mostFailed, chunk int) sifting {
	t.Helper()
	sieve := kernel.NewSieve(p.Vertices, p.T0, p.T1, mostFailed, chunk)
	sieve.Reserve(len(p.Edges))
	for i, e := range p.Edges {
		sieve.Add(e.U, e.V, p.Lines[i])
	}
	s, last := sifting{linked: make([]bool, len(p.Edges))}, -1
	sieve.Finish(func(e kernel.Sifted) {
		i := slices.Index(p.Lines, e.Line)
		if i <= last || e.U != p.Edges[i].U || e.V != p.Edges[i].V || !e.Linked && !e.Varies {
			t.Fatalf("after edge %d, the sieve gives %+v", last, e)
		}
		last, s.linked[i] = i, e.Linked
		if !e.Linked {
			s.failed++
		}
		if e.Varies {
			s.kernel.Vertices = max(s.kernel.Vertices, int(max(e.Ends[0], e.Ends[1]))+1)
			s.kernel.Edges = append(s.kernel.Edges, kernel.Edge{U: e.Ends[0], V: e.Ends[1], Until: kernel.Forever})
			s.kernel.Lines = append(s.kernel.Lines, e.Line)
			s.origin = append(s.origin, int32(i))
		}
	})
	if sieve.KernelSize != len(s.origin) {
		t.Fatalf("the kernel has %d edges, and is said to have %d", len(s.origin), sieve.KernelSize)
	}
	s.kernel.T0, s.kernel.T1 = p.T0, sieve.T1
	return s
}

// check compares the first forest and the kernel's swaps with those of the whole problem, which are given.
func (s sifting) check(t *testing.T, p *kernel.Problem, swaps []event) {
	t.Helper()
	if want := kruskal(p, p.T0, 0).forest; !slices.Equal(s.linked, want) {
		t.Fatalf("the first forest is %v, want %v", s.linked, want)
	}
	got := bruteForce(&s.kernel)
	for _, e := range got {
		for _, list := range [2][]int32{e.out, e.in} {
			for i, edge := range list {
				list[i] = s.origin[edge]
			}
		}
	}
	want := slices.DeleteFunc(slices.Clone(swaps), func(e event) bool { return e.t > s.kernel.T1 })
	if !slices.EqualFunc(got, want, event.equal) {
		t.Fatalf("from %v to %v the kernel's swaps are %v, want %v", p.T0, s.kernel.T1, got, want)
	}
}

func sieveSeeds() uint64 {
	if testing.Short() {
		return 40
	}
	return 200
}

func TestSieveKeepsEverySwap(t *testing.T) {
	for seed := range sieveSeeds() {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			p := sweepProblem(seed)
			swaps := bruteForce(p)
			for _, chunk := range []int{1, 7, 1000} {
				s := sift(t, p, len(p.Edges), chunk)
				if s.kernel.T1 != p.T1 {
					t.Fatalf("in chunks of %d, the end is drawn in from %v to %v", chunk, p.T1, s.kernel.T1)
				}
				s.check(t, p, swaps)
				if want := failuresAtEnd(p); s.failed > want {
					t.Fatalf("in chunks of %d, it keeps %d edges beside the forest, of which %d have failed", chunk, s.failed, want)
				}
			}
		})
	}
}

// failuresAtEnd counts the edges outside the first forest whose ends no lighter edges of that forest join at the end.
func failuresAtEnd(p *kernel.Problem) (count int) {
	first := kruskal(p, p.T0, 0).forest
	for i := range p.Edges {
		if first[i] {
			continue
		}
		with := *p
		with.Edges = slices.Clone(p.Edges)
		for j := range with.Edges {
			if j != i && !first[j] {
				with.Edges[j].Until = 0
			}
		}
		if kruskal(&with, p.T1, 0).forest[i] {
			count++
		}
	}
	return count
}

func TestSieveDrawsItsEndInToKeepFewEdges(t *testing.T) {
	drawnIn := 0
	for seed := range sieveSeeds() {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			p := sweepProblem(seed)
			swaps := bruteForce(p)
			for _, c := range []struct{ mostFailed, chunk int }{{0, 1000}, {1, 1}, {3, 7}, {8, 1000}} {
				s := sift(t, p, c.mostFailed, c.chunk)
				// The failures of one instant cannot be divided.
				if t1 := s.kernel.T1; t1 <= p.T0 || t1 > p.T1 || s.failed > c.mostFailed && t1 != exact.After(p.T0) {
					t.Fatalf("with %+v, it keeps %d failed edges from %v to %v, on the way to %v", c, s.failed, p.T0, t1, p.T1)
				}
				s.check(t, p, swaps)
				if s.kernel.T1 < p.T1 {
					drawnIn++
				}
			}
		})
	}
	if drawnIn == 0 {
		t.Error("no end was drawn in")
	}
}
