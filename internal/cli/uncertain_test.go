package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/probes"
)

// gadget needs both of its probes: a–c weighs 6 and then b–c 4, or b–c 6 and then a–c 8.
const (
	gadget       = "a b 1 1\nb c 3 7\na c 5 9\n"
	gadgetProbes = `{"type":"probe","edge":["a","c"],"weight":6}` + "\n" + `{"type":"probe","edge":["b","c"],"weight":4}` + "\n"
	gadgetForest = `{"type":"forest","t":0,"edges":[["a","b"],["b","c"]],"weights":[1,4]}` + "\n"
)

func (r result) expect(t *testing.T, status int, out string, messages ...string) {
	t.Helper()
	if r.status != status || r.out != out {
		t.Errorf("got status %d and\n%s%swant %d and\n%s", r.status, r.out, r.err, status, out)
	}
	for _, message := range messages {
		if !strings.Contains(r.err, message) {
			t.Errorf("the messages lack %q:\n%s", message, r.err)
		}
	}
}

func TestUncertainFromTheFile(t *testing.T) {
	const graph = "a b 1 1\nb c 3 7 4\na c 5 9 6\n"
	invoke(t, graph, "uncertain", "-", "--json", "--optimum").
		expect(t, console.ExitDone, gadgetProbes+gadgetForest+`{"type":"end","probes":2,"reused":0,"weight":5,"optimum":1}`+"\n")
	invoke(t, graph, "uncertain", "-", "--quiet").expect(t, console.ExitDone, "Forest: 2 edges, weight 5\n  a – b\n  b – c\nProved with 2 probes\n")
}

func TestUncertainTotalIsGivenOnlyWhereKnown(t *testing.T) {
	for _, c := range []struct{ graph, flags, weights, total string }{
		{"a b 1 1\nb c 3 7\n", "", "[1,null]", "null"},
		{"a b 1 1\nb c 3 7 4.5\n", "", "[1,4.5]", "5.5"},
		{"a b 5 5\nb a 1 2 1.5\n", "", "[1.5]", "1.5"},
		{"a b 1e16 1e16\nb c 1 1\nc d -1e16 -1e16\n", "", "[10000000000000000,1,-10000000000000000]", "1"},
		{"p 0 0 0\nq 3 3 2 3 4\n", "--points", "[5]", "5"},
		{"p 0 0 0 0\nq 0 0 1e200 0\n", "--points", "[1e+200]", "1e+200"},
	} {
		type weighed struct{ Weights, Weight json.RawMessage }
		records := lines(output(t, c.graph, strings.Fields("uncertain - --quiet --json "+c.flags)...))
		forest, end := decode[weighed](t, records[0]), decode[weighed](t, records[1])
		if string(forest.Weights) != c.weights || string(end.Weight) != c.total {
			t.Errorf("%q has the weights %s and the total %s, want %s and %s", c.graph, forest.Weights, end.Weight, c.weights, c.total)
		}
	}
}

func TestUncertainPageShowsRealOutput(t *testing.T) {
	page := readFile(t, "../../docs/uncertain.md")
	t.Chdir("../..")
	for _, line := range []string{"uncertain examples/survey.txt --optimum", "uncertain examples/buoys.csv --points --json"} {
		if shown := "$ kmst " + line + "\n" + output(t, "", strings.Fields(line)...); !strings.Contains(page, shown) {
			t.Errorf("the page lacks\n%s", shown)
		}
	}
}

func TestUncertainPoints(t *testing.T) {
	const overlapping, note = "p 0 0 0 2\nq 1 0 0 2\n", "The areas of p and q overlap: the forest is right, but the bound on probes does not apply."
	invoke(t, overlapping, "uncertain", "-", "--points").expect(t, console.ExitDone, "Forest: 1 edge, 1 of unknown weight\n  p – q\nProved with 0 probes\n"+note+"\n")
	invoke(t, overlapping, "uncertain", "-", "--points", "--json").expect(t, console.ExitDone, `{"type":"forest","t":0,"edges":[["p","q"]],"weights":[null]}
{"type":"end","probes":0,"reused":0,"weight":null,"guaranteed":false,"overlap":["p","q"],"note":"`+note+"\"}\n")

	cities := tempFile(t, "NAME: t\nNODE_COORD_SECTION\n1 0 0\n2 10 0\n3 5 20\nEOF\n")
	invoke(t, "0 0.5\n5 20\n10 0\n", "uncertain", cities, "--radius", "1").expect(t, console.ExitFailure, "", "stdin:1: the probe of 2:", "not inside")
	invoke(t, "10 0.5\n5 20\n0 0\n", "uncertain", cities, "--radius", "1", "--quiet").
		expect(t, console.ExitDone, "Forest: 2 edges, weight 30.1433143364\n  1 – 2\n  2 – 3\nProved with 3 probes\n", "Position of 2, within 1 of 10 0?\n")
}

func TestUncertainRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		graph, flags string
		status       int
		message      string
	}{
		{gadget + "x y 1 2 2\n", "", console.ExitFailure, `stdin:4: the weight of "x" "y" is given as 2`},
		{"p 0 0 1 0 1\n", "--points", console.ExitFailure, `stdin:1: the position of "p"`},
		{gadget, "--optimum", console.ExitFailure, "stdin:2: --optimum needs every true weight"},
		{"NODE_COORD_SECTION\n1 0 0\n", "--points", console.ExitFailure, "give --radius"},
		{"p 0 0 1\n", "--radius 1", console.ExitFailure, "--radius is for TSPLIB"},
		{gadget, "--probe ./absent", console.ExitFailure, `the probe of "a" "c": ./absent: `},
		{gadget, "", console.ExitUsage, "cannot both come from standard input"},
		{"", "--points --optimum", console.ExitUsage, "--optimum is for edge intervals"},
		{"", "--radius -1", console.ExitUsage, "negative"},
		{"", "--probe-timeout 1s", console.ExitUsage, "needs --probe"},
		{"", "--probe 'x", console.ExitUsage, "a quote is not closed"},
		{"", "--probe ''", console.ExitUsage, "names no program"},
	} {
		invoke(t, c.graph, strings.Fields("uncertain - "+c.flags)...).expect(t, c.status, "", c.message)
	}
	if left, err := os.ReadDir("."); err != nil || len(left) > 0 {
		t.Errorf("runs without an answer left %v: %v", left, err)
	}
}

func TestUncertainResumes(t *testing.T) {
	graph := tempFile(t, gadget)
	journal, first := graph+".probes", lines(gadgetProbes)[0]
	for answers, cause := range map[string]string{
		"6\n":      `the probe of "b" "c": standard input ended`,
		"6\n7\n":   `stdin:2: the probe of b – c: the weight of "b" "c" is given as 7`,
		"6\n\n4\n": `stdin:2: the probe of b – c: the answer is ""`,
	} {
		invoke(t, answers, "uncertain", graph, "--json").expect(t, console.ExitFailure, first, cause, "1 answer is kept in "+journal+"; the same command resumes")
		invoke(t, "4\n", "uncertain", graph, "--json").
			expect(t, console.ExitDone, gadgetProbes+gadgetForest+`{"type":"end","probes":2,"reused":1,"weight":5}`+"\n", "Resuming with 1 saved answer")
		if isFile(journal) {
			t.Fatal("the journal outlived a run that succeeded")
		}
	}
}

func TestNamedJournal(t *testing.T) {
	graph, journal := tempFile(t, gadget), tempFile(t, probes.JournalHeader+"edge c a 6\nedge b c 6")
	for _, c := range [][2]string{{"4\n", "1"}, {"", "2"}} {
		invoke(t, c[0], "uncertain", graph, "--json", "--journal", journal).
			expect(t, console.ExitDone, gadgetProbes+gadgetForest+`{"type":"end","probes":2,"reused":`+c[1]+`,"weight":5}`+"\n")
		if got := readFile(t, journal); got != probes.JournalHeader+"edge c a 6\nedge b c 4\n" {
			t.Errorf("the journal is %q", got)
		}
	}
}

func TestUnfitJournals(t *testing.T) {
	graph := tempFile(t, gadget)
	for text, message := range map[string]string{
		"notes":                                           ":1: this is not a journal",
		probes.JournalHeader + "edge a\n":                 ":2: the form is",
		probes.JournalHeader + "edge a c 9\n":             ":2: this saved answer does not fit the graph: the weight",
		probes.JournalHeader + "edge a c 2 6\n":           ":2: this saved answer does not fit the graph: a – c (key 2) is not in it",
		probes.JournalHeader + "edge a c 6\nedge a c 7\n": ":3: this saved answer does not fit the graph: an earlier line",
	} {
		journal := tempFile(t, text)
		checkFailure(t, invoke(t, "6\n4\n", "uncertain", graph, "--journal", journal), "", journal, message)
		if got := readFile(t, journal); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
	// One line of messages shows that nothing was asked.
	for _, journal := range []string{t.TempDir(), filepath.Join(t.TempDir(), "absent", "journal")} {
		checkFailure(t, invoke(t, "6\n4\n", "uncertain", graph, "--journal", journal), "", journal, "cannot keep answers here")
	}
}
