package exact_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// The lengths lie about the points where the method or the width of a pass changes.
func TestSorterMatchesRationals(t *testing.T) {
	lengths := []int{0, 1, 2, 23, 24, 25, 26, 2100, 31, 32, 33, 63, 64, 65, 255, 256, 257, 1024}
	var sorter exact.Sorter
	eachSource(t, uint64(len(lengths)), func(t *testing.T, s source) {
		n := lengths[s.seed]
		lines := s.lines(n + 2)
		at := []float64{0, s.number(), closeTimes(lines[0], lines[1])[1]}[s.IntN(3)]
		order := make([]int32, n)
		for i, index := range s.Perm(len(lines))[:n] {
			order[i] = int32(index)
		}
		if !sortsExactly(&sorter, order, lines, at) {
			t.Fatalf("seed %d: %d lines are out of order at %v", s.seed, n, at)
		}
	})
}

// One large term makes the weights round to one float, though few are equal.
func TestSorterSeparatesWhatRoundingJoins(t *testing.T) {
	eachOrdinarySource(t, func(t *testing.T, s source) {
		for _, n := range []int{5, 24, 25, 300} {
			steep, heavy := s.lines(n), s.lines(n)
			for i := range n {
				steep[i].Slope, heavy[i].W = 0x1p200, 0x1p200
			}
			for _, lines := range [][]exact.Line{steep, heavy} {
				if !sortsExactly(new(exact.Sorter), flat.Identity(nil, n), lines, -1) {
					t.Fatalf("seed %d: out of order at -1: %v", s.seed, lines)
				}
			}
		}
	})
}

// A long list takes three passes over the grades, and an outlier leaves all the rest in a few of them.
func TestSorterOnLongListsAndOutliers(t *testing.T) {
	var sorter exact.Sorter
	for i, c := range []struct {
		n       int
		outlier float64
	}{{70_000, 1}, {3000, 1e4}, {3000, -1e300}, {3000, most}} {
		lines := source{rand.New(rand.NewPCG(uint64(i), 0)), families[0], 0}.lines(c.n)
		lines[c.n/2].W, lines[c.n/2].Slope = c.outlier, c.outlier
		if !sortsExactly(&sorter, flat.Identity(nil, c.n), lines, 0.75) {
			t.Errorf("%d lines are out of order beside %v", c.n, c.outlier)
		}
	}
}

func sortsExactly(sorter *exact.Sorter, order []int32, lines []exact.Line, at float64) bool {
	weights := make([]weighed, len(lines))
	for i, l := range lines {
		weights[i] = weigh(l, at)
	}
	want := slices.SortedFunc(slices.Values(order), func(i, j int32) int { return weights[i].compare(weights[j]) })
	sorter.Sort(order, lines, at)
	return slices.Equal(order, want)
}

func TestWarmSorterDoesNotAllocate(t *testing.T) {
	eachOrdinarySource(t, func(t *testing.T, s source) {
		var sorter exact.Sorter
		lines, order := s.lines(3000), []int32(nil)
		allocations := testing.AllocsPerRun(3, func() {
			for _, at := range [...]float64{0, 0.1, 1.0 / 3, 1, -2.5} {
				order = flat.Identity(order, len(lines))
				sorter.Sort(order, lines, at)
			}
		})
		if allocations > 0 {
			t.Errorf("seed %d: %v allocations", s.seed, allocations)
		}
	})
}

func TestByAge(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, n := range []int{0, 1, 24, 25, 300, 70_000} {
		for _, stride := range []uint64{1, 3, 64, 127, 1 << 20, 1 << 47} {
			ids := r.Perm(n)
			want := flat.Identity(nil, n)
			slices.SortFunc(want, func(a, b int32) int { return cmp.Compare(ids[a], ids[b]) })
			edges := make([]exact.Edge, n)
			for i, id := range ids {
				edges[i].ID = 77 + stride*uint64(id)
			}
			if got := exact.ByAge(edges); !slices.Equal(got, want) {
				t.Errorf("%d ages, %d apart, are out of order", n, stride)
			}
		}
	}
}
