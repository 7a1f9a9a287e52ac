package graph_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the first seed of the property tests")
	rounds    = flag.Uint64("rounds", 2, "how many times the property tests try each kind of scenario")
)

// expectation is what the oracle makes of a scenario.
type expectation struct {
	start, end model.Summary
	records    []model.Record
}

func addAll(edges []model.Edge) func(model.Sink) error {
	return func(sink model.Sink) error {
		for _, e := range edges {
			if err := sink.Edge(e); err != nil {
				return err
			}
		}
		return nil
	}
}

func expect(t *testing.T, s oracle.Scenario) expectation {
	t.Helper()
	g := oracle.New(s.From)
	if err := addAll(s.Edges)(g); err != nil {
		t.Fatal(err)
	}
	want := expectation{start: g.Summary()}
	for i, op := range s.Ops {
		records, err := g.Apply(op)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range records {
			r.Op = i
			want.records = append(want.records, r)
		}
	}
	want.end = g.Summary()
	return want
}

// startEngine returns one that audits itself.
func startEngine(t *testing.T, settings *messages.Settings) *actors.Engine {
	settings.Audit = true
	engine := actors.Start(settings)
	t.Cleanup(engine.Stop)
	return engine
}

// open loads edges into an engine that audits itself after every window.
func open(t *testing.T, edges []model.Edge, settings *messages.Settings) *graph.Graph {
	t.Helper()
	g, err := graph.Load(t.Context(), startEngine(t, settings), settings, addAll(edges))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// run applies the operations in batches of the given length.
func run(t *testing.T, g *graph.Graph, ops []model.Op, length int) (all []model.Record) {
	t.Helper()
	for from := 0; from < len(ops); from += length {
		for b := (&graph.Batch{Ops: ops[from:min(from+length, len(ops))]}); b.Done < len(b.Ops); {
			records, err := g.Step(b)
			if err != nil {
				t.Fatalf("operation %d, %+v: %v", from+b.Done, b.Ops[b.Done], err)
			}
			for _, r := range records {
				r.Op += from
				all = append(all, r)
			}
		}
	}
	return all
}

// agree runs a scenario and compares all its output with the oracle's.
func agree(t *testing.T, s oracle.Scenario, want expectation, settings *messages.Settings, length int) *messages.Stats {
	t.Helper()
	settings = proto.CloneOf(settings)
	settings.Start = s.From
	g := open(t, s.Edges, settings)
	// Printing compares NaN totals as equal.
	if got := g.Summary(); fmt.Sprint(got) != fmt.Sprint(want.start) {
		t.Fatalf("with %v: starts as %+v, want %+v", settings, got, want.start)
	}
	if diff := oracle.Diff(run(t, g, s.Ops, length), want.records); diff != "" {
		t.Fatalf("with %v, in batches of %d: %s", settings, length, diff)
	}
	if got := g.Summary(); fmt.Sprint(got) != fmt.Sprint(want.end) {
		t.Fatalf("with %v: ends as %+v, want %+v", settings, got, want.end)
	}
	stats := statsOf(t, g)
	if kinds := stats.IntraSwaps + stats.DualSwaps + stats.InterSwaps; int(kinds) != want.end.Swaps {
		t.Fatalf("with %v: %d swaps have a kind, of %d", settings, kinds, want.end.Swaps)
	}
	if settings.ClusterSize > 0 && stats.LargestCluster > int64(settings.ClusterSize) {
		t.Fatalf("with %v: a cluster had size %d", settings, stats.LargestCluster)
	}
	return stats
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// lowered draws settings under which a small graph takes the paths of a large
// one: many clusters, many windows, deep recursion and a load in chunks.
func lowered(r *rand.Rand) *messages.Settings {
	return &messages.Settings{
		ClusterSize:      pick[int32](r, 0, 0, 2, 3, 5, 8, 20, 60),
		Batch:            pick[int32](r, 0, 0, 0, 1, 2, 7),
		KernelBudget:     pick[int32](r, 0, 0, 1, 6, 24),
		LeafEdges:        pick[int32](r, 0, 1, 4, 64),
		LeastClusterSize: pick[int32](r, 0, 2, 6),
		LoadChunk:        pick[int32](r, 0, 1, 16),
		Lazy:             r.IntN(2) == 0,
		OpenAfter:        pick[int32](r, -1, 0, 1, 1, 4),
	}
}

func TestAgreesWithOracle(t *testing.T) {
	count := *rounds * oracle.Kinds
	if testing.Short() {
		count = oracle.Kinds
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		r := rand.New(rand.NewPCG(seed, 1))
		s := oracle.NewScenario(seed, pick(r, 8, 25, 60, 150))
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			want := expect(t, s)
			whole := len(s.Ops) + 1
			agree(t, s, want, new(messages.Settings), whole)
			agree(t, s, want, &messages.Settings{ClusterSize: pick[int32](r, 2, 4, 8, 16), Batch: 1}, whole)
			for range 3 {
				agree(t, s, want, lowered(r), pick(r, 1, 5, whole, whole))
			}
		})
	}
}

// Each operation is a call of its own. The thresholds are so low that windows open at once, and soon fill or reach their horizon.
func TestOpenWindowsAgreeWithOracle(t *testing.T) {
	count := *rounds * oracle.Kinds
	if testing.Short() {
		count = oracle.Kinds
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		r := rand.New(rand.NewPCG(seed, 2))
		s := oracle.NewScenario(seed, pick(r, 25, 60, 150))
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			want := expect(t, s)
			for _, budget := range []int32{0, pick[int32](r, 6, 24, 100)} {
				settings := &messages.Settings{ClusterSize: pick[int32](r, 0, 2, 5, 20), KernelBudget: budget, OpenAfter: 1}
				if stats := agree(t, s, want, settings, pick(r, 1, 1, 1, 3)); budget == 0 && stats.OpenWindows == 0 && stats.Windows > 8 {
					t.Errorf("with %v: no window opened: %v", settings, stats)
				}
			}
		})
	}
}

// The second half of the edges come as operations, with queries among them, before the scenario's own.
func TestGrowthAgreesWithOracle(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+oracle.Kinds; seed++ {
		r := rand.New(rand.NewPCG(seed, 3))
		s := oracle.NewScenario(seed, 40)
		var growth []model.Op
		loaded := pick(r, 0, len(s.Edges)/2)
		for _, e := range s.Edges[loaded:] {
			query := model.Op{Kind: pick(r, model.OpWeight, model.OpBottleneck, model.OpBottleneck, model.OpForest)}
			if query.Kind == model.OpBottleneck {
				query.U, query.V = e.U, s.Edges[0].V
			}
			growth = append(growth, model.Op{Kind: model.OpSet, Edge: e}, query)
		}
		s.Edges, s.Ops = s.Edges[:loaded], append(growth, s.Ops...)
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			settings := lowered(r)
			settings.Lazy, settings.Batch = true, 0
			agree(t, s, expect(t, s), settings, pick(r, 1, 7, len(s.Ops)+1))
		})
	}
}

func TestClustersWaitForTheirFirstUse(t *testing.T) {
	edges := randomEdges(t, 50, 200)
	for _, need := range []model.Op{{Kind: model.OpDelete, Edge: edges[0]}, {Kind: model.OpAdvance, T: 1}, {Kind: model.OpNext}} {
		g := open(t, edges[:100], &messages.Settings{Lazy: true, ClusterSize: 20})
		ops := []model.Op{{Kind: model.OpAdd, Edge: edges[100]}, {Kind: model.OpSet, Edge: edges[1]}, {Kind: model.OpAdvance}, {Kind: model.OpForest}}
		run(t, g, ops, len(ops))
		if stats := g.LatestStats(); stats.Clusters != 0 || stats.Messages != 0 {
			t.Errorf("growth alone gives %v", stats)
		}
		run(t, g, []model.Op{need}, 1)
		if stats := g.LatestStats(); stats.Clusters < 10 {
			t.Errorf("%+v gives %v", need, stats)
		}
	}
}
