package kmst

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
	"github.com/kinetic-mst/kmst/internal/model"
)

// contestants is the one table that all engines run.
var contestants = []Options{
	{Engine: Clusters}, {Engine: Kruskal}, {Engine: FilterKruskal}, {Engine: Sqrt},
	{Engine: Pipeline}, {Engine: Pipeline, Roots: LogRoots}, {Engine: Pipeline, Roots: 1}, {Engine: Pipeline, Roots: 2},
}

func sourceOf(edges []model.Edge) *Source {
	return &Source{read: func(_ context.Context, sink model.Sink) error { return addAll(sink, edges) }}
}

func oracleOf(t *testing.T, from float64, edges []model.Edge) *oracle.Graph {
	t.Helper()
	g := oracle.New(from)
	if err := sourceOf(edges).read(context.Background(), g); err != nil {
		t.Fatal(err)
	}
	return g
}

// transcript runs operations in batches. Printing compares NaN totals as equal.
func transcript(t *testing.T, edges []model.Edge, ops []model.Op, opts Options, length int) (lines []string) {
	t.Helper()
	g, err := Open(t.Context(), sourceOf(edges), opts)
	if err != nil {
		t.Fatal(err)
	}
	defer g.Close()
	for batch := range slices.Chunk(ops, length) {
		public := make([]Op, len(batch))
		for i := range batch {
			public[i] = Op{batch[i]}
		}
		records, err := g.Apply(t.Context(), public...)
		if err != nil {
			t.Fatalf("%+v: %v", opts, err)
		}
		for _, r := range records {
			lines = append(lines, fmt.Sprintf("%T%v", r, r))
		}
	}
	summary, _ := g.Summary(t.Context())
	return append(lines, fmt.Sprint(summary))
}

func sameLines(t *testing.T, opts Options, got, want []string) {
	t.Helper()
	for i := range max(len(got), len(want)) {
		if i >= len(got) || i >= len(want) || got[i] != want[i] {
			t.Fatalf("%+v: from record %d on, got %.300q, want %.300q", opts, i, got[min(i, len(got)):min(i+1, len(got))], want[min(i, len(want)):min(i+1, len(want))])
		}
	}
}

func TestEnginesAgreeWithOracle(t *testing.T) {
	count := uint64(oracle.Kinds)
	if testing.Short() {
		count /= 4
	}
	for seed := range count {
		random := rand.New(rand.NewPCG(seed, 5))
		s := oracle.NewScenario(seed*7919, []int{8, 40, 150}[random.IntN(3)])
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			ops := slices.DeleteFunc(s.Ops, func(op model.Op) bool { return op.Kind == model.OpAdvance || op.Kind == model.OpNext })
			length, quiet := []int{1, 7, len(ops) + 1}[random.IntN(3)], random.IntN(3) == 0
			g := oracleOf(t, s.From, s.Edges)
			var want []string
			for i, op := range ops {
				records, err := g.Apply(op)
				if err != nil {
					t.Fatal(err)
				}
				for _, r := range records {
					if r.Op = i % length; !quiet || r.Kind != model.RecordChange {
						want = append(want, fmt.Sprintf("%T%[1]v", publicRecord(&r)))
					}
				}
			}
			want = append(want, fmt.Sprint(g.Summary()))
			for _, opts := range contestants {
				opts.From, opts.Quiet, opts.Batch = s.From, quiet, []int{0, 0, 1, 3}[random.IntN(4)]
				sameLines(t, opts, transcript(t, s.Edges, ops, opts, length), want)
			}
		})
	}
}

// These are large enough for Filter-Kruskal to split, and for a window to stop early.
func TestEnginesAgreeOnLargerGraphs(t *testing.T) {
	for _, spec := range []workload.Spec{
		{Shape: "dense", Vertices: 150}, {Shape: "random", Edges: 5000}, {Shape: "grid", Vertices: 900}, {Shape: "hub", Vertices: 400},
	} {
		t.Run(spec.Shape, func(t *testing.T) {
			t.Parallel()
			generated, _ := workload.Graph(spec)
			edges := slices.Collect(generated)
			for i := range edges[:len(edges)/2] {
				edges[i].W = float64(int(edges[i].W*50)) / 50
			}
			updates, _ := workload.Updates(edges, workload.Stream{Count: 500, Query: true})
			ops := append(slices.Collect(updates), model.Op{Kind: model.OpForest})
			want := transcript(t, edges, ops, Options{}, len(ops))
			for _, opts := range contestants[1:5] {
				sameLines(t, opts, transcript(t, edges, ops, opts, len(ops)), want)
			}
		})
	}
}

func TestOtherEnginesRefuseTime(t *testing.T) {
	for _, opts := range contestants[1:] {
		g, err := Open(t.Context(), nil, opts)
		if err != nil {
			t.Fatal(err)
		}
		defer g.Close()
		for i, op := range []Op{AdvanceTo(0), AdvanceTo(math.Inf(1)), AskNext()} {
			records, err := g.Apply(t.Context(), Add(Edge{U: "a", V: fmt.Sprint(i)}), op)
			if stopped, _ := errors.AsType[*OpError](err); len(records) != 1 || !errors.Is(err, ErrInvalid) || stopped.Index != 1 || !strings.Contains(err.Error(), "default engine, clusters") {
				t.Errorf("%s: got %v and %v", opts.Engine, records, err)
			}
		}
	}
	for _, opts := range []Options{{Engine: "prim"}, {Engine: Sqrt, ClusterSize: 4}, {Roots: 1}, {Engine: Pipeline, Roots: -2}} {
		if _, err := Open(t.Context(), nil, opts); !errors.Is(err, ErrInvalid) {
			t.Errorf("%+v: got %v", opts, err)
		}
	}
}

// Filters and clusters are counted as clusters.
func TestPartsComeAndGo(t *testing.T) {
	const n = 400
	var grow, shrink []Op
	for v := range n {
		e := Edge{U: fmt.Sprint(v), V: fmt.Sprint(v + 1), W: float64(v % 7)}
		grow, shrink = append(grow, Add(e)), append(shrink, Delete(e.Name()))
	}
	for _, c := range []struct {
		opts               Options
		least, most, after int
	}{
		{Options{Engine: Pipeline, Roots: 1}, n, n, 0},
		{Options{Engine: Pipeline, Roots: LogRoots}, n / 9, n / 5, 0},
		{Options{Engine: Pipeline}, n / 21, n / 10, 0},
		{Options{Engine: Sqrt}, 9, 40, n + 1},
	} {
		g, _ := Open(t.Context(), nil, c.opts)
		defer g.Close()
		parts := func(ops []Op) int {
			if _, err := g.Apply(t.Context(), ops...); err != nil {
				t.Fatal(err)
			}
			stats, _ := g.Stats(t.Context())
			return stats.Clusters
		}
		if grown, shrunk := parts(grow), parts(shrink); grown < c.least || grown > c.most || shrunk != c.after {
			t.Errorf("%+v: %d parts, and then %d", c.opts, grown, shrunk)
		}
	}
}
