package printing

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func TestWeightsOfAForestLineUp(t *testing.T) {
	forest := kmst.Forest{T: 2, Edges: []kmst.Edge{{U: "a", V: "b", W: 1, Slope: 1}, {U: "Århus", V: "c d", Key: "2", W: -0.5}}}
	const want = `Forest at t = 2: 2 edges
  a – b                  3
  Århus – "c d" (key 2)  -0.5
`
	if got := string(appendForestText(nil, forest)); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestLongForestIsListedInOrder(t *testing.T) {
	const count = 20_000
	var forest kmst.Forest
	for i := range count {
		forest.Edges = append(forest.Edges, kmst.Edge{U: "a", V: fmt.Sprint(i), W: float64(i)})
	}
	forest.Edges[count-1].U = strings.Repeat("x", 2*widestEdge)

	lines := strings.Split(string(appendForestText(nil, forest)), "\n")[1:]
	var record struct {
		Edges   [][2]string
		Weights []float64
	}
	if err := json.Unmarshal(AppendForestJSON(nil, forest), &record); err != nil || len(record.Edges) != count || len(record.Weights) != count || len(lines) != count+1 {
		t.Fatalf("got %d lines of text, %d edges of JSON and %v", len(lines), len(record.Edges), err)
	}
	for i, e := range forest.Edges {
		if want := fmt.Sprintf("  %-*s  %d", widestEdge, e.U+" – "+e.V, i); lines[i] != want || record.Edges[i] != [2]string{e.U, e.V} {
			t.Fatalf("edge %d is %q and %q, want %q", i, lines[i], record.Edges[i], want)
		}
		if record.Weights[i] != e.W {
			t.Fatalf("edge %d weighs %v, want %v", i, record.Weights[i], e.W)
		}
	}
}

func TestJSONHasTheWeightsAtTheForestsTime(t *testing.T) {
	var out, said strings.Builder
	p := New(console.Console{Out: &out, Err: &said}, true)
	edges := []kmst.Edge{{U: "a", V: "b", W: 1, Slope: 0.25}, {U: "b", V: "c", Slope: 1e308}, {U: "c", V: "d", Slope: -1e308}}
	if err := errors.Join(p.Record(kmst.Forest{T: 2, Edges: edges}), p.Record(kmst.Forest{}), p.Flush()); err != nil {
		t.Fatal(err)
	}
	const want = `{"type":"forest","t":2,"edges":[["a","b"],["b","c"],["c","d"]],"weights":[1.5,null,null]}
{"type":"forest","t":0,"edges":[],"weights":[]}
`
	if out.String() != want || !strings.Contains(said.String(), "beyond the range of float64") {
		t.Errorf("got\n%sand %q, want\n%sand a warning", &out, &said, want)
	}
}
