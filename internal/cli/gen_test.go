package cli

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
)

// seeded returns the output of a generator, and checks that its seed decides it.
func seeded(t *testing.T, stdin, command string) string {
	t.Helper()
	generate := func(seed string) string { return output(t, stdin, strings.Fields(command+" --seed "+seed)...) }
	text := generate("7")
	if generate("7") != text || generate("8") == text {
		t.Errorf("the seed does not decide the output of %s", command)
	}
	return text
}

func TestGenFeedsRun(t *testing.T) {
	edges := map[string]int{"random": 144, "grid": 60, "chain": 144, "dense": 630, "hub": 144}
	for _, shape := range workload.Shapes() {
		t.Run(shape, func(t *testing.T) {
			graph := seeded(t, "", "gen "+shape+" --vertices 36")
			ops := seeded(t, graph, "gen updates - --count 64 --step 0.015625 --query")
			got := output(t, ops, "run", tempFile(t, graph), "--json")
			records := lines(got)
			if start := decode[record](t, records[0]); start.Vertices != 36 || start.Edges.count != edges[shape] {
				t.Errorf("got %swant 36 vertices and %d edges", records[0], edges[shape])
			}
			end, answers := decode[record](t, records[len(records)-1]), strings.Count(got, `"type":"weight"`)
			if *end.T != 1 || *end.Swaps == 0 || answers != 64 {
				t.Errorf("got %d answers and %swant 64, and swaps up to t = 1", answers, records[len(records)-1])
			}
		})
	}
}

func TestGenUpdatesWritesAwkwardNames(t *testing.T) {
	graph := tempFile(t, "from,to,weight\nNew York,#1,1\nNew York,#1,2\nkey=k,\"say \"\"a\"\"\",3\n%,key=2,4\n")
	ops := output(t, "", "gen", "updates", graph, "--count", "200")
	for _, form := range []string{"add ", "set ", "del ", " key=2\n", `"New York"`} {
		if !strings.Contains(ops, form) {
			t.Errorf("no %q among the updates", form)
		}
	}
	if r := invoke(t, ops, "run", graph); r.status != console.ExitDone {
		t.Errorf("status %d: %s", r.status, r.err)
	}
}

func TestGenUpdatesNeedsEdges(t *testing.T) {
	checkFailure(t, invoke(t, "# nothing\n", "gen", "updates", "-"), "", "stdin: ", "no edges")
}
