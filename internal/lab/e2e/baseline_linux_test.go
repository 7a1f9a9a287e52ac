package e2e

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// baseline builds yardstick, the program of simple methods, which also writes the graphs that they are compared on.
func (b bench) baseline() string {
	path := filepath.Join(b.TempDir(), "yardstick")
	b.output("go", "build", "-o", path, "../yardstick")
	return path
}

// baselineGraphs have a million edges each.
var baselineGraphs = []struct{ name, shape, vertices string }{
	{"random", "random", "250000"}, {"grid", "grid", "500000"}, {"dense", "random", "2000"}, {"chain", "chain", "250000"},
}

// figures are fields of the last record of either program.
type figures struct {
	Swaps   int
	Seconds float64
}

func (b bench) figures(words ...string) (f figures) {
	text, err := os.ReadFile(b.output(words...))
	b.must(err)
	b.must(json.Unmarshal(text[strings.LastIndexByte(string(text), '{'):], &f))
	return f
}

func (b bench) compare(ours, theirs cost) {
	b.ReportMetric(ours.seconds, "kmst-s")
	b.ReportMetric(theirs.seconds, "baseline-s")
	b.ReportMetric(theirs.seconds/ours.seconds, "ratio")
	b.ReportMetric(ours.megabytes, "kmst-MB")
	b.ReportMetric(theirs.megabytes, "baseline-MB")
}

// BenchmarkBaselineSweep compares with the quicker of two methods. Walking paths is left out on the chain,
// where it takes over ten times as long as the other.
func BenchmarkBaselineSweep(tb *testing.B) {
	baseline := bench{B: tb}.baseline()
	for _, g := range baselineGraphs {
		tb.Run(g.name, func(tb *testing.B) {
			b := bench{B: tb}
			graph := b.output(baseline, "graph", g.shape, g.vertices, "1000000", "1")
			commands := [][]string{sweepOf(graph, "1", "--json"), {baseline, "window", graph, "1"}}
			if got, want := b.figures(commands[0]...).Swaps, b.figures(commands[1]...).Swaps; got != want {
				b.Fatalf("got %d swaps, and the baseline %d", got, want)
			}
			if g.name != "chain" {
				commands = append(commands, []string{baseline, "walk", graph, "1"})
			}
			costs := b.sideBySide(commands...)
			b.compare(costs[0], slices.MinFunc(costs[1:], func(x, y cost) int { return cmp.Compare(x.seconds, y.seconds) }))
		})
	}
}

// BenchmarkBaselineUpdates runs 300,000 updates with a query after each, and then the same with the clock moving.
func BenchmarkBaselineUpdates(tb *testing.B) {
	baseline := bench{B: tb}.baseline()
	for _, g := range baselineGraphs[:2] {
		tb.Run(g.name, func(tb *testing.B) {
			b := bench{B: tb}
			graph := b.output(baseline, "graph", g.shape, g.vertices, "1000000", "1")
			still, moving := b.output(baseline, "ops", graph, "300000", "1"), b.output(baseline, "ops", graph, "300000", "1", "0.000001")
			costs := b.sideBySide(runOf(graph, still), []string{baseline, "update", graph, still}, runOf(graph, moving))
			b.compare(costs[0], costs[1])
			b.ReportMetric(costs[2].seconds, "moving-s")
			b.ReportMetric(costs[2].seconds/costs[0].seconds, "moving-ratio")
		})
	}
}

// BenchmarkBaselineForest compares one run of Kruskal's algorithm with listing the forest, with saving
// it, and with adding its graph's edges one by one to an empty graph, with a query after each.
func BenchmarkBaselineForest(tb *testing.B) {
	b := bench{B: tb}
	baseline := b.baseline()
	graph := b.output(baseline, "graph", "random", "250000", "1000000", "1")
	costs := b.sideBySide(
		[]string{"kmst", "forest", graph},
		[]string{baseline, "kruskal", graph},
		[]string{"kmst", "forest", graph, "--output", filepath.Join(b.TempDir(), "forest.csv")},
		[]string{"kmst", "run", "--quiet", "--ops", b.rewrite(graph, func(line string) string { return "add " + line + "\nweight" })},
	)
	b.compare(costs[0], costs[1])
	b.ReportMetric(costs[2].seconds, "saving-s")
	b.ReportMetric(costs[3].seconds, "growth-s")
}

// BenchmarkBaselineOneAtATime compares the mean update and swap of --batch 1 with one run of Kruskal's algorithm, loading aside.
func BenchmarkBaselineOneAtATime(tb *testing.B) {
	const updates = 10_000
	baseline := bench{B: tb}.baseline()
	for _, size := range []struct {
		edges int
		to    string
	}{{100_000, "0.1"}, {1_000_000, "0.01"}} {
		tb.Run(strconv.Itoa(size.edges), func(tb *testing.B) {
			b := bench{B: tb}
			graph := b.output(baseline, "graph", "random", strconv.Itoa(size.edges/4), strconv.Itoa(size.edges), "1")
			ops, swaps := b.output(baseline, "ops", graph, strconv.Itoa(updates), "1"), b.figures(sweepOf(graph, size.to, "--json")...).Swaps
			costs := b.sideBySide(runOf(graph, os.DevNull, "--batch", "1"), runOf(graph, ops, "--batch", "1"), sweepOf(graph, size.to, "--batch", "1"))
			var kruskal []float64
			for range b.N {
				kruskal = append(kruskal, b.figures(baseline, "kruskal", graph).Seconds)
			}
			b.ReportMetric(1000*median(kruskal), "kruskal-ms")
			for unit, each := range map[string]float64{
				"update": (costs[1].seconds - costs[0].seconds) / updates, "swap": (costs[2].seconds - costs[0].seconds) / float64(swaps),
			} {
				b.ReportMetric(1000*each, unit+"-ms")
				b.ReportMetric(median(kruskal)/each, unit+"-ratio")
			}
		})
	}
}
