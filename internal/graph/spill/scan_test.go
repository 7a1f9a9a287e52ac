package spill

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

var errPlanted = errors.New("planted")

// collected is a receiver that keeps everything.
type collected struct {
	vertices []string
	rows     []model.Row
}

func (c *collected) Vertex(name string) error {
	c.vertices = append(c.vertices, name)
	return nil
}

func (c *collected) Edge(r model.Row) error {
	if int(max(r.U, r.V)) >= len(c.vertices) {
		return fmt.Errorf("the edge %v came before its ends", r)
	}
	c.rows = append(c.rows, r)
	return nil
}

// counted is a receiver that keeps nothing, and calls onEdge with the number of edges so far.
type counted struct {
	edges  int
	onEdge func(edges int) error
}

func (*counted) Vertex(string) error { return nil }

func (c *counted) Edge(model.Row) error {
	c.edges++
	return c.onEdge(c.edges)
}

func edge(u, v int, key string, w float64) model.Edge {
	return model.Edge{Name: model.Name{U: strconv.Itoa(u), V: strconv.Itoa(v), Key: key}, W: w}
}

// listing is a source of n edges. It places a refusal as the Go API's FromEdges does.
func listing(n int, nth func(i int) model.Edge) func(model.Sink) error {
	return func(sink model.Sink) error {
		for i := range n {
			if err := sink.Edge(nth(i)); err != nil {
				return fmt.Errorf("edge %d: %w", i, err)
			}
		}
		return nil
	}
}

func path(n int) func(model.Sink) error {
	return listing(n, func(i int) model.Edge { return edge(i, i+1, "", 1) })
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// randomEdges draws from few pairs, numbers and keys, so that they meet in every way.
func randomEdges(r *rand.Rand) []model.Edge {
	vertices, weights, keys := oneOf(r, 1, 2, 4, 30), oneOf(r, 1, 3, 40, 1000), oneOf(r, 3, 40, 1000)
	keyedShare, strayShare := oneOf(r, 0, 0.05, 0.5, 1), oneOf(r, 0, 0, 0.02)
	prefix := oneOf(r, "", "", "0", "k", strings.Repeat("long", 100))
	edges := make([]model.Edge, r.IntN(300))
	for i := range edges {
		e := edge(r.IntN(vertices), r.IntN(vertices), "", float64(r.IntN(weights)))
		e.Slope = oneOf(r, 0, math.Copysign(0, -1), 1)
		if r.Float64() < keyedShare {
			key := r.IntN(keys)
			e.Key = prefix + strconv.Itoa(key)
			// A key decides its numbers, or else nearly every source would end in a clash.
			if r.Float64() >= strayShare {
				e.W, e.Slope = float64(key%weights), 0
			}
		}
		edges[i] = e
	}
	return edges
}

// randomSource may have an invalid edge, and ends with a failure or with an isolated vertex.
func randomSource(r *rand.Rand) func(model.Sink) error {
	edges, fails := randomEdges(r), r.IntN(10) == 0
	if len(edges) > 0 && r.IntN(10) == 0 {
		edges[r.IntN(len(edges))].W = math.Inf(1)
	}
	return func(sink model.Sink) error {
		if err := listing(len(edges), func(i int) model.Edge { return edges[i] })(sink); err != nil {
			return err
		}
		if fails {
			return errPlanted
		}
		return sink.Vertex(fmt.Sprint("after ", sink.Vertices(), sink.HasVertex("3")))
	}
}

// agree checks that a scan within the limits gives what graph.Scan does, and returns their outcome.
func agree(t *testing.T, name string, l limits, read func(model.Sink) error) error {
	t.Helper()
	var rows []model.Row
	vertices, want := graph.Scan(t.Context(), read, func(r model.Row, _ []string) error {
		rows = append(rows, r)
		return nil
	})
	var got collected
	err := scan(t.Context(), l, read, &got)
	switch {
	case fmt.Sprint(err) != fmt.Sprint(want) || errors.Is(err, model.ErrEdgeExists) != errors.Is(want, model.ErrEdgeExists):
		t.Fatalf("%s: got the error %v, want %v", name, err, want)
	case err == nil && !slices.Equal(got.vertices, vertices):
		t.Fatalf("%s: got the vertices %q, want %q", name, got.vertices, vertices)
	case err == nil && !slices.Equal(got.rows, rows):
		t.Fatalf("%s: got the edges\n%v, want\n%v", name, got.rows, rows)
	}
	return err
}

func TestScanAgreesWithTheOneInMemory(t *testing.T) {
	const seeds = 600
	successes, clashes := 0, 0
	for seed := range uint64(seeds) {
		r := rand.New(rand.NewPCG(seed, 0))
		l := limits{memory: oneOf(r, 1, 300, 2000, 20_000), parts: oneOf(r, 2, 3, 8), block: oneOf(r, 512, 4096), lines: oneOf(r, 1, 64)}
		err := agree(t, fmt.Sprint("seed ", seed), l, randomSource(r))
		if err == nil {
			successes++
		} else if errors.Is(err, model.ErrEdgeExists) {
			clashes++
		}
	}
	if successes < seeds/3 || clashes < seeds/20 {
		t.Errorf("only %d sources were good and %d had a clash", successes, clashes)
	}
}

func TestScanAgreesOnTheLongestKeys(t *testing.T) {
	read := listing(40, func(i int) model.Edge {
		return edge(i%2, 2, strings.Repeat("k", model.MaxName-i%9), 1)
	})
	if err := agree(t, "the longest keys", usualLimits, read); err != nil {
		t.Error(err)
	}
}

func TestEdgesAreSentDuringTheReadingIfFewPairsRepeat(t *testing.T) {
	const edges = 5000
	l := limits{memory: 4000, parts: 16, block: 512, lines: 1024}
	source := listing(edges, func(i int) model.Edge {
		if i%500 == 499 {
			return edge(1, 0, "", float64(i))
		}
		return edge(i, i+1, "", 1)
	})
	if err := agree(t, "a few parallel edges", l, source); err != nil {
		t.Fatal(err)
	}
	var got collected
	err := scan(t.Context(), l, func(sink model.Sink) error { return errors.Join(source(sink), errPlanted) }, &got)
	if !errors.Is(err, errPlanted) || len(got.rows) != edges {
		t.Errorf("%d edges were sent before the reading failed: %v", len(got.rows), err)
	}
}

var smallLimits = limits{memory: 4000, parts: 4, block: 512, lines: 1}

func useTempDir(t *testing.T, dir string) {
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
}

func TestOnlyALongSourceNeedsTheTemporaryDirectory(t *testing.T) {
	useTempDir(t, filepath.Join(t.TempDir(), "missing"))
	if err := Scan(t.Context(), path(100_000), new(collected)); err != nil {
		t.Errorf("a short source: %v", err)
	}
	err := Scan(t.Context(), path(300_000), new(collected))
	if !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), "TMPDIR") || strings.HasPrefix(err.Error(), "edge") {
		t.Errorf("a long source: %v", err)
	}
}

// leftovers counts the entries of dir and, where the system tells, the files that are open.
func leftovers(dir string) int {
	named, _ := os.ReadDir(dir)
	open, _ := os.ReadDir("/proc/self/fd")
	return len(named) + len(open)
}

func TestEveryEndingIsReportedAndLeavesNoFile(t *testing.T) {
	const edges = 5000
	proceed := func(context.CancelFunc, model.Sink) error { return nil }
	cancelling := func(cancel context.CancelFunc, _ model.Sink) error {
		cancel()
		return nil
	}
	failing := func(context.CancelFunc, model.Sink) error { return errPlanted }
	clashing := func(_ context.CancelFunc, sink model.Sink) error {
		return listing(2, func(i int) model.Edge { return edge(0, 1, "k", float64(i)) })(sink)
	}
	dir := t.TempDir()
	useTempDir(t, dir)
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // The collector would close a forgotten file.
	for name, c := range map[string]struct {
		afterReading, whileSending func(context.CancelFunc, model.Sink) error
		want                       error
	}{
		"success":                    {proceed, proceed, nil},
		"a failure of the source":    {failing, proceed, errPlanted},
		"a failure of the receiver":  {proceed, failing, errPlanted},
		"a clash":                    {clashing, proceed, model.ErrEdgeExists},
		"cancellation after reading": {cancelling, proceed, context.Canceled},
		"cancellation while sending": {proceed, cancelling, context.Canceled},
	} {
		before := leftovers(dir)
		ctx, cancel := context.WithCancel(t.Context())
		read := func(sink model.Sink) error { return errors.Join(path(edges)(sink), c.afterReading(cancel, sink)) }
		err := scan(ctx, smallLimits, read, &counted{onEdge: func(sent int) error {
			if sent != edges/2 {
				return nil
			}
			return c.whileSending(cancel, nil)
		}})
		cancel()
		if !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
		if left := leftovers(dir) - before; left > 0 {
			t.Errorf("%s: %d files are left", name, left)
		}
	}
}
