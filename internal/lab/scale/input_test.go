package scale

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestCellsHaveGraphsThatExist(t *testing.T) {
	// A lattice has 4, 5 or 7 edges, but not 6.
	lab, err := New(Config{Shape: "grid", Grid: Grid{Nodes: []int{2, 1, 2}, Edges: []int{4, 6, 7}, ClusterSizes: []int{Auto}, Batches: []int{1}, Graphs: []int{1}, Clients: []int{1}}})
	if err != nil {
		t.Fatal(err)
	}
	if want := []Cell{{2, 4, Auto, 1, 1, 1}, {1, 4, Auto, 1, 1, 1}, {2, 7, Auto, 1, 1, 1}, {1, 7, Auto, 1, 1, 1}}; !slices.Equal(lab.cells, want) {
		t.Errorf("got %v, want %v", lab.cells, want)
	}
}

func TestSampleSpreadsOverTheGraph(t *testing.T) {
	edges := make([]model.Edge, 10_000)
	for i := range edges {
		edges[i].W = float64(i)
	}
	chosen, err := sample(t.Context(), slices.Values(edges), 400, 1)
	if err != nil {
		t.Fatal(err)
	}
	seen, quarters := map[model.Edge]bool{}, make([]int, 4)
	for _, e := range chosen {
		seen[e] = true
		quarters[int(e.W)/2500]++
	}
	if len(chosen) != 400 || len(seen) != 400 || slices.Min(quarters) < 70 {
		t.Errorf("got %d distinct edges, by quarter %v", len(seen), quarters)
	}
}
