package partition

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// gatherRun is how many nodes a search copies out before it looks at any. The
// nodes are scattered in memory, and a bare loop waits for many of them at once.
const gatherRun = 128

// describer holds the buffers of describe.
type describer struct {
	visits []visit
}

// visit is a node that describe has reached, with the link by which it came.
type visit struct {
	node, link int32
	// parent is the parent's index among the visits.
	parent int32
	// size is that of the node's subtree, or 0 if the node is outside the cluster.
	size int32
	// The subtree takes a stretch of the preorder. next is the end of the part of it that no child has taken.
	next int32
}

// Describe returns the order that would build cluster id as it now is, with its nodes in the order that they have.
func (f *Forest) Describe(id int32) *messages.Build {
	built, _ := f.retrace(&f.Clusters[id])
	f.Weigh([]Built{built})
	return built.Order
}

// retrace finds the parent of each node of a cluster, and reports whether its nodes are a preorder of a subtree.
func (f *Forest) retrace(c *Cluster) (built Built, preorder bool) {
	tree := &messages.Edges{U: slices.Clone(c.Nodes), V: make([]int32, len(c.Nodes))}
	built = Built{Order: &messages.Build{Subtree: tree}, links: make([]int32, len(c.Nodes))}
	var run [gatherRun]node
	for i := range c.Nodes {
		if i%gatherRun == 0 {
			for k, n := range c.Nodes[i:min(i+gatherRun, len(c.Nodes))] {
				run[k] = f.nodes[n]
			}
		}
		at := &run[i%gatherRun]
		built.Order.Ends += int32(at.ends)
		// The parent is the node before this one, or an ancestor of that.
		parent, peers := int32(i-1), at.peers[:at.degree]
		for parent != none && !slices.Contains(peers, c.Nodes[parent]) {
			parent = tree.V[parent]
		}
		tree.V[i] = parent
		if parent != none {
			built.links[i] = at.links[slices.Index(peers, c.Nodes[parent])]
		} else if i > 0 {
			return built, false
		}
	}
	for _, p := range c.Ports {
		built.Order.Ports = append(built.Order.Ports, int32(slices.Index(c.Nodes, p.Node)))
	}
	return built, true
}

// Weigh completes orders with the lines of their links, which are most of their
// bytes. The tree must not have changed since they were planned.
func (f *Forest) Weigh(built []Built) {
	nodes := 0
	for _, b := range built {
		nodes += len(b.links)
	}
	f.inTurns(len(built), nodes, func(_, i int) {
		tree, links := built[i].Order.Subtree, built[i].links
		tree.W, tree.Slope, tree.Id = make([]float64, len(links)), make([]float64, len(links)), make([]uint64, len(links))
		for i := 1; i < len(links); i++ {
			l := &f.links[links[i]]
			tree.W[i], tree.Slope[i], tree.Id[i] = l.W, l.Slope, l.ID
		}
	})
}

// describe lists in preorder the nodes that are inside and joined to root.
func (d *describer) describe(f *Forest, root int32, inside func(int32) bool) (Built, []Port) {
	build := new(messages.Build)
	d.visits = append(d.visits[:0], visit{node: root, link: none, parent: none})
	visits := d.visits
	var run [gatherRun]node
	var within [gatherRun]bool
	for from := 0; from < len(visits); {
		gathered := run[:min(len(run), len(visits)-from)]
		visits = flat.Roomy(visits, 3*len(gathered))
		for i := range gathered {
			gathered[i], within[i] = f.nodes[visits[from+i].node], inside(visits[from+i].node)
		}
		for i := range gathered {
			if at := &gathered[i]; within[i] {
				visits[from+i].size = 1
				build.Ends += int32(at.ends)
				end, came := int32(len(visits)), visits[from+i].link
				for slot, l := range at.links {
					visits[:end+1][end] = visit{node: at.peers[slot], link: l, parent: int32(from + i)}
					end += flat.Bit(slot < int(at.degree)) & flat.Bit(l != came)
				}
				visits = visits[:end]
			}
		}
		from += len(gathered)
	}
	for i := len(visits) - 1; i > 0; i-- {
		visits[visits[i].parent].size += visits[i].size
	}

	n := int(visits[0].size)
	tree, links, ports := &messages.Edges{U: make([]int32, n), V: make([]int32, n)}, make([]int32, n), []Port(nil)
	d.visits, build.Subtree = visits, tree
	tree.U[0], tree.V[0] = root, none
	place := func(v *visit) int32 { return v.next - v.size }
	visits[0].next = int32(n)
	for i := 1; i < len(visits); i++ {
		// Children fill their parent's stretch from its end, so that its start stays put.
		v, above := &visits[i], &visits[visits[i].parent]
		if v.size == 0 {
			build.Ports, ports = append(build.Ports, place(above)), append(ports, Port{above.node, v.link})
			continue
		}
		v.next = above.next
		above.next -= v.size
		above.size -= v.size
		at := place(v)
		tree.U[at], tree.V[at], links[at] = v.node, place(above), v.link
	}
	return Built{Order: build, links: links}, ports
}
