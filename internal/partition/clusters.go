package partition

import (
	"github.com/kinetic-mst/kmst/internal/columns"
	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// Cluster is a connected piece of the tree.
type Cluster struct {
	Nodes []int32 // in preorder; empty if the number is unused
	Ports []Port
	Size  int32 // nodes and ends

	reshaped, resized bool
}

// Port is a link that leaves a cluster, with its node inside.
type Port struct{ Node, link int32 }

type clusters struct {
	// Clusters is indexed by cluster number. Callers only read it.
	Clusters     []Cluster
	freeClusters []int32
	changed      []int32 // reshaped or resized since the last Rebalance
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

func (c *clusters) reshape(id int32) {
	if id != none {
		c.note(id).reshaped = true
	}
}

func (c *clusters) resize(id, change int32) {
	if id != none {
		cluster := c.note(id)
		cluster.resized = true
		cluster.Size += change
	}
}

// Dissolve makes the next Rebalance partition the whole tree afresh.
func (c *clusters) Dissolve() {
	for id := range c.Clusters {
		if len(c.Clusters[id].Nodes) > 0 {
			c.reshape(int32(id))
		}
	}
}

// ClusterOf is the cluster that the last Rebalance gave node n, or none.
func (f *Forest) ClusterOf(n int32) int32 { return f.nodes[n].cluster }

// Across returns the node at the far end of a port's link, and the link.
func (f *Forest) Across(p Port) (far int32, l exact.Line) {
	link := &f.links[p.link]
	return link.a ^ link.b ^ p.Node, link.Line
}

// Describe returns the order that would build cluster id as it now is.
func (f *Forest) Describe(id int32) *messages.Build {
	cluster := &f.Clusters[id]
	build, _ := f.describe(cluster.Nodes[0], len(cluster.Nodes), func(n *node) bool { return n.cluster == id })
	return build
}

// describe lists in preorder the given number of nodes that are inside and joined to root.
func (f *Forest) describe(root int32, nodes int, inside func(*node) bool) (*messages.Build, []Port) {
	type visit struct{ node, parent, link int32 }
	build, ports := &messages.Build{Subtree: columns.New(nodes)}, []Port(nil)
	stack := append(make([]visit, 0, 64), visit{root, none, none})
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		at, index, up := &f.nodes[v.node], int32(columns.Len(build.Subtree)), exact.Line{}
		if v.link != none {
			up = f.links[v.link].Line
		}
		columns.Add(build.Subtree, v.node, v.parent, up)
		build.Ends += at.ends
		for slot, l := range at.links[:at.degree] {
			switch peer := at.peers[slot]; {
			case l == v.link:
			case inside(&f.nodes[peer]):
				stack = append(stack, visit{peer, index, l})
			default:
				build.Ports, ports = append(build.Ports, index), append(ports, Port{v.node, l})
			}
		}
	}
	return build, ports
}
