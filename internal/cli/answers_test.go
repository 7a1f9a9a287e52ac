package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestCases(t *testing.T) {
	graphs, err := filepath.Glob("../../testdata/cases/*.graph")
	if err != nil || len(graphs) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, graph := range graphs {
		stem := strings.TrimSuffix(graph, ".graph")
		for _, size := range []string{"", "--cluster-size=2", "--cluster-size=3", "--cluster-size=8"} {
			for _, batch := range []string{"", "--batch=1", "--batch=7"} {
				t.Run(filepath.Base(stem)+size+batch, func(t *testing.T) {
					t.Parallel()
					args := append(strings.Fields("run --json "+size+" "+batch), graph, "--ops", stem+".ops")
					checkRecords(t, output(t, "", args...), readFile(t, stem+".jsonl"))
				})
			}
		}
	}
}

// publicFile finds a file of the public data, which is kept beside the repository.
func publicFile(t *testing.T, name string) string {
	t.Helper()
	const folder = "../../../shared/data"
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("the public data is not at %s", folder)
	}
	return filepath.Join(folder, name)
}

func TestRoadNetworks(t *testing.T) {
	sweep := strings.Fields("sweep --weight length --end-weight free_flow_time --to 1 --json")
	for _, name := range []string{"Anaheim", "ChicagoSketch", "ChicagoRegional"} {
		for _, batch := range []string{"", "--batch=1"} {
			t.Run(name+batch, func(t *testing.T) {
				t.Parallel()
				args := slices.Concat(sweep, strings.Fields(batch), []string{publicFile(t, name+"_net.tntp")})
				checkRecords(t, output(t, "", args...), readFile(t, publicFile(t, "expected/"+name+"_sweep.jsonl")))
			})
		}
	}
}

func TestTextbookGraphs(t *testing.T) {
	for name, weight := range map[string]string{"tinyEWG.txt": "1.81", "mediumEWG.txt": "10.46351"} {
		got := lines(output(t, "", "forest", publicFile(t, name)))
		if end, want := got[len(got)-1], "End at t = 0: 0 swaps, 1 component, weight "+weight+"\n"; end != want {
			t.Errorf("%s: got %q, want %q", name, end, want)
		}
	}
}

func TestPrintedTimeIncludesItsSwap(t *testing.T) {
	sweep := lines(output(t, "", "sweep", islands))
	for i, swap := range sweep[1 : len(sweep)-1] {
		to, _, _ := strings.Cut(strings.TrimPrefix(swap, "  t = "), ":")
		got := lines(output(t, "", "sweep", islands, "--to", to))
		if !slices.Equal(got[:len(got)-1], sweep[:i+2]) {
			t.Errorf("--to %s gave %q", to, got)
		}
	}
}

func TestEndlessTimeIsSpeltAsInOperations(t *testing.T) {
	for _, inf := range []string{"inf", "+Inf", "Infinity"} {
		if got, want := output(t, "", "sweep", islands, "--to", inf), output(t, "advance "+inf, "run", islands); got != want {
			t.Errorf("--to %s gave\n%swant\n%s", inf, got, want)
		}
	}
}
