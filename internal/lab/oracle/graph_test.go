package oracle

import (
	"math"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func load(t *testing.T, from float64, rows ...string) *Graph {
	t.Helper()
	g := New(from)
	for _, row := range rows {
		if err := g.Edge(parseOp(t, "add "+row).Edge); err != nil {
			t.Fatal(err)
		}
	}
	return g
}

func apply(t *testing.T, g *Graph, op model.Op) []model.Record {
	t.Helper()
	records, err := g.Apply(op)
	if err != nil {
		t.Fatalf("%+v: %v", op, err)
	}
	return records
}

func TestRepeatedPairs(t *testing.T) {
	g := load(t, 0, "a b 1", "b a 1", "b a 2", "a b 2", "a b 3 0 key=3", "b a 3 0 key=3", "a b 4")
	var got []model.Name
	for _, e := range g.edges {
		got = append(got, e.Name)
	}
	want := toNames([]string{"a", "b"}, []string{"b", "a", "2"}, []string{"a", "b", "3"}, []string{"a", "b", "4"})
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if g.Edge(parseOp(t, "add a b 9 0 key=3").Edge) == nil {
		t.Error("a key was repeated with other numbers")
	}
}

func TestErrorsChangeNothing(t *testing.T) {
	g := load(t, 1, "a b 1", "b c 2 1", "a c 9")
	before := g.Summary()
	for _, line := range []string{
		"add b a 5", "add x y nan", "set a b 1 inf", "set x y -inf", "add x", "del a x", "del a b key=2",
		"vertex", "delvertex x", "bottleneck a x", "bottleneck x x",
		"advance 0.5", "advance nan", "advance -inf", "unknown",
	} {
		if records, err := g.Apply(parseOp(t, line)); err == nil || records != nil || g.Summary() != before {
			t.Errorf("%s: records %v, error %v, summary %+v", line, records, err, g.Summary())
		}
	}
}

func TestSwapTimesAtTheLimits(t *testing.T) {
	const least, most = math.SmallestNonzeroFloat64, math.MaxFloat64
	for _, c := range []struct {
		name, first, second string
		from, clock         float64
		swaps               int
	}{
		{"below the least float", "a b 0 1e300", "a b 5e-324", 0, least, 1},
		{"between subnormals", "a b 0 4", "a b 2.5e-323", 0, 2 * least, 1},
		{"just below zero", "a b 0 1e300", "a b -5e-324", -1, 0, 1},
		{"negative", "a b 0 3", "a b -1", -1, -1.0 / 3, 1},
		{"the last float", "a b 0 1", "a b 1.7976931348623157e308", 0, most, 1},
		{"beyond the last float", "a b -5e-324 1", "a b 1.7976931348623157e308", 7, 7, 0},
		{"from minus zero", "a b 1", "a b 2", math.Copysign(0, -1), 0, 0},
	} {
		g := load(t, c.from, c.first, c.second)
		apply(t, g, parseOp(t, "advance inf"))
		if s := g.Summary(); math.Float64bits(s.T) != math.Float64bits(c.clock) || s.Swaps != c.swaps {
			t.Errorf("%s: %d swaps by %v, want %d by %v", c.name, s.Swaps, s.T, c.swaps, c.clock)
		}
	}
}

func TestTotals(t *testing.T) {
	for _, c := range []struct {
		rows []string
		want float64
	}{
		{[]string{"a b 1e308", "b c 1e308", "c d -1e308"}, 1e308},
		{[]string{"a b 1e308", "b c 1e308"}, math.Inf(1)},
		{[]string{"a b 0 1e308", "b c 0 1e308"}, math.NaN()},
		{[]string{"a b 9007199254740992", "b c 1"}, 1 << 53},
		{[]string{"a b 9007199254740992", "b c 1", "c d 5e-324"}, 1<<53 + 2},
		{[]string{"a b -1 -1", "b c 1 -1", "c d -0"}, 0},
	} {
		got := load(t, 0, c.rows...).Summary().Weight
		if !sameFloat(got, c.want) || got == 0 && math.Signbit(got) {
			t.Errorf("%q: total %v, want %v", c.rows, got, c.want)
		}
	}
}

func TestNoPathFromAVertexToItself(t *testing.T) {
	got := apply(t, load(t, 0, "a a 1", "a b 1"), parseOp(t, "bottleneck a a"))
	if diff := Diff(got, []model.Record{{Kind: model.RecordBottleneck}}); diff != "" {
		t.Error(diff)
	}
}
