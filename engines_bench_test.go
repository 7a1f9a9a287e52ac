package kmst

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/workload"
)

func randomEdges(b *testing.B, count int) []model.Edge {
	generated, err := workload.Graph(workload.Spec{Shape: "random", Edges: count, Seed: 1})
	if err != nil {
		b.Fatal(err)
	}
	return slices.Collect(generated)
}

// BenchmarkAnalysis loads a million edges and lists their sensitivities, and then judges random reweighings.
func BenchmarkAnalysis(b *testing.B) {
	edges := randomEdges(b, 1_000_000)
	b.Run("sensitivity", func(b *testing.B) {
		for b.Loop() {
			if a, err := Analyze(b.Context(), sourceOf(edges), Options{}); err != nil || len(slices.Collect(a.Sensitivities())) != len(edges) {
				b.Fatal(err)
			}
		}
	})
	b.Run("whatif", func(b *testing.B) {
		a, err := Analyze(b.Context(), sourceOf(edges), Options{})
		for random := rand.New(rand.NewPCG(1, 1)); b.Loop(); {
			e := edges[random.IntN(len(edges))]
			if err == nil {
				_, err = a.WhatIf(Set(Edge{U: e.U, V: e.V, W: random.Float64()}))
			}
		}
		if err != nil {
			b.Fatal(err)
		}
	})
}

// BenchmarkEngines times updates that each have their change record, loading aside.
func BenchmarkEngines(b *testing.B) {
	sparse, radios := randomEdges(b, 100_000), workload.Radios{Count: 1000, Seed: 1}
	churn, _ := workload.Updates(sparse, workload.Stream{Count: 200, Seed: 1})
	for _, w := range []struct {
		name  string
		edges []model.Edge
		ops   []model.Op
	}{{"random", sparse, slices.Collect(churn)}, {"radios", slices.Collect(radios.Graph()), slices.Collect(radios.Moves(1, false))}} {
		ops := make([]Op, len(w.ops))
		for i := range ops {
			ops[i] = Op{w.ops[i]}
		}
		for _, opts := range slices.Concat([]Options{{Engine: Clusters, Batch: 1}}, contestants[:5]) {
			b.Run(w.name+"/"+string(opts.Engine)+[]string{"", "/batch=1"}[opts.Batch], func(b *testing.B) {
				for b.Loop() {
					b.StopTimer()
					g, err := Open(b.Context(), sourceOf(w.edges), opts)
					if b.StartTimer(); err == nil {
						_, err = g.Apply(b.Context(), ops...)
						g.Close()
					}
					if err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(ops)), "µs/update")
			})
		}
	}
}
