package kmst_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

func startReport(t *testing.T, g *kmst.Graph, edges []kmst.Edge) *kmst.Report {
	t.Helper()
	report, err := g.StartReport(t.Context(), kmst.ReportOptions{Source: kmst.FromEdges(slices.Values(edges))})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func pageOf(t *testing.T, report *kmst.Report) string {
	t.Helper()
	var page strings.Builder
	if err := report.Write(&page, ""); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestAReportChangesNoAnswerAndNoOptionChangesItsPage(t *testing.T) {
	ops := []kmst.Op{
		kmst.AskTotal(), kmst.AdvanceTo(3.5), kmst.Add(kmst.Edge{U: "0", V: "x", W: 1}), kmst.Set(kmst.Edge{U: "0", V: "x", W: 2}),
		kmst.AskForest(), kmst.AskNext(), kmst.AdvanceTo(9), kmst.Delete(kmst.Name{U: "no", V: "edge"}), kmst.AskTotal(),
	}
	var first string
	for _, opts := range []kmst.Options{{}, {Quiet: true}, {Batch: 1}, {Batch: 2, Quiet: true}} {
		want, _ := open(t, ladder(6), opts).Apply(t.Context(), ops...)
		g := open(t, ladder(6), opts)
		report := startReport(t, g, ladder(6))
		got, err := g.Apply(t.Context(), ops...)
		checkOpError(t, err, kmst.ErrNoEdge, 7)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: got %+v, want %+v", opts, got, want)
		}
		g.Close()
		page := pageOf(t, report)
		if first == "" {
			first = page
		}
		if page != first || !strings.Contains(page, `"swaps":6`) || !strings.Contains(page, `"cause":"set"`) {
			t.Errorf("%+v: the page differs from the first, or lacks the swaps or the set", opts)
		}
	}
}

func TestAReportCanStartWithinAnAdvance(t *testing.T) {
	g := open(t, ladder(6), kmst.Options{Batch: 1})
	var report *kmst.Report
	for swap, err := range g.Advance(t.Context(), 9) {
		if err != nil {
			t.Fatal(err)
		}
		if swap.T == 2 {
			report = startReport(t, g, ladder(6))
		}
	}
	if !strings.Contains(pageOf(t, report), `"swaps":4`) {
		t.Error("the page does not count the four swaps after its start")
	}
}

func TestAReportWithoutASourceKnowsOnlyTheForest(t *testing.T) {
	for want, edges := range map[string][]kmst.Edge{`"stored":true`: triangle, `"stored":false`: nil} {
		report, err := open(t, edges, kmst.Options{}).StartReport(t.Context(), kmst.ReportOptions{})
		if err != nil || !strings.Contains(pageOf(t, report), want) {
			t.Errorf("%d edges: got %v, or a page without %s", len(edges), err, want)
		}
	}
}

func TestStartReportRefusesBadOptions(t *testing.T) {
	for cause, opts := range map[error]kmst.ReportOptions{
		kmst.ErrNoVertex: {Coordinates: map[string][2]float64{"z": {1, 2}}},
		kmst.ErrInvalid:  {Corners: make([]kmst.Corner, 2), Chosen: 2},
	} {
		if _, err := open(t, triangle, kmst.Options{}).StartReport(t.Context(), opts); !errors.Is(err, cause) {
			t.Errorf("%+v: got %v, want %v", opts, err, cause)
		}
	}
}
