package partition

import (
	"math"
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// sites says from which node each end of an edge hangs. A vertex deals its
// edges to its sites in order of age, so the age finds the site and nothing is
// kept for each edge. An edge keeps its sites for life: the cluster at one end
// can name the other end by a number that never changes.
type sites struct {
	capacity int8
	// of has each vertex's only site, or none. A vertex with more has several-i here, and its sites in lists[i], oldest first.
	of        []int32
	lists     [][]site
	freeLists []int32
	// vacant is nil except between HoldAll and Plant. It says how many fewer edges each vertex's youngest site holds than its node says.
	vacant []int8
}

const several = none - 1

// site holds the edges of a vertex from age first up to the next site's first.
type site struct {
	first uint64
	node  int32
}

// Site is the node from which edge id hangs at vertex v.
func (s *sites) Site(v int32, id uint64) int32 {
	if n := s.of[v]; n > several {
		return n
	}
	list := s.lists[several-s.of[v]]
	return list[holder(list, id)].node
}

func holder(list []site, id uint64) int {
	if last := len(list) - 1; id >= list[last].first {
		return last
	}
	return sort.Search(len(list), func(i int) bool { return list[i].first > id }) - 1
}

// Vertices is one more than the highest vertex that has ever had a site.
func (s *sites) Vertices() int { return len(s.of) }

// SomeSite is the youngest site of vertex v, or none if v has no edges.
func (s *sites) SomeSite(v int32) int32 {
	if int(v) >= len(s.of) {
		return none
	}
	return s.Site(v, math.MaxUint64)
}

// Hold gives vertex v an edge that is younger than all it holds. If that is its
// only one, the caller must join the new node to the tree.
func (f *Forest) Hold(v int32, id uint64) {
	f.of = flat.Extended(f.of, int(v)+1, none)
	last := f.SomeSite(v)
	if last != none && f.nodes[last].held < f.capacity {
		f.nodes[last].held++
		return
	}
	n := f.newNode(v)
	f.nodes[n].held = 1
	if last == none {
		f.of[v] = n
		return
	}
	if f.of[v] == last {
		i := allocate(&f.lists, &f.freeLists)
		f.of[v], f.lists[i] = several-i, []site{{node: last}}
	}
	list := &f.lists[several-f.of[v]]
	*list = append(*list, site{id, n})
	f.connect(last, n, exact.Line{ID: exact.Tie})
}

// Drop undoes Hold, for an edge that is neither linked nor counted as an end.
func (f *Forest) Drop(v int32, id uint64) {
	n := f.Site(v, id)
	f.nodes[n].held--
	if f.nodes[n].held > 0 {
		return
	}
	f.untidy = append(f.untidy, n)
	if f.of[v] == n {
		f.of[v] = none
		return
	}
	i := several - f.of[v]
	at := holder(f.lists[i], id)
	f.lists[i] = slices.Delete(f.lists[i], at, at+1)
	if len(f.lists[i]) == 1 {
		f.of[v] = f.lists[i][0].node
		f.lists[i] = nil
		f.freeLists = append(f.freeLists, i)
	}
}

// CountEnds records that a site has gained or lost ends of non-tree edges.
func (f *Forest) CountEnds(site, change int32) {
	f.nodes[site].ends += int8(change)
	f.resize(f.cluster[site], change)
}
