package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func reportPath(t *testing.T) string { return filepath.Join(t.TempDir(), "report.html") }

func TestReportLeavesTheOutputAlone(t *testing.T) {
	bad := tempFile(t, "advance 7\nweight\ndel Harbour Atlantis\nset Harbour Saltmarsh 99\nadvance 1\nforest\n")
	runs := [][]string{
		{"sweep", islands, "--forest"},
		{"sweep", islands, "--maximum", "--quiet", "--from", "-3", "--to", "9"},
		{"run", islands, "--ops", islandsOps, "--json"},
		{"run", islands, "--ops", islandsOps, "--quiet"},
		{"run", islands, "--ops", bad},
		{"run", islands, "--ops", bad, "--keep-going", "--engine", "kruskal"},
		{"tradeoff", islands, "--maximum"},
		{"tradeoff", islands, "--budget", "1"},
		{"tradeoff", islands, "--budget", "-100"},
		{"tradeoff", tempFile(t, "")},
	}
	graphs, err := filepath.Glob("../../testdata/cases/*-1.graph")
	must(t, err)
	for _, graph := range graphs {
		runs = append(runs, []string{"run", graph, "--ops", strings.TrimSuffix(graph, "graph") + "ops"}, []string{"tradeoff", graph})
	}
	for _, args := range runs {
		path := reportPath(t)
		if got, want := invoke(t, "", slices.Concat(args, []string{"--report", path})...), invoke(t, "", args...); got != want {
			t.Errorf("kmst %q gave\n%+v\nand without the report\n%+v", args, got, want)
		} else if !strings.HasSuffix(readFile(t, path), "</html>\n") {
			t.Errorf("kmst %q wrote part of a page", args)
		}
	}
}

func TestQuietChangesNoReport(t *testing.T) {
	loud, quiet := reportPath(t), reportPath(t)
	output(t, "", "run", islands, "--ops", islandsOps, "--report", loud)
	output(t, "", "run", islands, "--ops", islandsOps, "--report", quiet, "--quiet", "--batch", "1")
	if readFile(t, loud) != readFile(t, quiet) {
		t.Error("the reports differ")
	}
}

func TestReportIsRefusedBeforeTheWork(t *testing.T) {
	graph, ops, places, old := tempFile(t, "a b 1\n"), tempFile(t, "weight\n"), tempFile(t, "a 0 0\n"), tempFile(t, "old")
	link := filepath.Join(t.TempDir(), "link")
	must(t, os.Link(graph, link))
	for _, c := range []struct {
		args    []string
		status  int
		message string
	}{
		{[]string{"sweep", graph, "--report", link}, console.ExitUsage, "would replace an input"},
		{[]string{"tradeoff", graph, "--report", graph}, console.ExitUsage, "would replace an input"},
		{[]string{"run", graph, "--ops", ops, "--report", ops}, console.ExitUsage, "would replace an input"},
		{[]string{"sweep", graph, "--coordinates", places, "--report", places}, console.ExitUsage, "would replace an input"},
		{[]string{"sweep", graph, "--report", filepath.Join(t.TempDir(), "absent", "r.html")}, console.ExitFailure, "r.html: cannot write the report: "},
		{[]string{"sweep", graph, "--report", t.TempDir()}, console.ExitFailure, "is not a regular file"},
		{[]string{"sweep", graph, "--report", "-"}, console.ExitUsage, "must name a file"},
		{[]string{"sweep", graph, "--coordinates", places}, console.ExitUsage, "--coordinates needs --report"},
		{[]string{"tradeoff", graph, "--ratio", "--report", old}, console.ExitUsage, "--ratio need not be on it"},
		{[]string{"sweep", graph, "--report", old, "--coordinates", tempFile(t, "a 0 0\nb 1 x\n")}, console.ExitFailure, "input:2: Y: "},
		{[]string{"sweep", graph, "--report", old, "--coordinates", tempFile(t, "A 0 0\n")}, console.ExitFailure, "input: none of its names is a vertex"},
		{[]string{"sweep", tempFile(t, "a b 1\nb c NaN\n"), "--report", old}, console.ExitFailure, "input:2: "},
	} {
		if r := invoke(t, "", c.args...); r.status != c.status || r.out != "" || !strings.Contains(r.err, c.message) {
			t.Errorf("kmst %q gave %+v, want status %d and %q", c.args, r, c.status, c.message)
		}
	}
	for path, want := range map[string]string{graph: "a b 1\n", ops: "weight\n", places: "a 0 0\n", old: "old"} {
		beside, err := os.ReadDir(filepath.Dir(path))
		if got := readFile(t, path); got != want || err != nil || len(beside) != 1 {
			t.Errorf("a file of %q now has %q, and its directory %v, %v", want, got, beside, err)
		}
	}
}

func TestReportSparesStandardInput(t *testing.T) {
	graph := tempFile(t, "a b 1\n")
	file, err := os.Open(graph)
	must(t, err)
	defer file.Close()
	var said strings.Builder
	status := execute(t.Context(), []string{"sweep", "-", "--report", graph}, console.Console{In: file, Out: &said, Err: &said, Getenv: environment(nil).get, Shutdown: new(console.Shutdown)})
	if status != console.ExitUsage || readFile(t, graph) != "a b 1\n" {
		t.Errorf("status %d: %s", status, &said)
	}
}
