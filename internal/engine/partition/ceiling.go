package partition

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// MostlyReshaped reports whether the links of most clusters have changed since the last rebalancing.
func (c *clusters) MostlyReshaped() bool {
	reshaped := 0
	for _, id := range c.changed {
		reshaped += int(flat.Bit(c.Clusters[id].reshaped))
	}
	return 4*reshaped > 3*c.Count()
}

// Ceiling bounds the weights on all tree paths at a time. It needs a plan that builds every cluster, and the tree must not have changed since.
//
// A path lies within the ways from its two nodes to the first ports of their clusters, together with spines and links between clusters.
func (f *Forest) Ceiling(built []Built, until float64) *messages.Ceiling {
	ceiling := &messages.Ceiling{Until: until, Peaks: make([]uint32, len(f.nodes))}
	floors := make([]uint32, len(built))
	// The links are graded in the order in which they lie, and the clusters then pick from a list an eighth the size.
	f.work.grades = flat.Sized(f.work.grades, len(f.links))
	grades := f.work.grades
	for i := range f.links {
		grades[i] = f.links[i].LinkGrade(until)
	}
	if len(grades) > mostKept {
		f.work.grades = nil
	}
	var ofCluster [2][]uint32
	f.inTurns(len(built), len(f.nodes), func(turn, i int) {
		b := &built[i]
		peaks := flat.Sized(ofCluster[turn], len(b.links))
		ofCluster[turn] = peaks
		peaks[0] = 0
		// The grades are read in a loop of their own, so that the processor waits for many at once.
		for v := 1; v < len(peaks); v++ {
			peaks[v] = grades[b.links[v]]
		}
		for v, node := range b.Order.Subtree.U {
			peaks[v] = max(peaks[v], peaks[max(b.Order.Subtree.V[v], 0)])
			ceiling.Peaks[node] = peaks[v]
		}
		for p, port := range f.Clusters[b.Cluster].Ports {
			floors[i] = max(floors[i], peaks[b.Order.Ports[p]], grades[port.link])
		}
	})
	ceiling.Floor = slices.Max(floors)
	return ceiling
}
