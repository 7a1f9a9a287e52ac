package e2e

import (
	"bytes"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// seriesCost is what a series takes on a deployment. The three last are seconds of CPU time.
type seriesCost struct{ seconds, nodes, busiest, client float64 }

// BenchmarkSeriesOnTheRig runs a quiet series of 50,000 links and 65 frames of random costs on one node, and on eight.
// Each node has a fifth of a core. The client is given the address of just one, which so passes on all the others' jobs.
func BenchmarkSeriesOnTheRig(tb *testing.B) {
	b := bench{B: tb}
	if err := fleet.CheckDocker(b.Context()); err != nil {
		b.Skip(err)
	}
	config := program
	rig, err := fleet.NewRig(program.Binary, 0.2)
	b.must(err)
	b.Cleanup(func() { b.must(rig.Close()) })
	config.Rig = rig
	command := []string{"kmst", "series", b.save([]byte(randomSeries(50_000, 65))), "--json", "--quiet"}
	want := b.kmst(command[1:]...)

	figures := map[string][]float64{}
	for b.Loop() {
		one, eight := b.seriesOn(config, 1, command, want), b.seriesOn(config, 8, command, want)
		for unit, figure := range map[string]float64{
			"ratio": one.seconds / eight.seconds, "one-s": one.seconds, "eight-s": eight.seconds,
			"one-cpu-s": one.nodes, "eight-cpu-s": eight.nodes, "busiest-cpu-s": eight.busiest, "client-cpu-s": eight.client,
		} {
			figures[unit] = append(figures[unit], figure)
		}
	}
	b.ReportMetric(0, "ns/op")
	for unit, values := range figures {
		b.ReportMetric(median(values), unit)
	}
}

// seriesOn times the whole command on a fresh deployment, and checks its output.
func (b bench) seriesOn(config fleet.Config, nodes int, command []string, want []byte) (c seriesCost) {
	f, _, stop := b.serve(config, nodes)
	defer stop()
	cpuSeconds := func() (each []float64) {
		for _, n := range f.Nodes {
			seconds, _ := b.metric(n, "process_cpu_seconds_total")
			each = append(each, seconds)
		}
		return each
	}
	output, before, start := b.save(nil), cpuSeconds(), time.Now()
	client := b.runInto(output, slices.Concat(command, []string{"--server", f.Nodes[0].Address})...)
	c.seconds = time.Since(start).Seconds()
	c.client = (client.UserTime() + client.SystemTime()).Seconds()
	for i, after := range cpuSeconds() {
		c.nodes += after - before[i]
		c.busiest = max(c.busiest, after-before[i])
	}
	got, err := os.ReadFile(output)
	b.must(err)
	if !bytes.Equal(got, want) {
		b.Fatalf("the output on %d nodes differs from that of one process", nodes)
	}
	return c
}
