package lca_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/lca"
)

// eachTree visits paths, stars and the shapes between, in preorder. Their sizes
// rise and fall, so that whatever a test reuses holds stale contents.
func eachTree(visit func(seed uint64, r *rand.Rand, parent []int32)) {
	sizes := []int{1, 65, 2, 33, 3, 64, 4, 31, 7, 130, 8, 32, 9}
	climbs := []float64{0, 0.2, 0.5, 0.8, 1}
	for seed := range 2 * len(sizes) * len(climbs) {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		parent := []int32{flat.None}
		for len(parent) < sizes[seed%len(sizes)] {
			p := int32(len(parent) - 1)
			for p > 0 && r.Float64() < climbs[seed%len(climbs)] {
				p = parent[p]
			}
			parent = append(parent, p)
		}
		visit(uint64(seed), r, parent)
	}
}

// walk returns the top of the path from u to v, and its other vertices.
func walk(parent []int32, u, v int32) (top int32, below []int32) {
	for u != v {
		u, v = min(u, v), max(u, v)
		below, v = append(below, v), parent[v]
	}
	return u, below
}

func eachPair(n int, visit func(u, v int32)) {
	for i := range n * n {
		visit(int32(i/n), int32(i%n))
	}
}

func TestLCA(t *testing.T) {
	var tree lca.Tree
	eachTree(func(seed uint64, _ *rand.Rand, parent []int32) {
		tree.Reset(parent)
		eachPair(len(parent), func(u, v int32) {
			if want, _ := walk(parent, u, v); tree.LCA(u, v) != want {
				t.Fatalf("seed %d: LCA(%d, %d) = %d, want %d", seed, u, v, tree.LCA(u, v), want)
			}
		})
	})
}

func TestEnds(t *testing.T) {
	var ends []int32
	eachTree(func(seed uint64, _ *rand.Rand, parent []int32) {
		want := make([]int32, len(parent))
		for v := range int32(len(parent)) {
			for above := v; above != flat.None; above = parent[above] {
				want[above] = v + 1
			}
		}
		ends = lca.Ends(ends, parent)
		if !slices.Equal(ends, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, ends, want)
		}
	})
}

// Weights are often equal, and often below the zero that ties and gaps carry.
func TestMaxima(t *testing.T) {
	var maxima lca.Maxima
	eachTree(func(seed uint64, r *rand.Rand, parent []int32) {
		tenths := func() float64 { return float64(r.IntN(9)-5) / 10 }
		links, at := make([]exact.Line, len(parent)), 5*tenths()
		for v, age := range r.Perm(len(parent)) {
			edge := exact.Line{W: tenths(), Slope: tenths(), ID: uint64(age + 1)}
			links[v] = []exact.Line{edge, edge, edge, {ID: exact.Tie}, {ID: exact.FirstGap + edge.ID}}[r.IntN(5)]
		}
		maxima.Reset(parent, links, at)
		eachPair(len(parent), func(u, v int32) {
			want := int32(flat.None)
			_, path := walk(parent, u, v)
			for _, x := range path {
				if links[x].Real() && (want == flat.None || exact.Less(links[want], links[x], at)) {
					want = x
				}
			}
			if got := maxima.Heaviest(u, v); got != want {
				t.Fatalf("seed %d: Heaviest(%d, %d) = %d, want %d", seed, u, v, got, want)
			}
		})
	})
}
