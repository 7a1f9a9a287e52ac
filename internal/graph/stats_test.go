package graph_test

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// randomEdges are in general position: no two swaps share an instant.
func randomEdges(t *testing.T, vertices, count int) []model.Edge {
	t.Helper()
	edges, err := workload.Graph(workload.Spec{Shape: "random", Vertices: vertices, Edges: count, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return slices.Collect(edges)
}

func statsOf(t *testing.T, g *graph.Graph) *messages.Stats {
	t.Helper()
	stats, err := g.Stats()
	if err != nil {
		t.Fatal(err)
	}
	return stats
}

func TestStatsCountTheLastWindowsClusters(t *testing.T) {
	const count, size = 200, 16
	var ops []model.Op
	for _, e := range randomEdges(t, 60, count) {
		ops = append(ops, model.Op{Kind: model.OpAdd, Edge: e})
	}
	g := open(t, nil, &messages.Settings{ClusterSize: size})
	run(t, g, append(ops, model.Op{Kind: model.OpAdvance, T: 0.001}), count+1)
	if stats := statsOf(t, g); stats.Clusters < count/size || stats.Clusters*stats.LargestCluster < count {
		t.Errorf("%d edges cannot fit in %v", count, stats)
	}
}

func TestLoweredThresholdsTakeEffect(t *testing.T) {
	sweep := oracle.Scenario{Edges: randomEdges(t, 60, 200), Ops: []model.Op{{Kind: model.OpAdvance, T: 1}}}
	want := expect(t, sweep)

	t.Run("three kinds of swap", func(t *testing.T) {
		stats := agree(t, sweep, want, &messages.Settings{ClusterSize: 60, Batch: 1}, 1)
		if min(stats.IntraSwaps, stats.DualSwaps, stats.InterSwaps) == 0 {
			t.Errorf("a kind is missing: %v", stats)
		}
	})
	t.Run("a batch bounds a window", func(t *testing.T) {
		for _, batch := range []int{1, 7} {
			stats := agree(t, sweep, want, &messages.Settings{ClusterSize: 20, Batch: int32(batch)}, 1)
			if int(stats.Windows)*batch < len(want.records) {
				t.Errorf("%d swaps in batches of %d: %v", len(want.records), batch, stats)
			}
		}
	})
}

func TestKernelStaysInBudget(t *testing.T) {
	edges := randomEdges(t, 60, 200)
	updates, err := workload.Updates(edges, workload.Stream{Count: 100, Seed: 1, Step: 0.01})
	if err != nil {
		t.Fatal(err)
	}
	for name, ops := range map[string][]model.Op{"sweep": {{Kind: model.OpAdvance, T: 1}}, "updates": slices.Collect(updates)} {
		t.Run(name, func(t *testing.T) {
			s := oracle.Scenario{Edges: edges, Ops: ops}
			want := expect(t, s)
			free := agree(t, s, want, &messages.Settings{ClusterSize: 20}, len(ops))
			for _, budget := range []int32{16, 48} {
				if free.LargestKernel <= int64(budget) {
					t.Fatalf("a budget of %d would not bind: %v", budget, free)
				}
				stats := agree(t, s, want, &messages.Settings{ClusterSize: 20, KernelBudget: budget, LeafEdges: 4}, len(ops))
				if stats.KernelBudget != int64(budget) || stats.LargestKernel > int64(budget) || stats.Windows <= free.Windows {
					t.Errorf("with a budget of %d: %v; without: %v", budget, stats, free)
				}
			}
		})
	}
}

func TestClusterSizeFollowsTheGraph(t *testing.T) {
	g := open(t, nil, &messages.Settings{LeastClusterSize: 4, OpenAfter: -1})
	edges := randomEdges(t, 500, 2000)
	// Each stage changes the number of edges tenfold, well past any hysteresis.
	stages := [][]model.Edge{edges[:20], edges[20:200], edges[200:]}
	stage := func(kind model.OpKind, edges []model.Edge) (change int64) {
		ops, before := make([]model.Op, len(edges)), statsOf(t, g).ClusterSize
		for i, e := range edges {
			ops[i] = model.Op{Kind: kind, Edge: e}
		}
		run(t, g, ops, 100)
		return statsOf(t, g).ClusterSize - before
	}
	for _, edges := range stages {
		if stage(model.OpAdd, edges) <= 0 {
			t.Errorf("the size did not rise on the way to %d edges: %v", g.Summary().Edges, statsOf(t, g))
		}
	}
	for _, edges := range slices.Backward(stages) {
		if stage(model.OpDelete, edges) >= 0 {
			t.Errorf("the size did not fall on the way to %d edges: %v", g.Summary().Edges, statsOf(t, g))
		}
	}
}
