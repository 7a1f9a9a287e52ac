package spill

import (
	"context"
	"runtime"
	"strconv"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func liveBytes() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// gauge is a context that now and then measures the live heap. Every step of a scan consults its context.
type gauge struct {
	context.Context
	calls int
	peak  int64
}

func (g *gauge) Err() error {
	g.calls++
	if g.calls%100 == 0 {
		g.peak = max(g.peak, liveBytes())
	}
	return g.Context.Err()
}

func TestMemoryIsBounded(t *testing.T) {
	// A table of all the edges would take more than four times the bound.
	const edges, bound = 200_000, 1 << 20
	l := limits{memory: 128 << 10, parts: 8, block: 4096, lines: 512}
	for name, c := range map[string]struct {
		nth   func(i int) model.Edge
		fresh int
	}{
		"distinct pairs":      {func(i int) model.Edge { return edge(i%500, 500+i/500, "", 1) }, edges},
		"a key on every edge": {func(i int) model.Edge { return edge(i%500, 500+i/500, strconv.Itoa(i), 1) }, edges},
		"one edge many times": {func(int) model.Edge { return edge(0, 1, "", 1) }, 1},
		"one pair":            {func(i int) model.Edge { return edge(0, 1, "", float64(i)) }, edges},
		"one pair with keys":  {func(i int) model.Edge { return edge(0, 1, strconv.Itoa(i), 1) }, edges},
		"both directions": {func(i int) model.Edge {
			u, v := i/2%500, 500+i/1000
			if i%2 == 1 {
				u, v = v, u
			}
			return edge(u, v, "", 1)
		}, edges / 2},
	} {
		before, ctx := liveBytes(), &gauge{Context: t.Context()}
		out := &counted{onEdge: func(int) error { return nil }}
		if err := scan(ctx, l, listing(edges, c.nth), out); err != nil || out.edges != c.fresh {
			t.Errorf("%s: got %d edges, want %d: %v", name, out.edges, c.fresh, err)
		}
		if ctx.peak == 0 || ctx.peak-before > bound {
			t.Errorf("%s: the live heap went from %d to %d bytes", name, before, ctx.peak)
		}
	}
}
