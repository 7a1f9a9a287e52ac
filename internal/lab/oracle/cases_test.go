package oracle

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

var opKinds = map[string]model.OpKind{
	"add": model.OpAdd, "set": model.OpSet, "del": model.OpDelete,
	"vertex": model.OpAddVertex, "delvertex": model.OpDeleteVertex, "advance": model.OpAdvance,
	"weight": model.OpWeight, "forest": model.OpForest, "next": model.OpNext, "bottleneck": model.OpBottleneck,
}

var recordKinds = map[string]model.RecordKind{
	"swap": model.RecordSwap, "change": model.RecordChange, "weight": model.RecordWeight,
	"forest": model.RecordForest, "next": model.RecordNext, "bottleneck": model.RecordBottleneck,
}

func parseOp(t *testing.T, line string) model.Op {
	t.Helper()
	line, key, _ := strings.Cut(line, " key=")
	fields := []string{"", "", "", "1", "0"}
	copy(fields, strings.Fields(line))
	number := func(i int) float64 {
		x, err := strconv.ParseFloat(fields[i], 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	op := model.Op{Kind: opKinds[fields[0]]}
	if op.Kind == model.OpAdvance {
		op.T = number(1)
	} else {
		op.Edge = model.Edge{Name: model.Name{U: fields[1], V: fields[2], Key: key}, W: number(3), Slope: number(4)}
	}
	return op
}

func readLines(t *testing.T, path string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for line := range strings.Lines(string(text)) {
		if !strings.HasPrefix(line, "#") {
			lines = append(lines, strings.TrimSpace(line))
		}
	}
	return lines
}

func toNames(lists ...[]string) []model.Name {
	var names []model.Name
	for _, list := range lists {
		if list != nil {
			list = append(list, "")
			names = append(names, model.Name{U: list[0], V: list[1], Key: list[2]})
		}
	}
	return names
}

// parseRecord leaves the line number of a change in Op.
func parseRecord(t *testing.T, line string) model.Record {
	t.Helper()
	var r struct {
		Type             string
		Line, Components int
		T, Weight, Slope float64
		Out, In, Edges   [][]string
		Edge             []string
	}
	if err := json.Unmarshal([]byte(line), &r); err != nil {
		t.Fatal(err)
	}
	return model.Record{
		Kind: recordKinds[r.Type], Op: r.Line, T: r.T, Weight: r.Weight, Slope: r.Slope, Components: r.Components,
		Out: toNames(r.Out...), In: toNames(append(append(r.In, r.Edges...), r.Edge)...),
	}
}

// checkSummary compares the fields that a start or end record has.
func checkSummary(t *testing.T, got model.Summary, line string) {
	t.Helper()
	want := got
	if err := json.Unmarshal([]byte(line), &want); err != nil {
		t.Fatal(err)
	}
	if got != want {
		t.Errorf("got %+v, want %s", got, line)
	}
}

func TestCases(t *testing.T) {
	graphs, err := filepath.Glob("../../../testdata/cases/*.graph")
	if err != nil || len(graphs) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, graph := range graphs {
		stem := strings.TrimSuffix(graph, ".graph")
		t.Run(filepath.Base(stem), func(t *testing.T) {
			g := load(t, 0, readLines(t, graph)...)
			expected := readLines(t, stem+".jsonl")
			checkSummary(t, g.Summary(), expected[0])
			var got, want []model.Record
			for i, line := range readLines(t, stem+".ops") {
				for _, r := range apply(t, g, parseOp(t, line)) {
					if r.Kind == model.RecordChange {
						r.Op = i + 1
					}
					for _, e := range r.Edges { // the cases give no numbers
						r.In, r.Edges = append(r.In, e.Name), nil
					}
					got = append(got, r)
				}
			}
			for _, line := range expected[1 : len(expected)-1] {
				want = append(want, parseRecord(t, line))
			}
			if diff := Diff(got, want); diff != "" {
				t.Error(diff)
			}
			checkSummary(t, g.Summary(), expected[len(expected)-1])
		})
	}
}
