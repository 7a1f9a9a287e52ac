package incremental

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// kruskal returns the forest in order of age, and the edge that first joins two vertices, if any does.
func kruskal(edges []exact.Edge, now float64, vertices, u, v int32) (forest []exact.Edge, joining exact.Edge) {
	slices.SortFunc(edges, func(a, b exact.Edge) int { return 1 - 2*int(flat.Bit(exact.Less(a.Line, b.Line, now))) })
	sets := flat.Sets(flat.Identity(nil, int(vertices)))
	for _, e := range edges {
		if sets.Join(e.U, e.V) {
			forest = append(forest, e)
		}
		if !joining.Real() && sets.Find(u) == sets.Find(v) {
			joining = e
		}
	}
	return byAge(forest), joining
}

func byAge(edges []exact.Edge) []exact.Edge {
	slices.SortFunc(edges, func(a, b exact.Edge) int { return cmp.Compare(a.ID, b.ID) })
	return edges
}

func TestAgreesWithKruskal(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		now, vertices := float64(r.IntN(3))/10, 2+r.Int32N(60)
		f := New(now)
		var edges, forest []exact.Edge
		for age := uint64(1); age < 150; age++ {
			u := r.Int32N(vertices)
			e := exact.Edge{U: u, V: (u + 1 + r.Int32N(vertices-1)) % vertices, Line: exact.Line{W: float64(r.IntN(9)) / 10, Slope: float64(r.IntN(3)), ID: age}}
			_, want := kruskal(edges, now, vertices, e.U, e.V)
			if got, joined := f.Heaviest(e.U, e.V); got != want || joined != want.Real() {
				t.Fatalf("seed %d: the heaviest between %d and %d is %v, want %v", seed, e.U, e.V, got, want)
			}
			if want.Real() && exact.Less(want.Line, e.Line, now) {
				want = e
			}
			out, closedCycle := f.Insert(e)
			edges = append(edges, e)
			forest, _ = kruskal(edges, now, vertices, e.U, e.V)
			if out != want || closedCycle != want.Real() || !slices.Equal(byAge(f.Edges()), forest) {
				t.Fatalf("seed %d: %v leaves out %v, want %v", seed, e, out, want)
			}
		}
	}
}

// Paths whose weights rise or fall along them are the usual ways to make such a tree deep.
func TestTreeStaysShallow(t *testing.T) {
	const vertices = 1 << 14
	for _, direction := range []float64{-1, 0, 1} {
		f := New(0)
		for v := int32(1); v < vertices; v++ {
			f.Insert(exact.Edge{U: v - 1, V: v, Line: exact.Line{W: direction * float64(v), ID: uint64(v)}})
		}
		for start := range int32(vertices) {
			depth := 0
			for v := start; v != none; v = f.nodes[v].parent {
				depth++
			}
			if depth > 60 {
				t.Fatalf("with the direction %v, vertex %d is at depth %d", direction, start, depth)
			}
		}
	}
}
