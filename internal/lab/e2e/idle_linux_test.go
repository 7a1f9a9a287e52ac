package e2e

import (
	"flag"
	"strconv"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

var (
	idleGraphs = flag.Int("idle-graphs", 500, "how many graphs BenchmarkIdle stores")
	idleRest   = flag.Duration("idle-rest", time.Minute, "how long BenchmarkIdle leaves the graphs alone before it measures")
	idleSpan   = flag.Duration("idle-span", 20*time.Second, "how long each measurement of BenchmarkIdle lasts")
)

// BenchmarkIdle reports how many more cores three nodes use with small stored graphs that nobody calls than with none.
func BenchmarkIdle(tb *testing.B) {
	const edges = 100
	bench{B: tb}.compareNodes("cores", func(b bench, nodes fleet.Config) float64 {
		f, d, stop := b.serve(nodes, 3)
		defer stop()
		time.Sleep(rest)
		empty := b.coresUsed(f)
		for i := range *idleGraphs {
			b.must(b.store(d, "g"+strconv.Itoa(i), edges, uint64(i)).Close())
		}
		time.Sleep(*idleRest)
		idle := b.coresUsed(f)
		b.Logf("%.3f cores with no graph, and %.3f with %d", empty, idle, *idleGraphs)
		return idle - empty
	})
}

// coresUsed is the mean over the next idleSpan, of all the nodes together.
func (b bench) coresUsed(f *fleet.Fleet) float64 {
	before, start := b.cpuSeconds(f), time.Now()
	time.Sleep(*idleSpan)
	return (b.cpuSeconds(f) - before) / time.Since(start).Seconds()
}

func (b bench) cpuSeconds(f *fleet.Fleet) (total float64) {
	for _, n := range f.Nodes {
		seconds, there := b.metric(n, "process_cpu_seconds_total")
		if !there {
			b.Fatalf("%s does not report its CPU time", n.Address)
		}
		total += seconds
	}
	return total
}
