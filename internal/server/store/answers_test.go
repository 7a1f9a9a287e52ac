package store

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

const longName = 1000

var limits = graph.Limits{Usual: 20 * longName, Most: 100 * longName}

// limited returns a star whose hub has a long name. The leaves are also joined in a path,
// whose edge i replaces a spoke at the time that swapAt gives.
func limited(t *testing.T, swapAt func(i uint32) float64) *graph.Graph {
	const leaves = 200
	p := star("g", leaves)
	p.Vertices[0], p.Slope = strings.Repeat("h", longName), make([]float64, leaves)
	for i := uint32(1); i < leaves; i++ {
		p.U, p.V, p.W, p.Slope = append(p.U, i), append(p.V, i+1), append(p.W, 1+swapAt(i)), append(p.Slope, -1)
	}
	r, settings := newReplica(t), new(messages.Settings)
	check(t, r.load(p))
	view, engine := r.View(r.Graph("g")), actors.Start(settings)
	t.Cleanup(view.Release)
	t.Cleanup(engine.Stop)
	g, err := graph.Restore(t.Context(), engine, settings, view, r.Graph("g").Progress.Model())
	check(t, err)
	g.Limit(limits)
	return g
}

func TestStepKeepsLongNamesWithinTheUsualLimit(t *testing.T) {
	between := func(u, v, key string) model.Edge { return model.Edge{Name: model.Name{U: u, V: v, Key: key}} }
	ask := func(u, v string) []model.Op {
		return slices.Repeat([]model.Op{{Kind: model.OpBottleneck, Edge: between(u, v, "")}}, 199)
	}
	for name, ops := range map[string][]model.Op{
		"queries":             ask("0", "1"),
		"swaps":               {{Kind: model.OpAdvance, T: 1000}},
		"swaps without end":   {{Kind: model.OpAdvance, T: math.Inf(1)}},
		"a key that is added": append([]model.Op{{Kind: model.OpAdd, Edge: between("x", "y", strings.Repeat("k", 5*longName))}}, ask("x", "y")[1:]...),
	} {
		g, count := limited(t, func(i uint32) float64 { return float64(i) }), 0
		for b := (&graph.Batch{Ops: ops}); b.Done < len(ops); {
			records, err := g.Step(b)
			check(t, err)
			bytes := 0
			for i := range records {
				bytes += records[i].NameBytes()
			}
			if bytes > limits.Usual {
				t.Fatalf("%s: one step has %d bytes of names", name, bytes)
			}
			count += len(records)
		}
		if count != 199 {
			t.Errorf("%s: %d records, want 199", name, count)
		}
	}
}

func TestRecordBeyondTheLimitIsRefused(t *testing.T) {
	for _, c := range []struct {
		op     model.Op
		spoils bool
	}{
		{model.Op{Kind: model.OpForest}, false},
		{model.Op{Kind: model.OpNext}, false},
		{model.Op{Kind: model.OpAdvance, T: 2}, true},
		{model.Op{Kind: model.OpAdvance, T: math.Inf(1)}, true},
		{model.Op{Kind: model.OpDeleteVertex, Edge: model.Edge{Name: model.Name{U: strings.Repeat("h", longName)}}}, true},
	} {
		g, b := limited(t, func(uint32) float64 { return 1 }), &graph.Batch{Ops: []model.Op{c.op}}
		records, err := g.Step(b)
		if !errors.Is(err, model.ErrLimit) || records != nil || b.Done != 0 || (g.Failure() != nil) != c.spoils {
			t.Errorf("operation %d: %d records and %v, and the graph's failure is %v", c.op.Kind, len(records), err, g.Failure())
		}
	}
}

func TestWindowsGrowAgainOnceALongNameIsGone(t *testing.T) {
	g := limited(t, func(uint32) float64 { return 1 })
	g.Limit(graph.Limits{Usual: limits.Usual})
	steps := func(ops ...model.Op) (count int) {
		for b := (&graph.Batch{Ops: ops}); b.Done < len(ops); count++ {
			_, err := g.Step(b)
			check(t, err)
		}
		return count
	}
	queries := slices.Repeat([]model.Op{{Kind: model.OpBottleneck, Edge: model.Edge{Name: model.Name{U: "0", V: "1"}}}}, 100)
	slow, bytes := steps(queries...), g.NameBytes()
	steps(model.Op{Kind: model.OpDeleteVertex, Edge: model.Edge{Name: model.Name{U: strings.Repeat("h", longName)}}})
	if quick := steps(queries...); slow < 20 || quick > 5 || g.NameBytes() != bytes-longName {
		t.Errorf("%d steps and %d bytes of names with the hub, and %d and %d without", slow, bytes, quick, g.NameBytes())
	}
}
