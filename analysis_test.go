package kmst

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
)

// outcomeOf applies an operation to a copy of the oracle.
func outcomeOf(g *oracle.Graph, op model.Op) (text string, out, in []model.Name) {
	g = g.Clone()
	records, err := g.Apply(op)
	if err != nil {
		return "refused", nil, nil
	}
	if records != nil {
		out, in = records[0].Out, records[0].In
	}
	return fmt.Sprint(out, in, g.Summary().Weight), out, in
}

func namesOf(e *Edge) []Name {
	if e == nil {
		return nil
	}
	return []Name{e.Name()}
}

func TestAnalysisAgreesWithOracle(t *testing.T) {
	for seed := range uint64(oracle.Kinds) {
		s, random := oracle.NewScenario(seed*104729, 30), rand.New(rand.NewPCG(seed, 6))
		opts := contestants[random.IntN(len(contestants))]
		opts.From = s.From
		a, err := Analyze(t.Context(), sourceOf(s.Edges), opts)
		if err != nil {
			t.Fatal(err)
		}
		g := oracleOf(t, s.From, s.Edges)
		if listed, _ := g.Apply(model.Op{Kind: model.OpForest}); fmt.Sprint(a.Summary(), a.Forest()) != fmt.Sprint(g.Summary(), publicRecord(&listed[0])) {
			t.Fatalf("%s: got %v and %v", s.Name, a.Summary(), a.Forest())
		}

		// Other edges' numbers make ties, and the scenario's own updates bring new names.
		ops := slices.DeleteFunc(s.Ops, func(op model.Op) bool { return op.Kind > model.OpDelete })
		for _, e := range s.Edges {
			other := s.Edges[random.IntN(len(s.Edges))]
			turned := model.Edge{Name: model.Name{U: e.V, V: e.U, Key: e.Key}, W: other.W, Slope: other.Slope}
			ops = append(ops, model.Op{Kind: model.OpSet, Edge: turned}, model.Op{Kind: model.OpDelete, Edge: e})
		}
		for _, op := range ops {
			o, err := a.WhatIf(Op{op})
			got := fmt.Sprint(namesOf(o.Out), namesOf(o.In), o.Weight)
			if err != nil {
				got = "refused"
			}
			if want, _, _ := outcomeOf(g, op); got != want {
				t.Fatalf("%s: %+v gives %s, want %s", s.Name, op, got, want)
			}
		}

		// An edge's rival is what replaces it, or the heaviest on the path between its ends.
		edges := 0
		for got := range a.Sensitivities() {
			_, out, want := outcomeOf(g, model.Op{Kind: model.OpDelete, Edge: got.Edge.internal()})
			if out == nil {
				path, _ := g.Apply(model.Op{Kind: model.OpBottleneck, Edge: got.Edge.internal()})
				want = path[0].In
			}
			if got.Edge.Name() != Name(s.Edges[edges].Name) || got.InForest != (out != nil) || fmt.Sprint(namesOf(got.Rival)) != fmt.Sprint(want) {
				t.Fatalf("%s: got %+v with the rival %v, want %v", s.Name, got, got.Rival, want)
			}
			edges++
		}
		if edges != len(s.Edges) {
			t.Fatalf("%s: %d edges are listed, of %d", s.Name, edges, len(s.Edges))
		}
	}
}
