package kmst_test

import (
	"context"
	"errors"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst"
)

func TestCancelledCallDoesNothing(t *testing.T) {
	g := open(t, triangle, kmst.Options{})
	want := summary(t, g)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := g.Apply(ctx, kmst.DeleteVertex("a"))
	checkOpError(t, err, context.Canceled, 0)
	if got := summary(t, g); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCancelledAdvanceMissesNoSwap(t *testing.T) {
	const n = 30
	g := open(t, ladder(n), kmst.Options{Batch: 4})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	seen := 0
	for _, last = range g.Advance(ctx, n) {
		if cancel(); last == nil {
			seen++
		}
	}
	checkOpError(t, last, context.Canceled, 0)
	if s := summary(t, g); seen == 0 || seen == n || s.Swaps != seen {
		t.Errorf("saw %d swaps of %d, and the graph is %+v", seen, n, s)
	}
	if rest := apply(t, g, kmst.AdvanceTo(n)); seen+len(rest) != n {
		t.Errorf("saw %d swaps and then %d, want %d in all", seen, len(rest), n)
	}
}

func TestBreakLeavesGraphUsable(t *testing.T) {
	const n = 10
	g := open(t, ladder(n), kmst.Options{Batch: 1})
	for swap, err := range g.Advance(t.Context(), n) {
		if err != nil || swap.T == 3 {
			break
		}
	}
	if rest := apply(t, g, kmst.AdvanceTo(n)); len(rest) != n-3 {
		t.Errorf("%d swaps were left, want %d", len(rest), n-3)
	}
}

func TestCancelledOpenStopsReading(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	const plenty = 200_000
	read := 0
	_, err := kmst.Open(ctx, kmst.FromEdges(func(yield func(kmst.Edge) bool) {
		for read < plenty && yield(kmst.Edge{U: "hub", V: strconv.Itoa(read)}) {
			read++
			cancel()
		}
	}), kmst.Options{})
	if !errors.Is(err, context.Canceled) || read == plenty {
		t.Errorf("got %v after %d edges", err, read)
	}
}

func TestGraphOutlivesContextOfOpen(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	g, err := kmst.Open(ctx, nil, kmst.Options{})
	if cancel(); err != nil {
		t.Fatal(err)
	}
	defer g.Close()
	if records := apply(t, g, kmst.Add(triangle[0])); len(records) != 1 {
		t.Errorf("got %+v, want one change", records)
	}
}

func TestClosedGraph(t *testing.T) {
	g, ctx := open(t, triangle, kmst.Options{}), t.Context()
	if err := errors.Join(g.Close(), g.Close()); err != nil {
		t.Fatal(err)
	}
	errs := map[string]error{}
	_, errs["Apply"] = g.Apply(ctx, kmst.AskTotal())
	_, errs["Forest"] = g.Forest(ctx)
	_, errs["Next"] = g.Next(ctx)
	_, errs["Bottleneck"] = g.Bottleneck(ctx, "a", "b")
	_, errs["Summary"] = g.Summary(ctx)
	_, errs["Stats"] = g.Stats(ctx)
	for method, err := range errs {
		if !errors.Is(err, kmst.ErrClosed) {
			t.Errorf("%s: got %v, want ErrClosed", method, err)
		}
	}
}

func TestCloseInsideLoop(t *testing.T) {
	g := open(t, ladder(10), kmst.Options{Batch: 1})
	var errs []error
	for _, err := range g.Advance(t.Context(), 10) {
		errs = append(errs, errors.Join(err, g.Close()))
	}
	if len(errs) != 2 || errs[0] != nil {
		t.Fatalf("got %v, want a swap and then an error", errs)
	}
	checkOpError(t, errs[1], kmst.ErrClosed, 0)
}

func TestNoGoroutineOutlivesGraph(t *testing.T) {
	const graphs = 20
	before := runtime.NumGoroutine()
	for range graphs {
		g := open(t, ladder(20), kmst.Options{ClusterSize: 4})
		apply(t, g, kmst.AdvanceTo(10))
		g.Close()
		bad := kmst.FromEdges(func(yield func(kmst.Edge) bool) { yield(kmst.Edge{}) })
		if _, err := kmst.Open(t.Context(), bad, kmst.Options{}); err == nil {
			t.Fatal("an edge without ends was accepted")
		}
	}
	// Actors stop in the background.
	for giveUp := time.Now().Add(time.Minute); runtime.NumGoroutine() > before; time.Sleep(time.Millisecond) {
		if time.Now().After(giveUp) {
			stacks := make([]byte, 1<<16)
			t.Fatalf("%d goroutines became %d:\n%s", before, runtime.NumGoroutine(), stacks[:runtime.Stack(stacks, true)])
		}
	}
}
