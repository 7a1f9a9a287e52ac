package cli

import (
	"flag"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata")

func TestGoldenText(t *testing.T) {
	for name, args := range map[string][]string{
		"forest": {"forest", islands, "--at", "10"},
		"sweep":  {"sweep", islands, "--to", "20", "--forest"},
		"run":    {"run", islands, "--ops", islandsOps},
		"quiet":  {"run", islands, "--ops", islandsOps, "--quiet", "--from", "1"},
		"rare":   {"run", "--ops", "testdata/rare.ops"},
	} {
		t.Run(name, func(t *testing.T) {
			got, path := output(t, "", args...), "testdata/"+name+".golden"
			if *update {
				if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			if want := readFile(t, path); got != want {
				t.Errorf("got\n%swant\n%s", got, want)
			}
		})
	}
}

func TestNamesSurviveJSON(t *testing.T) {
	got := lines(output(t, `add "say \"a\\b\"" "Zürich\t<&>" 1 key="\u001b 🚢"`, "run", "--json"))
	if in, want := decode[record](t, got[1]).In, [][]string{{`say "a\b"`, "Zürich\t<&>", "\x1b 🚢"}}; !reflect.DeepEqual(in, want) {
		t.Errorf("got %q, want %q", in, want)
	}
}

func TestTotalBeyondFloat64(t *testing.T) {
	r := invoke(t, "add a b 1e308\nadd b c 1e308\nweight\nset a b -1e308\n", "run", "--json")
	checkRecords(t, r.out, `{"type":"start","t":0,"vertices":0,"edges":0,"components":0,"weight":0}
{"type":"change","line":1,"t":0,"out":[],"in":[["a","b"]],"weight":1e308}
{"type":"change","line":2,"t":0,"out":[],"in":[["b","c"]],"weight":null}
{"type":"weight","t":0,"weight":null,"slope":0,"components":1}
{"type":"end","t":0,"swaps":0,"components":1,"weight":0}
`)
	if r.status != console.ExitDone || len(lines(r.err)) != 1 || !strings.HasPrefix(r.err, "warning: ") || strings.Count(r.out, `"weight":null`) != 2 {
		t.Errorf("got %+v, want two nulls and one warning", r)
	}
}

func TestStats(t *testing.T) {
	r := invoke(t, "", "sweep", islands, "--cluster-size", "4", "--batch", "1", "--stats")
	if r.status != console.ExitDone || r.out != output(t, "", "sweep", islands) || len(lines(r.err)) != 1 {
		t.Fatalf("got %+v, want the usual output and one line on standard error", r)
	}
	stats := decode[map[string]float64](t, r.err)
	for _, field := range strings.Fields(`windows clusters cluster_size largest_cluster kernel_budget largest_kernel messages
		intra_cluster_swaps dual_cluster_swaps inter_cluster_swaps load_seconds run_seconds`) {
		if value, ok := stats[field]; !ok || value < 0 {
			t.Errorf("%s is missing or negative in %s", field, r.err)
		}
	}
	const swaps = 5
	for claim, holds := range map[string]bool{
		"a window a swap":    stats["windows"] >= swaps,
		"clusters are small": stats["clusters"] > 1 && stats["cluster_size"] == 4 && stats["largest_cluster"] > 0 && stats["largest_cluster"] <= 4,
		"the kernel fits":    stats["largest_kernel"] > 0 && stats["largest_kernel"] <= stats["kernel_budget"],
		"clusters are asked": stats["messages"] > 0,
		"the kinds add up":   stats["intra_cluster_swaps"]+stats["dual_cluster_swaps"]+stats["inter_cluster_swaps"] == swaps,
	} {
		if !holds {
			t.Errorf("%q is false of %s", claim, r.err)
		}
	}
}
