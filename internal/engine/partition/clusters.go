package partition

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// Cluster is a connected piece of the tree.
type Cluster struct {
	// Nodes are in preorder. There are none if the cluster's number is unused, or between Regroup and Adopt.
	Nodes []int32
	Ports []Port
	// Size counts its nodes and ends.
	Size int32

	reshaped, resized bool
}

// Port is a link that leaves a cluster, with its node inside.
type Port struct{ Node, link int32 }

// clusters is the partition as of the last rebalancing, with a note of what has changed since.
type clusters struct {
	// Clusters is indexed by cluster number. Callers only read it.
	Clusters     []Cluster
	freeClusters []int32
	// changed lists, once each, those that have been reshaped or resized since the last rebalancing.
	changed []int32
}

// Count is the number of clusters.
func (c *clusters) Count() int { return len(c.Clusters) - len(c.freeClusters) }

func (c *clusters) note(id int32) *Cluster {
	cluster := &c.Clusters[id]
	if !cluster.reshaped && !cluster.resized {
		c.changed = append(c.changed, id)
	}
	return cluster
}

func (c *clusters) reshape(id int32) { c.note(id).reshaped = true }

func (c *clusters) resize(id, change int32) {
	if id != none {
		cluster := c.note(id)
		cluster.resized = true
		cluster.Size += change
	}
}

// Dissolve makes the next rebalancing partition the whole tree afresh.
func (c *clusters) Dissolve() {
	for id := range c.Clusters {
		if len(c.Clusters[id].Nodes) > 0 {
			c.reshape(int32(id))
		}
	}
}

// Reshaped reports whether a cluster's links have changed since the last rebalancing.
func (c *clusters) Reshaped(id int32) bool { return c.Clusters[id].reshaped }

// ClusterOf is the cluster that the last rebalancing gave node n, or none.
func (f *Forest) ClusterOf(n int32) int32 { return f.cluster[n] }

// Across returns the node at the far end of a port's link, and the link.
func (f *Forest) Across(p Port) (far int32, l exact.Line) {
	link := &f.links[p.link]
	return link.a ^ link.b ^ p.Node, link.Line
}

// Loads counts, for each cluster, the edges that its sites hold.
func (f *Forest) Loads() []int32 {
	loads := make([]int32, len(f.Clusters))
	for n := int(Root) + 1; n < len(f.nodes); n++ {
		if id := f.cluster[n]; id != none {
			loads[id] += int32(f.nodes[n].held)
		}
	}
	return loads
}
