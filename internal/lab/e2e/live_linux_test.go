package e2e

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst"
)

// open loads a graph through the Go API.
func (b bench) open(path string, opts kmst.Options) *kmst.Graph {
	file, err := os.Open(path)
	b.must(err)
	defer file.Close()
	g, err := kmst.Open(b.Context(), kmst.FromReader(file, path, kmst.ReadOptions{}), opts)
	b.must(err)
	return g
}

// readCalls groups the operations that the baseline's program writes into calls, each of which ends with a query.
func (b bench) readCalls(path string) (calls [][]kmst.Op) {
	text, err := os.ReadFile(path)
	b.must(err)
	var call []kmst.Op
	for line := range strings.Lines(string(text)) {
		words := strings.Fields(line)
		number := func(i int) float64 {
			x, err := strconv.ParseFloat(words[i], 64)
			b.must(err)
			return x
		}
		switch words[0] {
		case "add", "set":
			call = append(call, kmst.Set(kmst.Edge{U: words[1], V: words[2], W: number(3), Slope: number(4)}))
		case "del":
			call = append(call, kmst.Delete(kmst.Name{U: words[1], V: words[2]}))
		case "advance":
			call = append(call, kmst.AdvanceTo(number(1)))
		case "weight":
			calls, call = append(calls, append(call, kmst.AskTotal())), nil
		}
	}
	return calls
}

// waits has the microseconds that some calls took: their mean, their 99th percentile and the longest, in each run.
type waits struct{ mean, p99, longest []float64 }

// measure runs so many calls on a graph that it loads afresh.
func (w *waits) measure(b bench, graph string, opts kmst.Options, calls int, call func(g *kmst.Graph, i int)) {
	time.Sleep(rest)
	g := b.open(graph, opts)
	defer g.Close()
	each, start := make([]float64, calls), time.Now()
	for i := range each {
		sent := time.Now()
		call(g, i)
		each[i] = 1e6 * time.Since(sent).Seconds()
	}
	w.mean = append(w.mean, 1e6*time.Since(start).Seconds()/float64(calls))
	slices.Sort(each)
	w.p99, w.longest = append(w.p99, each[calls*99/100]), append(w.longest, each[calls-1])
}

func (w *waits) report(b bench, name string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(w.mean), name+"-µs")
	b.ReportMetric(median(w.p99), name+"-p99-µs")
	b.ReportMetric(median(w.longest)/1000, name+"-longest-ms")
}

func (b bench) applying(calls [][]kmst.Op) func(*kmst.Graph, int) {
	return func(g *kmst.Graph, i int) {
		_, err := g.Apply(b.Context(), calls[i%len(calls)]...)
		b.must(err)
	}
}

// BenchmarkLiveUpdates waits for the answer to each update before it sends the next. Loading is left out.
func BenchmarkLiveUpdates(tb *testing.B) {
	const updates = 50_000
	baseline := bench{B: tb}.baseline()
	for _, g := range baselineGraphs {
		if g.name == "dense" {
			continue
		}
		tb.Run(g.name, func(tb *testing.B) {
			b := bench{B: tb}
			graph := b.output(baseline, "graph", g.shape, g.vertices, "1000000", "1")
			stillOps := b.output(baseline, "ops", graph, strconv.Itoa(updates), "1")
			movingOps := b.output(baseline, "ops", graph, strconv.Itoa(updates), "1", "0.000001")
			var still, moving waits
			var theirs []float64
			for b.Loop() {
				still.measure(b, graph, kmst.Options{}, updates, b.applying(b.readCalls(stillOps)))
				moving.measure(b, graph, kmst.Options{}, updates, b.applying(b.readCalls(movingOps)))
				theirs = append(theirs, 1e6*b.figures(baseline, "update", graph, stillOps).Seconds/updates)
			}
			still.report(b, "still")
			moving.report(b, "moving")
			b.ReportMetric(median(theirs), "baseline-µs")
		})
	}
}

// BenchmarkLiveSwaps asks for the next swap and advances to it, again and again.
func BenchmarkLiveSwaps(tb *testing.B) {
	b := bench{B: tb}
	graph := b.output(b.baseline(), "graph", "random", "250000", "1000000", "1")
	var swaps waits
	for b.Loop() {
		swaps.measure(b, graph, kmst.Options{}, 50_000, func(g *kmst.Graph, _ int) {
			next, err := g.Next(b.Context())
			b.must(err)
			_, err = g.Apply(b.Context(), kmst.AdvanceTo(next.T))
			b.must(err)
		})
	}
	swaps.report(b, "swap")
}

// BenchmarkLiveCliffs deletes and restores the edges that are worst for an open window, and compares that with committing each call.
func BenchmarkLiveCliffs(tb *testing.B) {
	top := bench{B: tb}
	chain := top.output(top.baseline(), "graph", "chain", "250000", "1000000", "1")
	reweighed := func(weigh func(u, v int) string) string {
		return top.rewrite(chain, func(line string) string {
			var u, v int
			_, err := fmt.Sscan(line, &u, &v)
			top.must(err)
			return fmt.Sprint(u, " ", v, " ", weigh(u, v))
		})
	}
	flicker := func(edges ...kmst.Edge) (calls [][]kmst.Op) {
		for _, e := range edges {
			calls = append(calls, []kmst.Op{kmst.Delete(kmst.Name{U: e.U, V: e.V})}, []kmst.Op{kmst.Set(e)})
		}
		return calls
	}
	var spokes, links []kmst.Edge
	for v := range 1000 {
		spokes = append(spokes, kmst.Edge{U: "hub", V: strconv.Itoa(1 + 249*v), W: -1})
		links = append(links, kmst.Edge{U: strconv.Itoa(124_500 + v), V: strconv.Itoa(124_501 + v), W: 1})
	}
	lines := 0
	hub := top.rewrite(chain, func(line string) string {
		lines++
		if lines < 250_000 {
			return fmt.Sprint("hub ", lines, " -1 0")
		}
		return line
	})
	// The chords are heavier than the whole path, so the central edge always comes back.
	path := reweighed(func(u, v int) string { return fmt.Sprint(math.Abs(float64(u - v))) })
	for _, c := range []struct {
		name, graph string
		calls       [][]kmst.Op
	}{
		{"path", path, flicker(links[500])},
		{"path-batches", path, [][]kmst.Op{slices.Concat(slices.Repeat(flicker(links[500]), 8)...)}},
		{"hub", hub, flicker(spokes...)},
		{"equal", reweighed(func(int, int) string { return "1" }), flicker(links...)},
	} {
		tb.Run(c.name, func(tb *testing.B) {
			b := bench{B: tb}
			var open, committed waits
			for b.Loop() {
				open.measure(b, c.graph, kmst.Options{}, 2000, b.applying(c.calls))
				committed.measure(b, c.graph, kmst.Options{Batch: len(c.calls[0])}, 2000, b.applying(c.calls))
			}
			open.report(b, "open")
			b.ReportMetric(median(committed.mean), "committed-µs")
		})
	}
}
