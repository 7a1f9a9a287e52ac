package e2e

import (
	"flag"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

var recoveryEdges = flag.Int("recovery-edges", 10_000_000, "the size of the graph in BenchmarkRecovery")

// roles are the nodes that a benchmark may kill. The coordinator is nil if no node says that it runs one.
type roles struct{ worker, leader, coordinator *fleet.Node }

// BenchmarkRecovery stores a random graph on five nodes, kills one with kill -9, and
// reports the time until an update and then an advance have been answered.
func BenchmarkRecovery(tb *testing.B) {
	for _, victim := range []struct {
		name string
		pick func(roles) *fleet.Node
	}{
		{"worker", func(r roles) *fleet.Node { return r.worker }},
		{"leader", func(r roles) *fleet.Node { return r.leader }},
		{"coordinator", func(r roles) *fleet.Node { return r.coordinator }},
	} {
		tb.Run(victim.name, func(tb *testing.B) {
			bench{B: tb}.compareNodes("s", func(b bench, nodes fleet.Config) float64 { return b.recovery(nodes, victim.pick) })
		})
	}
}

// recovery is unmeasured if no node has the role.
func (b bench) recovery(nodes fleet.Config, pick func(roles) *fleet.Node) (seconds float64) {
	f, d, stop := b.serve(nodes, 5)
	defer stop()
	g := b.store(d, "g", *recoveryEdges, 1)
	defer g.Close()
	b.updateAndAdvance(g, 1)
	placement := b.awaitPlacement(d)
	cast := b.rolesIn(f, placement)
	victim := pick(cast)
	if victim == nil {
		return unmeasured
	}
	start := time.Now()
	b.must(victim.Kill())
	b.updateAndAdvance(g, 2)
	seconds = time.Since(start).Seconds()
	b.Logf("%.2f s; the victim hosted %d edges, was the leader: %t, ran the coordinator: %t",
		seconds, placement.of(victim).Edges, victim == cast.leader, victim == cast.coordinator)

	summary, err := g.Summary(b.Context())
	b.must(err)
	if want := *recoveryEdges + 2; summary.Edges != want {
		b.Fatalf("the graph has %d edges, want %d", summary.Edges, want)
	}
	return seconds
}

// updateAndAdvance adds an edge that enters the forest, and then moves the clock by a millionth. Steps count from 1.
func (b bench) updateAndAdvance(g *kmst.Graph, step int) {
	_, err := g.Apply(b.Context(), kmst.Add(kmst.Edge{U: "0", V: strconv.Itoa(step), Key: "added", W: -1}))
	b.must(err)
	_, err = g.Apply(b.Context(), kmst.AdvanceTo(float64(step)*1e-6))
	b.must(err)
}

// rolesIn picks as its worker the node with the most edges of those that neither vote nor run the coordinator.
func (b bench) rolesIn(f *fleet.Fleet, nodes status) (r roles) {
	for _, n := range f.Nodes {
		coordinators, _ := b.metric(n, "kmst_coordinators") // An older node has no such metric.
		entry := nodes.of(n)
		if entry.Leader {
			r.leader = n
		}
		if coordinators == 1 {
			r.coordinator = n
		} else if !entry.Voter && (r.worker == nil || entry.Edges > nodes.of(r.worker).Edges) {
			r.worker = n
		}
	}
	return r
}

// awaitPlacement returns the status once no cluster has moved for a second.
func (b bench) awaitPlacement(d *kmst.Deployment) (nodes status) {
	for deadline := time.Now().Add(hung); time.Now().Before(deadline); time.Sleep(time.Second) {
		now, err := d.Status(b.Context())
		b.must(err)
		if slices.EqualFunc(now, nodes, func(x, y kmst.Node) bool { return x.Address == y.Address && x.Edges == y.Edges }) {
			return now
		}
		nodes = now
	}
	b.Fatalf("clusters still move after %v", hung)
	return nil
}
