package partition

import "github.com/kinetic-mst/kmst/messages"

const (
	// The clusters are shattered if they have fewer nodes than this for each change of a node.
	nodesPerChange = 4
	// So few changes never shatter them.
	fewChanges = 256
)

// Shattered begins a rebalancing, so the tree must be whole again. It reports whether there are no clusters, or so many links
// have changed that their shards would be nearly as many as their nodes. Grouping those would be more work than Rebalance is.
func (f *Forest) Shattered(size int32) bool {
	f.loosen(size)
	return f.Count() == 0 || len(f.relinked)+len(f.loose) > max(f.work.loosened/nodesPerChange, fewChanges)
}

// CarveOrders has, by cluster, an order for each that must be dissolved, and nil for the others. The caller adds
// the changes of ends. Either Regroup or Rebalance must follow, with the same size. The tree must be whole again.
func (f *Forest) CarveOrders(size int32) []*messages.Carve {
	orders := make([]*messages.Carve, len(f.Clusters))
	for _, id := range f.loosen(size).Dissolved {
		orders[id] = &messages.Carve{Size: size / 2}
	}
	// For now, a node has a piece just if it is a changed node of a dissolved cluster.
	changed := f.relinked[:0]
	for _, n := range f.relinked {
		if id := f.cluster[n]; id != none && orders[id] != nil && f.piece[n] == none {
			f.piece[n] = 0
			changed = append(changed, n)
		}
	}
	f.relinked = changed
	for _, n := range changed {
		at, id, exits := &f.nodes[n], f.cluster[n], int32(0)
		for _, peer := range at.peers[:at.degree] {
			if f.piece[peer] != none || f.cluster[peer] != id {
				exits++
			}
		}
		addChange(orders[id], n, exits)
	}
	for _, n := range changed {
		f.piece[n] = none
	}
	for _, g := range f.gone {
		addChange(orders[g.cluster], g.node, none)
	}
	return orders
}

func addChange(order *messages.Carve, node, exits int32) {
	order.Changed = append(order.Changed, node)
	order.Exits = append(order.Exits, exits)
}
