package cli

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func TestEveryCommandReadsEveryFormat(t *testing.T) {
	list, dimacs := tempFile(t, "1 2 5\n2 3 NaN\n2 3 4\n1 3 7\n"), tempFile(t, packed(t, "title\np sp 3 3\na 1 2 5\na 2 3 4\na 1 3 7\n"))
	for _, command := range []string{"forest", "sweep", "run", "tradeoff", "whatif", "sensitivity"} {
		skipping := invoke(t, "", command, list, "--skip-invalid")
		if got := invoke(t, "", command, dimacs, "--skip-lines", "1"); got.status != 0 || got.out != skipping.out || !strings.Contains(skipping.err, "skipped 1 invalid row") {
			t.Errorf("%s gives\n%sand for the list\n%s%s", command, got.out+got.err, skipping.out, skipping.err)
		}
		checkFailure(t, invoke(t, "", command, list, "--format", "mtx"), "", list+":1: ", "Matrix Market")
	}
}

func TestStreamKnowsTheGraph(t *testing.T) {
	const graph, want = "1 2 5\n2 3 6\n", `{"type":"start","t":0,"vertices":3,"edges":2,"components":1,"weight":11}
{"type":"change","line":4,"t":0,"out":[["2","3"]],"in":[],"weight":5}
{"type":"change","line":6,"t":0,"out":[],"in":[["3","2"]],"weight":6}
{"type":"end","t":0,"swaps":0,"components":1,"weight":6}
`
	ops := tempFile(t, "# 3 99\n1 2 1\n0 1 3\n0 3 2\n0 2 3\n1 3 2\n")
	for _, path := range []string{"-", tempFile(t, graph)} {
		r := invoke(t, graph, "run", path, "--ops", ops, "--json")
		checkRecords(t, r.out, want)
		if counts := "warning: " + ops + ": 1 insertion of an edge that was present and 2 deletions of edges that were absent left the graph as it was\n"; r.status != console.ExitDone || r.err != counts {
			t.Errorf("got status %d and %q", r.status, r.err)
		}
	}
}

func TestRandomWeightsAgreeBetweenGraphAndStream(t *testing.T) {
	weight := func(seed, stdin string, args ...string) float64 {
		return *decode[record](t, lastLine(output(t, stdin, append(args, "--json", "--random-weights", seed)...))).Weight
	}
	const graph, stream = "a b\nb c\nc a\n", "# 3 3\n1 a c\n1 c b\n1 b a\n"
	first := weight("7", graph, "forest", "-")
	if streamed, other := weight("7", stream, "run"), weight("8", stream, "run"); streamed != first || other == first {
		t.Errorf("the graph weighs %v, the stream %v, and with another seed %v", first, streamed, other)
	}
}

func TestBadRowOfAStream(t *testing.T) {
	const in = "1 a b 2\n1 b c x\n1 c d 3\n"
	stopped, skipped := invoke(t, in, "run", "--quiet", "--json"), invoke(t, in, "run", "--quiet", "--json", "--keep-going")
	checkFailure(t, stopped, strings.Join(lines(skipped.out)[:2], ""), "stdin:2: ", `"x" is not a number`)
	checkRecords(t, lastLine(skipped.out), `{"type":"end","t":0,"swaps":0,"components":2,"weight":5}`)
}

func TestMisusedReadingFlags(t *testing.T) {
	for args, want := range map[string]string{
		"forest g --format gdf":        "edgelist, csv",
		"forest g --encoding morse":    "unknown encoding",
		"forest g --random-weights -1": "whole number",
		"forest g --output f.png":      "--output-format",
		"forest g --output-format dot": "needs --output",
		"run --format konect":          "--ops-format",
		"run --ops-format csv":         "dyngraphlab",
	} {
		if r := invoke(t, "", strings.Fields(args)...); r.status != console.ExitUsage || !strings.Contains(r.err, want) {
			t.Errorf("%s: got status %d and %q, want %q", args, r.status, r.err, want)
		}
	}
}
