package workload

import (
	"math"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func stream(t *testing.T, edges []model.Edge, s Stream) []model.Op {
	t.Helper()
	seq, err := Updates(edges, s)
	if err != nil {
		t.Fatal(err)
	}
	ops := slices.Collect(seq)
	if !slices.Equal(ops, slices.Collect(seq)) {
		t.Errorf("%+v: a second pass differs", s)
	}
	return ops
}

func TestUpdatesAreValid(t *testing.T) {
	graphs := map[string][]model.Edge{
		"one edge": {{Name: model.Name{U: "a", V: "b"}}},
		"keys": {
			{Name: model.Name{U: "a", V: "b"}}, {Name: model.Name{U: "b", V: "a", Key: "2"}}, {Name: model.Name{U: "a", V: "a"}},
		},
	}
	for _, name := range Shapes() {
		graphs[name] = generate(t, Spec{Shape: name, Vertices: 12})
	}
	for name, edges := range graphs {
		g, given := load(t, edges), slices.Clone(edges)
		kinds := map[model.OpKind]int{}
		for _, op := range stream(t, edges, Stream{Count: 500, Seed: 3, Step: 0.002, Query: true}) {
			if _, err := g.Apply(op); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if absent := len(edges) - g.Summary().Edges; absent < 0 || absent > (len(edges)+9)/10 {
				t.Fatalf("%s: %d of %d edges are absent", name, absent, len(edges))
			}
			kinds[op.Kind]++
		}
		add, set, del := kinds[model.OpAdd], kinds[model.OpSet], kinds[model.OpDelete]
		if add+set+del != 500 || min(add, set, del) < 50 {
			t.Errorf("%s: %d add, %d set, %d del", name, add, set, del)
		}
		if !slices.Equal(edges, given) {
			t.Errorf("%s: the caller's edges were changed", name)
		}
	}
}

func TestAdvancesAndQueriesFollowEachUpdate(t *testing.T) {
	edges := generate(t, Spec{Shape: "grid", Vertices: 9})
	updates := stream(t, edges, Stream{Count: 20})
	var want []model.Op
	for i, op := range updates {
		want = append(want, op, model.Op{Kind: model.OpAdvance, T: float64(i+1) / 4}, model.Op{Kind: model.OpWeight})
	}
	if got := stream(t, edges, Stream{Count: 20, Step: 0.25, Query: true}); len(got) != 60 || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if slices.Equal(updates, stream(t, edges, Stream{Count: 20, Seed: 1})) {
		t.Error("the seed makes no difference")
	}
}

func TestUpdatesStopWhenAsked(t *testing.T) {
	seq, err := Updates(generate(t, Spec{Shape: "hub"}), Stream{Count: 5, Step: 1, Query: true})
	if err != nil {
		t.Fatal(err)
	}
	for want := 1; want <= 3; want++ {
		got := 0
		seq(func(model.Op) bool { got++; return got < want })
		if got != want {
			t.Errorf("%d operations, want %d", got, want)
		}
	}
}

func TestImpossibleStreams(t *testing.T) {
	if _, err := Updates(nil, Stream{Count: 1}); err == nil {
		t.Error("a graph with no edges was accepted")
	}
	edges := generate(t, Spec{Shape: "grid", Vertices: 4})
	for _, s := range []Stream{{Count: -1}, {Step: -1}, {Step: math.NaN()}, {Step: math.Inf(1)}, {Count: 2, Step: math.MaxFloat64}} {
		if _, err := Updates(edges, s); err == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
}
