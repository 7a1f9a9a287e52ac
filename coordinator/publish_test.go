package coordinator

import (
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// A swap far away turns a ring over, so that a chord's tree path leaves its cluster by the other
// port. That cluster has not changed, but only now does the path pass the link that overtakes the chord.
func TestClusterLooksAgainWhenItsEndsLeaveByTheOtherPort(t *testing.T) {
	const ring = 40
	for near := int32(16); near < 24; near++ {
		var edges []exact.Edge
		add := func(u, v int32, w, slope float64) {
			edges = append(edges, exact.Edge{U: u, V: v, Line: exact.Line{W: w, Slope: slope, ID: uint64(len(edges) + 1)}})
		}
		for v := range int32(ring - 1) {
			switch v {
			case near - 1:
				add(v, v+1, 1, 1)
			case ring - 3:
				add(v, v+1, 5, 10)
			default:
				add(v, v+1, 1, 0)
			}
		}
		add(0, ring-1, 6, 0)
		add(near, ring-2, 20, 0)

		d, swaps := newDriver(t, &messages.Settings{ClusterSize: 8, Batch: 1}), 0
		d.onEvent = func(float64, []uint64, []uint64) { swaps++ }
		d.load(edges)
		d.run(nil, 100)
		if swaps != 2 {
			t.Errorf("with the chord at %d there are %d swaps, want 2", near, swaps)
		}
	}
}

// Once a graph is loaded, no subtree goes out from the coordinator unless a host is lost, a sweep has a ceiling or a window shatters the clusters.
func TestClustersFollowSmallChangesAndMovesByThemselves(t *testing.T) {
	eachRandomRun(t, 12, func(r *randomRun) {
		r.forest.clusters()
		joins := 0
		r.host.observe = func(round *messages.Round, _ []*messages.Reply) {
			for _, order := range round.Orders {
				if order.GetBuild() != nil {
					r.t.Fatalf("cluster %d is sent its subtree", order.Cluster)
				}
				if order.GetJoin().GetJoints() != nil {
					joins++
				}
			}
		}
		for range 20 {
			r.run(r.updates(2, 0))
			r.moveClusters(r.someHostsClusters()...)
			r.checkClusters()
		}
		if joins == 0 {
			r.t.Error("no cluster joined any shards")
		}
	})
}
