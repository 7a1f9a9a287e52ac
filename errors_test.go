package kmst_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

// A batch with a refused operation must leave a graph that cannot be told from
// one that was given only the operations before it.
func TestRefusalChangesNothing(t *testing.T) {
	before := []kmst.Op{
		kmst.Add(kmst.Edge{U: "c", V: "d", W: 5}), kmst.AdvanceTo(2), kmst.AskForest(),
		kmst.AddVertex("gone"), kmst.DeleteVertex("gone"), kmst.AskTotal(),
	}
	after := kmst.Add(kmst.Edge{U: "too", V: "late"})
	probe := []kmst.Op{kmst.AskForest(), kmst.AskNext(), kmst.DeleteVertex("a"), kmst.AdvanceTo(9), kmst.AskTotal()}
	for name, c := range map[string]struct {
		op    kmst.Op
		cause error
	}{
		"add twice":          {kmst.Add(kmst.Edge{U: "b", V: "a", W: 9}), kmst.ErrEdgeExists},
		"add twice in batch": {kmst.Add(kmst.Edge{U: "c", V: "d", W: 5}), kmst.ErrEdgeExists},
		"delete no edge":     {kmst.Delete(kmst.Name{U: "a", V: "d"}), kmst.ErrNoEdge},
		"delete no key":      {kmst.Delete(kmst.Name{U: "a", V: "b", Key: "2"}), kmst.ErrNoEdge},
		"delete no ends":     {kmst.Delete(kmst.Name{U: "x", V: "y"}), kmst.ErrNoEdge},
		"delete no vertex":   {kmst.DeleteVertex("gone"), kmst.ErrNoVertex},
		"bottleneck":         {kmst.AskBottleneck("a", "x"), kmst.ErrNoVertex},
		"time back":          {kmst.AdvanceTo(math.Nextafter(2, 0)), kmst.ErrPast},
		"time -Inf":          {kmst.AdvanceTo(math.Inf(-1)), kmst.ErrPast},
		"time NaN":           {kmst.AdvanceTo(math.NaN()), kmst.ErrInvalid},
		"weight NaN":         {kmst.Add(kmst.Edge{U: "x", V: "y", W: math.NaN()}), kmst.ErrInvalid},
		"slope Inf":          {kmst.Set(kmst.Edge{U: "a", V: "b", W: 7, Slope: math.Inf(1)}), kmst.ErrInvalid},
		"empty second end":   {kmst.Add(kmst.Edge{U: "x"}), kmst.ErrInvalid},
		"key not UTF-8":      {kmst.Add(kmst.Edge{U: "x", V: "y", Key: "\xff"}), kmst.ErrInvalid},
		"long name":          {kmst.AddVertex(strings.Repeat("x", 1<<20+1)), kmst.ErrInvalid},
		"zero Op":            {kmst.Op{}, kmst.ErrInvalid},
	} {
		t.Run(name, func(t *testing.T) {
			g, twin := open(t, triangle, kmst.Options{}), open(t, triangle, kmst.Options{})
			got, err := g.Apply(t.Context(), append(slices.Clone(before), c.op, after)...)
			checkOpError(t, err, c.cause, len(before))
			want := apply(t, twin, before...)
			if got, want := summary(t, g), summary(t, twin); got != want {
				t.Errorf("the graph is %+v, want %+v", got, want)
			}
			got, want = append(got, apply(t, g, probe...)...), append(want, apply(t, twin, probe...)...)
			if !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v, want %+v", got, want)
			}
		})
	}
}

func TestIndexCountsAcrossWindows(t *testing.T) {
	const n = 40
	var ops []kmst.Op
	for i := range n {
		ops = append(ops, kmst.AdvanceTo(float64(i+1)))
	}
	records, err := open(t, ladder(n), kmst.Options{Batch: 3}).Apply(t.Context(), append(ops, kmst.AdvanceTo(0))...)
	checkOpError(t, err, kmst.ErrPast, n)
	if len(records) != n {
		t.Fatalf("got %d records, want %d", len(records), n)
	}
	for i, r := range records {
		if r.(kmst.Swap).Op != i {
			t.Errorf("record %d is %+v", i, r)
		}
	}
}

func TestShortcutsReportRefusals(t *testing.T) {
	g := open(t, triangle, kmst.Options{})
	_, err := g.Bottleneck(t.Context(), "x", "a")
	checkOpError(t, err, kmst.ErrNoVertex, 0)
	var errs []error
	for _, err := range g.Advance(t.Context(), -1) {
		errs = append(errs, err)
	}
	if len(errs) != 1 {
		t.Fatalf("got %v, want one error", errs)
	}
	checkOpError(t, errs[0], kmst.ErrPast, 0)
}
