package kmst_test

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
)

// BenchmarkSweep loads a million edges and sweeps them. A batch of one, the
// source algorithm, goes a short way only; compare the time for each swap.
func BenchmarkSweep(b *testing.B) {
	for _, spec := range []workload.Spec{
		{Shape: "random", Vertices: 250_000, Edges: 1_000_000},
		{Shape: "grid", Vertices: 500_000},
		{Shape: "dense", Vertices: 2_000, Edges: 1_000_000},
		{Shape: "chain", Vertices: 250_000, Edges: 1_000_000},
	} {
		generated, err := workload.Graph(spec)
		if err != nil {
			b.Fatal(err)
		}
		var edges []kmst.Edge
		for e := range generated {
			edges = append(edges, kmst.Edge{U: e.U, V: e.V, W: e.W, Slope: e.Slope})
		}
		b.Run(spec.Shape+"/adaptive", func(b *testing.B) { benchmarkSweep(b, edges, 0, 1) })
		b.Run(spec.Shape+"/batch=1", func(b *testing.B) { benchmarkSweep(b, edges, 1, 0.002) })
	}
}

func benchmarkSweep(b *testing.B, edges []kmst.Edge, batch int, to float64) {
	swaps := 0
	for b.Loop() {
		b.StopTimer()
		g, err := kmst.Open(b.Context(), kmst.FromEdges(slices.Values(edges)), kmst.Options{Batch: batch})
		if err != nil {
			b.Fatal(err)
		}
		b.StartTimer()
		for swap, err := range g.Advance(b.Context(), to) {
			if err != nil {
				b.Fatal(err)
			}
			swaps += len(swap.In)
		}
		g.Close()
	}
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(swaps), "µs/swap")
}
