package cli

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// These are the five examples of the assignment that the command follows.
func TestWhatIfOnTheTextbookGraph(t *testing.T) {
	got := lines(output(t, "5 7 .25\n1 2 .40\n4 6 .39\n0 7 .42\n0 7 .20\n\n0 7 9\n", "whatif", publicFile(t, "tinyEWG.txt")))
	want := []string{
		"  line 1: no change; weight 1.78\n",
		"  line 2: no change; weight 1.81\n",
		"  line 3: 6 – 2 (0.4) leaves, 6 – 4 (0.39) enters; weight 1.8\n",
		"  line 4: 0 – 7 (0.16) leaves, 1 – 3 (0.29) enters; weight 1.94\n",
		"  line 5: no change; weight 1.85\n",
	}
	if len(got) != 14 || got[1] != "Forest at t = 0: 7 edges\n" || !slices.Equal(got[9:], want) {
		t.Errorf("got\n%s", strings.Join(got, ""))
	}
}

const kite = "a b 1 1\nb c 2\na c 4\nc del 8\nc c 0\n"

func TestWhatIfRecords(t *testing.T) {
	got := output(t, "a c 3\n# a comment\nc a 1\ndel a b\ndel c del\n\"del\" x 5 key=k\nset a b 0 9\n  \nnot read", "whatif", tempFile(t, kite), "--json", "--at", "0.5")
	want := `{"type":"change","line":1,"t":0.5,"out":[],"in":[],"weight":11.5,"out_weight":null,"in_weight":null}
{"type":"change","line":3,"t":0.5,"out":[["b","c"]],"in":[["a","c"]],"weight":10.5,"out_weight":2,"in_weight":1}
{"type":"change","line":4,"t":0.5,"out":[["a","b"]],"in":[["a","c"]],"weight":14,"out_weight":1.5,"in_weight":4}
{"type":"change","line":5,"t":0.5,"out":[["c","del"]],"in":[],"weight":3.5,"out_weight":8,"in_weight":null}
{"type":"change","line":6,"t":0.5,"out":[],"in":[["del","x","k"]],"weight":16.5,"out_weight":null,"in_weight":5}
{"type":"change","line":7,"t":0.5,"out":[["a","b"]],"in":[["a","c"]],"weight":14,"out_weight":1.5,"in_weight":4}
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestWhatIfBadLines(t *testing.T) {
	graph := tempFile(t, kite)
	for line, cause := range map[string]string{"a b": "too few fields", "del a x": "no such edge", "a b NaN": "NaN", "add a b 1": "already exists"} {
		input := "a b 1\n" + line + "\na b 1\n"
		for flag, answers := range map[string]int{"--json": 1, "--keep-going": 2} {
			r := invoke(t, input, "whatif", graph, "--json", flag)
			if r.status != console.ExitFailure || len(lines(r.out)) != answers || !strings.Contains(r.err, ":2: ") || !strings.Contains(r.err, cause) {
				t.Errorf("%q with %s: got %+v", line, flag, r)
			}
		}
	}
}

func TestWhatIfShowsOnlyASmallForest(t *testing.T) {
	for edges, shown := range map[string]bool{"49": true, "50": false} {
		graph := tempFile(t, output(t, "", "gen", "random", "--vertices", "20", "--edges", edges))
		if got := output(t, "", "whatif", graph); strings.Contains(got, "Forest at") != shown {
			t.Errorf("with %s edges: %s", edges, got)
		}
		if got := output(t, "", "whatif", graph, "--forest", "--json"); !strings.HasPrefix(got, `{"type":"forest"`) {
			t.Errorf("with %s edges and --forest: %s", edges, got)
		}
	}
}

func TestSensitivity(t *testing.T) {
	got := output(t, kite, "sensitivity", "-", "--at", "2")
	want := `Start at t = 2: 4 vertices, 5 edges, 1 component, weight 13
  in   a – b (3) can rise by 1; then a – c (4) replaces it
  in   b – c (2) can rise by 2; then a – c (4) replaces it
  out  a – c (4) can fall by 1; then it replaces a – b (3)
  in   c – del (8) is a bridge, and stays at any weight
  out  c – c (0) is a loop, and never enters
End at t = 2: 0 swaps, 1 component, weight 13
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	records := lines(output(t, kite, "sensitivity", "-", "--json"))
	if want := []string{
		`{"type":"sensitivity","edge":["a","c"],"weight":4,"in_forest":false,"bridge":false,"limit":2,"margin":2,"swap":["b","c"]}` + "\n",
		`{"type":"sensitivity","edge":["c","del"],"weight":8,"in_forest":true,"bridge":true,"limit":null,"margin":null,"swap":null}` + "\n",
	}; !slices.Equal(records[3:5], want) {
		t.Errorf("got %q", records)
	}
}

var otherEngines = []string{"kruskal", "filter-kruskal", "sqrt", "pipeline", "pipeline --roots 1", "pipeline --roots log"}

// Each case is run without its moves of the clock.
func TestEnginesGiveTheSameOutput(t *testing.T) {
	graphs, _ := filepath.Glob("../../testdata/cases/*.graph")
	runs := map[string]string{
		tempFile(t, output(t, "", "gen", "radios", "--vertices", "40")): output(t, "", "gen", "radios", "--vertices", "40", "--moves", "40", "--query"),
	}
	for _, graph := range graphs {
		runs[graph] = strings.Join(slices.DeleteFunc(lines(readFile(t, strings.TrimSuffix(graph, "graph")+"ops")), func(line string) bool {
			return strings.HasPrefix(line, "advance") || strings.HasPrefix(line, "next")
		}), "")
	}
	if len(runs) < 20 || !strings.Contains(strings.Join(graphs, " "), "delete-keeps-order") {
		t.Fatalf("the cases are %v", graphs)
	}
	for graph, ops := range runs {
		for _, flags := range []string{"--json", "--quiet --from 0.5"} {
			run := append([]string{"run", graph}, strings.Fields(flags)...)
			want := invoke(t, ops, run...)
			for _, engine := range otherEngines {
				if got := invoke(t, ops, slices.Concat(run, strings.Fields("--engine "+engine))...); got != want || got.status != console.ExitDone {
					t.Errorf("%s with %s and %s: got %+v, want %+v", graph, engine, flags, got, want)
				}
			}
		}
	}
}

func TestOtherEnginesRefuseTime(t *testing.T) {
	for _, op := range []string{"advance 1", "next"} {
		if r := invoke(t, "weight\n"+op, "run", islands, "--engine", "sqrt"); r.status != console.ExitFailure || !strings.Contains(r.err, ":2: the engine sqrt works at one fixed time") {
			t.Errorf("%s: got %+v", op, r)
		}
	}
}
