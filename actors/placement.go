package actors

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

const (
	// Clusters are moved once a host has this much more than its share.
	tolerance = 1.1
	// At most about this much load moves between two windows.
	mostMoved = 1 << 19
)

// placement says which host has each cluster. A host is known by its slot.
// The two lists are equally long.
type placement struct {
	home []int32 // by cluster: a slot, or flat.None
	load []int32 // by cluster
}

func (p *placement) grow(clusters int32) {
	p.home, p.load = flat.Extended(p.home, int(clusters), flat.None), flat.Extended(p.load, int(clusters), 0)
}

// evict leaves the clusters of a slot without a home, and lists them.
func (p *placement) evict(slot int32) (clusters []int32) {
	for cluster, home := range p.home {
		if home == slot {
			p.home[cluster] = flat.None
			clusters = append(clusters, int32(cluster))
		}
	}
	return clusters
}

// share counts the clusters of one host, and sums their loads.
type share struct{ clusters, load int }

func (p *placement) shares(slots int) []share {
	shares := make([]share, slots)
	for cluster, slot := range p.home {
		if slot != flat.None {
			shares[slot].clusters++
			shares[slot].load += int(p.load[cluster])
		}
	}
	return shares
}

func byLoad(shares []share) func(a, b int32) int {
	return func(a, b int32) int { return cmp.Compare(shares[a].load, shares[b].load) }
}

// place gives homeless clusters, the largest first, to the least loaded of the
// wanted slots. Among equals the first is preferred.
func (p *placement) place(clusters, wanted []int32, slots int) {
	shares := p.shares(slots)
	slices.SortStableFunc(clusters, func(a, b int32) int { return cmp.Compare(p.load[b], p.load[a]) })
	for _, cluster := range clusters {
		slot := slices.MinFunc(wanted, byLoad(shares))
		p.home[cluster] = slot
		shares[slot].load += int(p.load[cluster])
	}
}

// plan returns the next moves, from cluster to slot, that empty the slots that
// are not wanted and even out those that are.
func (p *placement) plan(wanted []int32, slots int) map[int32]int32 {
	shares, moves, moved, total := p.shares(slots), map[int32]int32{}, 0, 0
	move := func(cluster, to int32) {
		load := int(p.load[cluster])
		shares[p.home[cluster]].load -= load
		shares[to].load += load
		moves[cluster] = to
		moved += load
	}
	for cluster, slot := range p.home {
		total += int(p.load[cluster])
		if slot != flat.None && !slices.Contains(wanted, slot) && moved < mostMoved {
			move(int32(cluster), slices.MinFunc(wanted, byLoad(shares)))
		}
	}
	for moved < mostMoved {
		from, to := slices.MaxFunc(wanted, byLoad(shares)), slices.MinFunc(wanted, byLoad(shares))
		if float64(shares[from].load*len(wanted)) <= tolerance*float64(total) && float64(total) <= 2*float64(shares[to].load*len(wanted)) {
			break
		}
		// The best cluster is half the gap. One as large as the gap gains nothing.
		gap := shares[from].load - shares[to].load
		best, left := int32(flat.None), gap
		for cluster, slot := range p.home {
			if _, going := moves[int32(cluster)]; slot == from && !going {
				if rest := gap - 2*int(p.load[cluster]); max(rest, -rest) < left {
					best = int32(cluster)
					left = max(rest, -rest)
				}
			}
		}
		if best == flat.None {
			break
		}
		move(best, to)
	}
	return moves
}
