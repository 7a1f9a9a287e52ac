package partition

import (
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// stretch is the part of its cluster's preorder that a node's subtree there takes. As in
// describe, children fill it from its end, and next is the end of what they have left.
type stretch struct{ start, next int32 }

// describeWhole describes the new clusters of a tree that was carved as one region. The region already lists each node
// after its parent, so this needs no second search through the nodes, which are scattered in memory.
//
// Each cluster starts from its top node, which is at a port. The cluster at the region's root has no such node, and is left out.
func (f *Forest) describeWhole(fresh []int32, built []Built, ports [][]Port) {
	w := &f.work
	// From here on, the size of a part is the index of its cluster among the fresh pieces.
	index, parts := w.indexes(fresh), w.parts
	for i := range parts {
		parts[i].Size = index[w.merged[parts[i].Size]]
	}

	// Until a node is placed, next counts the nodes below it in its cluster.
	w.stretches = flat.Filled(w.stretches, len(parts), stretch{})
	stretches := w.stretches
	for i := len(parts) - 1; i > 0; i-- {
		part := &parts[i]
		stretches[part.Parent].next += (stretches[i].next + 1) & -flat.Bit(part.Size == parts[part.Parent].Size)
	}

	addPort := func(cluster int32, p Port, index int32) {
		built[cluster].Order.Ports = append(built[cluster].Order.Ports, index)
		ports[cluster] = append(ports[cluster], p)
	}
	for i, r := range w.region {
		cluster, up, own := parts[i].Size, parts[i].Parent, &stretches[i]
		b, nodes, above := &built[cluster], own.next+1, int32(none)
		if i > 0 && cluster == parts[up].Size {
			parent := &stretches[up]
			parent.next -= nodes
			own.start, above = parent.next, parent.start
		} else {
			tree := &messages.Edges{U: make([]int32, nodes), V: make([]int32, nodes)}
			*b = Built{Order: &messages.Build{Subtree: tree, Ends: w.pieces[fresh[cluster]].size - nodes}, links: make([]int32, nodes)}
			if i > 0 {
				addPort(cluster, Port{r.node, r.link}, 0)
				addPort(parts[up].Size, Port{w.region[up].node, r.link}, stretches[up].start)
			}
		}
		own.next = own.start + nodes
		b.Order.Subtree.U[own.start], b.Order.Subtree.V[own.start], b.links[own.start] = r.node, above, r.link
	}
	built[parts[0].Size], ports[parts[0].Size] = Built{}, nil
}
