package sensitivity_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/questions/sensitivity"
)

// sample is a graph with ties, loops, parallel edges and several components, and its minimum forest.
type sample struct {
	sensitivity.Graph
	t        float64
	byWeight []int32
}

func newSample(seed uint64) sample {
	random := rand.New(rand.NewPCG(seed, 0))
	s := sample{t: float64(random.IntN(5)-2) / 2}
	s.Vertices = 1 + random.IntN(14)
	for _, age := range random.Perm(random.IntN(3 * s.Vertices)) {
		s.Ends = append(s.Ends, [2]int32{random.Int32N(int32(s.Vertices)), random.Int32N(int32(s.Vertices))})
		s.Lines = append(s.Lines, exact.Line{W: float64(random.IntN(5) - 2), Slope: float64(random.IntN(3) - 1), ID: uint64(age + 1)})
	}
	s.byWeight = flat.Identity(nil, len(s.Lines))
	new(exact.Sorter).Sort(s.byWeight, s.Lines, s.t)
	s.InForest = s.kruskal(flat.None, flat.None)
	return s
}

// kruskal marks the minimum forest that has one edge and lacks another. Either may be flat.None.
func (s sample) kruskal(with, without int32) []bool {
	chosen, joined := make([]bool, len(s.Lines)), flat.Sets(flat.Identity(nil, s.Vertices))
	for _, i := range append([]int32{with}, s.byWeight...) {
		if i != flat.None && i != without && joined.Join(s.Ends[i][0], s.Ends[i][1]) {
			chosen[i] = true
		}
	}
	return chosen
}

// The rival of an edge is the other edge that changes when it is forced into the forest, or out of it.
func TestRivalsMatchRecomputing(t *testing.T) {
	found := map[bool]int{}
	for seed := range uint64(400) {
		s := newSample(seed)
		rivals := sensitivity.New(s.Graph, s.t)
		for i := range int32(len(s.Lines)) {
			forced := s.kruskal(i, flat.None)
			if s.InForest[i] {
				forced = s.kruskal(flat.None, i)
			}
			want := int32(flat.None)
			for j := range int32(len(forced)) {
				if j != i && forced[j] != s.InForest[j] {
					want = j
					found[s.InForest[i]]++
				}
			}
			if got := rivals.Of(i); got != want {
				t.Fatalf("seed %d: the rival of edge %d is %d, want %d", seed, i, got, want)
			}
		}
	}
	if found[true] < 500 || found[false] < 500 {
		t.Errorf("only %d edges of the forests and %d others had a rival", found[true], found[false])
	}
}

// The heaviest edge between two vertices is the one with which Kruskal's algorithm joins them.
func TestHeaviestMatchesKruskal(t *testing.T) {
	for seed := range uint64(200) {
		s := newSample(seed)
		rivals := sensitivity.New(s.Graph, s.t)
		for pair := range s.Vertices * s.Vertices {
			u, v := int32(pair/s.Vertices), int32(pair%s.Vertices)
			want, joined := int32(flat.None), flat.Sets(flat.Identity(nil, s.Vertices))
			for _, i := range s.byWeight {
				apart := joined.Find(u) != joined.Find(v)
				joined.Join(s.Ends[i][0], s.Ends[i][1])
				if apart && joined.Find(u) == joined.Find(v) {
					want = i
				}
			}
			if got := rivals.Heaviest(u, v); got != want {
				t.Fatalf("seed %d: the heaviest between %d and %d is %d, want %d", seed, u, v, got, want)
			}
		}
	}
}

func TestTreeIsTheForestInPreorder(t *testing.T) {
	for seed := range uint64(200) {
		s := newSample(seed)
		tree := sensitivity.New(s.Graph, s.t).Tree
		if places := slices.Sorted(slices.Values(tree.Place)); !slices.Equal(places, flat.Identity(nil, s.Vertices+1)[1:]) {
			t.Fatalf("seed %d: the vertices have the places %v", seed, tree.Place)
		}
		linked := make([]bool, len(s.Lines))
		for p := int32(1); int(p) <= s.Vertices; p++ {
			parent, edge := tree.Parent[p], tree.Above[p]
			if parent >= p || tree.End[p] <= p || tree.End[p] > tree.End[parent] || (edge == flat.None) != (parent == 0) {
				t.Fatalf("seed %d: place %d is wrong in %+v", seed, p, tree)
			}
			if edge == flat.None {
				continue
			}
			linked[edge] = true
			if a, b := tree.Place[s.Ends[edge][0]], tree.Place[s.Ends[edge][1]]; min(a, b) != parent || max(a, b) != p {
				t.Fatalf("seed %d: edge %d does not join place %d to its parent", seed, edge, p)
			}
		}
		if !slices.Equal(linked, s.InForest) {
			t.Fatalf("seed %d: the tree has the edges %v, want %v", seed, linked, s.InForest)
		}
	}
}
