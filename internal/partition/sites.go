package partition

import (
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/flat"
)

// sites says from which node each end of an edge hangs. A vertex deals its
// edges to its sites in order of age, so the age finds the site and nothing is
// kept for each edge. An edge keeps its sites for life: the cluster at one end
// can name the other end by a number that never changes.
type sites struct {
	capacity int32
	youngest []site           // by vertex
	older    map[int32][]site // for the vertices that have several, oldest first
}

// site holds the edges of a vertex from age first up to the next site's first.
type site struct {
	first uint64
	node  int32
}

// Site is the node from which edge id hangs at vertex v.
func (s *sites) Site(v int32, id uint64) int32 {
	if last := s.youngest[v]; id >= last.first {
		return last.node
	}
	older := s.older[v]
	return older[holder(older, id)].node
}

func holder(list []site, id uint64) int {
	return sort.Search(len(list), func(i int) bool { return list[i].first > id }) - 1
}

// SomeSite is a node of vertex v, or none if v has no edges.
func (s *sites) SomeSite(v int32) int32 {
	if int(v) >= len(s.youngest) {
		return none
	}
	return s.youngest[v].node
}

// Hold gives vertex v an edge that is younger than all it holds. If that is its
// only one, the caller must join the new node to the tree.
func (f *Forest) Hold(v int32, id uint64) {
	f.youngest = flat.Extended(f.youngest, int(v)+1, site{node: none})
	last := f.youngest[v]
	if last.node != none && f.nodes[last.node].held < f.capacity {
		f.nodes[last.node].held++
		return
	}
	n := f.newNode(v)
	f.nodes[n].held, f.youngest[v] = 1, site{id, n}
	if last.node != none {
		if f.older == nil {
			f.older = map[int32][]site{}
		}
		f.older[v] = append(f.older[v], last)
		f.connect(last.node, n, exact.Line{ID: exact.Tie})
	}
}

// Drop undoes Hold, for an edge that is neither linked nor counted as an end.
func (f *Forest) Drop(v int32, id uint64) {
	n := f.Site(v, id)
	if f.nodes[n].held--; f.nodes[n].held > 0 {
		return
	}
	f.untidy = append(f.untidy, n)
	older := f.older[v]
	switch last := len(older) - 1; {
	case last < 0:
		f.youngest[v] = site{node: none}
		return
	case f.youngest[v].node == n:
		f.youngest[v], older = older[last], older[:last]
	default:
		i := holder(older, id)
		older = slices.Delete(older, i, i+1)
	}
	if f.older[v] = older; len(older) == 0 {
		delete(f.older, v)
	}
}

// CountEnds records that a site has gained or lost ends of non-tree edges.
func (f *Forest) CountEnds(site, change int32) {
	at := &f.nodes[site]
	at.ends += change
	f.resize(at.cluster, change)
}

// CountAllEnds counts as an end every edge that is held and not linked. It
// serves loading, when no end has been counted and no cluster made.
func (f *Forest) CountAllEnds() {
	for n := Root + 1; int(n) < len(f.nodes); n++ {
		f.nodes[n].ends = f.nodes[n].held
	}
	f.EachEdge(func(u, v int32, l exact.Line) {
		f.nodes[f.Site(u, l.ID)].ends--
		f.nodes[f.Site(v, l.ID)].ends--
	})
}
