package e2e

import (
	"context"
	"errors"
	"flag"
	"io"
	"math"
	"net/http"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	generate "github.com/kinetic-mst/kmst/internal/lab/workload"
	"github.com/kinetic-mst/kmst/internal/server/node"
)

var baselineBinary = flag.String("baseline", "", "the absolute path of another kmst, whose nodes BenchmarkRecovery and BenchmarkIdle measure too")

// unmeasured is the figure of nodes that a benchmark does not apply to.
var unmeasured = math.NaN()

// compareNodes measures the nodes of this program and of any baseline in turn, and reports the median of each.
func (b bench) compareNodes(unit string, measure func(bench, fleet.Config) float64) {
	var ours, theirs []float64
	for b.Loop() {
		figure := measure(b, program)
		if math.IsNaN(figure) {
			b.Skip("no node has the part that this benchmark needs")
		}
		ours = append(ours, figure)
		if *baselineBinary != "" {
			theirs = append(theirs, measure(b, fleet.Config{Binary: *baselineBinary}))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(ours), "kmst-"+unit)
	if theirs != nil && !slices.ContainsFunc(theirs, math.IsNaN) {
		b.ReportMetric(median(theirs), "baseline-"+unit)
	}
}

// serve founds a deployment, and connects a client that calls the leader first. Stopping it also removes its data.
func (b bench) serve(config fleet.Config, nodes int) (f *fleet.Fleet, d *kmst.Deployment, stop func()) {
	ctx, cancel := context.WithTimeout(b.Context(), hung)
	defer cancel()
	config.Dir = b.TempDir()
	f = fleet.New(config)
	b.must(f.Found(ctx, nodes))
	leader, err := f.Await(ctx, min(nodes, node.DefaultVoters))
	b.must(err)
	others := slices.DeleteFunc(f.Addresses(), func(address string) bool { return address == leader.Address })
	d, err = kmst.Connect(append([]string{leader.Address}, others...), kmst.ConnectOptions{Patience: hung})
	b.must(err)
	return f, d, func() { b.must(errors.Join(d.Close(), f.Close(), os.RemoveAll(config.Dir))) }
}

// store creates a random graph, and returns once its engine is built.
func (b bench) store(d *kmst.Deployment, name string, size int, seed uint64) *kmst.Graph {
	edges, err := generate.Graph(generate.Spec{Shape: "random", Edges: size, Seed: seed})
	b.must(err)
	g, err := d.Create(b.Context(), name, kmst.FromEdges(func(yield func(kmst.Edge) bool) {
		for e := range edges {
			if !yield(kmst.Edge{U: e.U, V: e.V, W: e.W, Slope: e.Slope}) {
				return
			}
		}
	}), kmst.Options{Quiet: true})
	b.must(err)
	_, err = g.Summary(b.Context())
	b.must(err)
	return g
}

// metric reads one that has no labels.
func (b bench) metric(n *fleet.Node, name string) (value float64, there bool) {
	response, err := (&http.Client{Timeout: time.Minute}).Get("http://" + n.Address + "/metrics")
	b.must(err)
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	b.must(err)
	for line := range strings.Lines(string(page)) {
		if text, found := strings.CutPrefix(line, name+" "); found {
			value, err = strconv.ParseFloat(strings.TrimSpace(text), 64)
			b.must(err)
			return value, true
		}
	}
	return 0, false
}
