package lca

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Maxima finds the heaviest edge on tree paths at one time. The zero value is
// ready for Reset.
//
// That edge is the lowest common ancestor of the path's ends in the tree of
// Kruskal's merges. Listing the vertices in the order of that tree's leaves
// turns the question into a range maximum.
type Maxima struct {
	order    []int32       // the vertices that have an edge to their parent, lightest edge first
	position []int32       // the place of each vertex among the leaves
	ranks    flat.RangeMax // between each vertex and the next: the rank of the edge that merged them

	// The rest is the working memory of Reset.
	sorter           exact.Sorter
	sets             flat.Sets
	last, next, rank []int32
}

// Reset prepares for the tree in which links[v] joins v to parent[v], at time t,
// in O(n log n). Ties and gaps weigh nothing.
func (m *Maxima) Reset(parent []int32, links []exact.Line, t float64) {
	n := len(parent)
	m.sets, m.last = flat.Identity(m.sets, n), flat.Identity(m.last, n)
	m.next, m.rank, m.position = flat.Sized(m.next, n), flat.Sized(m.rank, n), flat.Sized(m.position, n)

	// Each set is a list that starts at its representative.
	merge := func(v, rank int32) {
		a, b := m.sets.Find(parent[v]), v // v tops its set until it is merged
		m.sets[b] = a
		m.next[m.last[a]] = b
		m.rank[m.last[a]] = rank
		m.last[a] = m.last[b]
	}
	m.order = m.order[:0]
	for v := int32(1); v < int32(n); v++ {
		if links[v].Real() {
			m.order = append(m.order, v)
		} else {
			merge(v, flat.None)
		}
	}
	m.sorter.Sort(m.order, links, t)
	for rank, v := range m.order {
		merge(v, int32(rank))
	}

	ranks := m.ranks.Reset(n)
	for i, v := 0, int32(0); i < n; i, v = i+1, m.next[v] {
		m.position[v] = int32(i)
		ranks[i] = m.rank[v]
	}
	m.ranks.Index()
}

// Heaviest returns the vertex whose link is the heaviest between u and v, or −1
// if that path has no edge of the graph.
func (m *Maxima) Heaviest(u, v int32) int32 {
	if u == v {
		return flat.None
	}
	i, j := m.position[u], m.position[v]
	rank := m.ranks.Between(min(i, j), max(i, j))
	if rank == flat.None {
		return flat.None
	}
	return m.order[rank]
}
