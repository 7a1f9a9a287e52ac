package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// swapLabels counts the edges that swap in by kind. The kinds are labels given afterwards, by
// the partition at the start of the window. An edge within a cluster is an intra-cluster swap.
// Another is dual-cluster if an edge left one of its two clusters at that time.
type swapLabels struct {
	stats *messages.Stats
	// lostAt has for each cluster the last swap, counted from 1, at which it lost an edge.
	lostAt []int
	swaps  int
}

// homesOf returns the clusters at the ends of an edge, with flat.None at a vertex that has none yet.
func homesOf(p *partition.Forest, u, v int32, id uint64) [2]int32 {
	homes := [2]int32{flat.None, flat.None}
	for side, vertex := range [2]int32{u, v} {
		if p.SomeSite(vertex) != flat.None {
			homes[side] = p.ClusterOf(p.Site(vertex, id))
		}
	}
	return homes
}

// begin starts a swap among clusters with numbers below the given one. The edges that left must come before those that entered.
func (l *swapLabels) begin(clusters int) {
	l.lostAt = flat.Extended(l.lostAt, clusters, 0)
	l.swaps++
}

func (l *swapLabels) left(homes [2]int32) {
	if homes[0] == homes[1] && homes[0] != flat.None {
		l.lostAt[homes[0]] = l.swaps
	}
}

func (l *swapLabels) entered(homes [2]int32) {
	switch a, b := homes[0], homes[1]; {
	case a == flat.None || b == flat.None:
		l.stats.InterSwaps++
	case a == b:
		l.stats.IntraSwaps++
	case l.lostAt[a] == l.swaps || l.lostAt[b] == l.swaps:
		l.stats.DualSwaps++
	default:
		l.stats.InterSwaps++
	}
}
