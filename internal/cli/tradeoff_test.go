package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// Every corner must be a published point, and no published point may lie below the curve.
func TestTradeoffIsTheHullOfThePublishedFronts(t *testing.T) {
	for name, count := range map[string]int{"data50corr-0.8seed22287.txt": 163, "data50corr0.0seed24077.txt": 123} {
		published := map[[2]int]bool{}
		for _, line := range lines(readFile(t, publicFile(t, "ND"+name)))[1:] {
			var p [2]int
			if _, err := fmt.Sscan(line, &p[0], &p[1]); err == nil {
				published[p] = true
			}
		}
		corners := lines(output(t, "", "tradeoff", publicFile(t, name), "--json"))
		if len(corners) != count {
			t.Fatalf("%s has %d corners, want %d", name, len(corners), count)
		}
		var a, b [2]int
		for i, line := range corners {
			if _, err := fmt.Sscanf(line, `{"type":"corner","cost1":%d,"cost2":%d}`, &b[0], &b[1]); err != nil || !published[b] || b[0] <= a[0] {
				t.Fatalf("%s: %s is not the next published point: %v", name, line, err)
			}
			for p := range published {
				if i > 0 && (b[0]-a[0])*(p[1]-a[1]) < (b[1]-a[1])*(p[0]-a[0]) {
					t.Fatalf("%s: %v is below the line from %v to %v", name, p, a, b)
				}
			}
			a = b
		}
	}
}

func TestTradeoffChoices(t *testing.T) {
	const graph = "a b 1 9\na b 5 3\na b 10 1\n"
	for flags, want := range map[string]string{
		"":                  "First cost 1, second cost 9\nFirst cost 5, second cost 3\nFirst cost 10, second cost 1\n",
		"--budget 6":        "First cost 5, second cost 3; no forest within the budget has a first cost better than 3\n  a – b (key 2)  5  3\n",
		"--budget 3":        "First cost 5, second cost 3; no forest within the budget is better\n  a – b (key 2)  5  3\n",
		"--ratio --maximum": "First cost 10, second cost 1, ratio 10\n  a – b (key 3)  10  1\n",
		"--budget 6 --json": `{"type":"corner","cost1":5,"cost2":3,"bound":3}` + "\n" + `{"type":"forest","t":0,"edges":[["a","b","2"]],"weights":[5]}` + "\n",
	} {
		if got := output(t, graph, append([]string{"tradeoff", "-"}, strings.Fields(flags)...)...); got != want {
			t.Errorf("%s: got\n%swant\n%s", flags, got, want)
		}
	}
	if r := invoke(t, graph, "tradeoff", "-", "--budget", "0"); r.status != console.ExitFailure || !strings.Contains(r.err, "the best second cost is 1") {
		t.Errorf("got %+v", r)
	}
}

func TestTradeoffWarnsOfAMissingSecondCost(t *testing.T) {
	for graph, warns := range map[string]bool{
		"from,to,cost,latency\na,b,1,5\n": true,
		"a b 1\n":                         true,
		"a b 1 5\nb c 1 -5\n":             false,
		"a b 1 5\na b 2 0\n":              false,
	} {
		if r := invoke(t, graph, "tradeoff", "-"); r.status != 0 || strings.Contains(r.err, "choose their column with --slope") != warns {
			t.Errorf("%q: got %+v", graph, r)
		}
	}
}

func TestMaximum(t *testing.T) {
	for command, want := range map[string]string{
		"forest":      "weight 14",
		"sweep":       "t = 1: a – b replaces b – c, weight 14",
		"sensitivity": "in   b – c (2) can fall by 1; then a – b (1) replaces it",
		"whatif":      "b – c (2) leaves, a – b (3) enters; weight 15",
	} {
		if got := output(t, "a b 3", command, tempFile(t, kite), "--maximum"); !strings.Contains(got, want) {
			t.Errorf("%s: got\n%swant %q", command, got, want)
		}
	}
}
