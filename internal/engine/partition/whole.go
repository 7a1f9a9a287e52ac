package partition

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// stretch is the part of its cluster's preorder that a node's subtree there takes. As in
// describe, children fill it from its end, and next is the end of what they have left.
type stretch struct{ start, next int32 }

// describeWhole describes the new clusters of a tree that was carved as one region. The region already lists each node
// after its parent, so this needs no second search through the nodes, which are scattered in memory.
//
// It gives just what describe would from each cluster's top node, which is at a port. The cluster at the region's root has no such node, and is left out.
func (f *Forest) describeWhole(fresh []int32, built []Built, ports [][]Port) {
	w := &f.work
	// From here on, the size of a region's node is the index of its cluster among the fresh pieces.
	index := make([]int32, len(w.pieces))
	for i, p := range fresh {
		index[p] = int32(i)
	}
	region := w.region
	for i := range region {
		region[i].size = index[w.merged[region[i].size]]
	}

	// Until a node is placed, next counts the nodes below it in its cluster.
	w.stretches = flat.Filled(w.stretches, len(region), stretch{})
	stretches := w.stretches
	for i := len(region) - 1; i > 0; i-- {
		r := &region[i]
		stretches[r.parent].next += (stretches[i].next + 1) & -flat.Bit(r.size == region[r.parent].size)
	}

	for i := range region {
		r, own := &region[i], &stretches[i]
		b, nodes, above := &built[r.size], own.next+1, int32(none)
		if i > 0 && r.size == region[r.parent].size {
			parent := &stretches[r.parent]
			parent.next -= nodes
			own.start, above = parent.next, parent.start
		} else {
			tree := &messages.Edges{U: make([]int32, nodes), V: make([]int32, nodes)}
			*b = Built{Cluster: none, Order: &messages.Build{Subtree: tree, Ends: w.pieces[fresh[r.size]].size - nodes}, links: make([]int32, nodes)}
			if i > 0 {
				top := &region[r.parent]
				f.addPort(b, &ports[r.size], Port{r.node, r.link}, 0)
				f.addPort(&built[top.size], &ports[top.size], Port{top.node, r.link}, stretches[r.parent].start)
			}
		}
		own.next = own.start + nodes
		b.Order.Subtree.U[own.start], b.Order.Subtree.V[own.start], b.links[own.start] = r.node, above, r.link
		b.Load += int32(r.held)
	}
	built[region[0].size], ports[region[0].size] = Built{}, nil
}

// addPort appends a port at the node with an index in its cluster. Ports at one node are kept in the order of its links.
func (f *Forest) addPort(b *Built, ports *[]Port, p Port, index int32) {
	b.Order.Ports = append(b.Order.Ports, index)
	at, node := len(*ports), &f.nodes[p.Node]
	for at > 0 && (*ports)[at-1].Node == p.Node && node.slot((*ports)[at-1].link) > node.slot(p.link) {
		at--
	}
	*ports = slices.Insert(*ports, at, p)
}
