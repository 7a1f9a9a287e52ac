package kmst

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/workload"
	"github.com/kinetic-mst/kmst/internal/model"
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
