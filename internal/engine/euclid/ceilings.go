package euclid

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// ceilings bounds each Bernstein coefficient on the tree paths among any sites, in constant time.
//
// For each coefficient, the sites are listed so that those which Kruskal's algorithm has merged always lie together.
// The greatest value on the paths among some sites is then the greatest merge between the first and the last of them in that list.
type ceilings struct {
	// places has the place of each site in each of the lists.
	places [][3]int32
	// merges has the rank of the edge that merged each two neighbours in a list, and values has the coefficient of each rank.
	merges [3]flat.RangeMax
	values [3][]float64

	order            ranking
	sets             flat.Sets
	last, next, rank []int32
}

// stretch is a range of places in each of the three lists, both ends included.
type stretch struct{ first, last [3]int32 }

func (s *stretch) cover(o *stretch) {
	for k := range s.first {
		s.first[k], s.last[k] = min(s.first[k], o.first[k]), max(s.last[k], o.last[k])
	}
}

// reset prepares for a spanning tree of the sites.
func (c *ceilings) reset(tree []edge) {
	n := len(tree) + 1
	c.places, c.next, c.rank = flat.Sized(c.places, n), flat.Sized(c.next, n), flat.Sized(c.rank, n)
	for k := range c.values {
		c.sets, c.last, c.values[k] = flat.Identity(c.sets, n), flat.Identity(c.last, n), flat.Sized(c.values[k], n-1)
		// Each set is a list that starts at its representative, which is its least site.
		for rank, i := range c.order.byMost(tree, k) {
			e := &tree[i]
			u, v := c.sets.Find(e.u), c.sets.Find(e.v)
			head, tail := min(u, v), max(u, v)
			c.sets[tail] = head
			c.next[c.last[head]], c.rank[c.last[head]] = tail, int32(rank)
			c.last[head] = c.last[tail]
			c.values[k][rank] = e.curve[k].Most
		}
		merges := c.merges[k].Reset(n)
		for place, site := 0, int32(0); place < n; place, site = place+1, c.next[site] {
			c.places[site][k], merges[place] = int32(place), c.rank[site]
		}
		c.merges[k].Index()
	}
}

// over bounds the paths among the sites of a stretch, which has at least two.
func (c *ceilings) over(s *stretch) (top exact.Ceiling) {
	for k := range top {
		top[k] = c.values[k][c.merges[k].Between(s.first[k], s.last[k])]
	}
	return top
}

// between bounds the path between two sites.
func (c *ceilings) between(u, v int32) (top exact.Ceiling) {
	a, b := &c.places[u], &c.places[v]
	for k := range top {
		top[k] = c.values[k][c.merges[k].Between(min(a[k], b[k]), max(a[k], b[k]))]
	}
	return top
}

// ranking sorts edges by a bound on one coefficient. Its list is good until the next.
type ranking struct {
	keys   []exact.Line
	order  []int32
	sorter exact.Sorter
}

func (r *ranking) byMost(edges []edge, coefficient int) []int32 {
	r.keys = flat.Sized(r.keys, len(edges))
	for i := range edges {
		r.keys[i] = exact.Line{W: edges[i].curve[coefficient].Most, ID: uint64(i)}
	}
	return r.sorted()
}

func (r *ranking) byLeast(edges []edge, coefficient int) []int32 {
	r.keys = flat.Sized(r.keys, len(edges))
	for i := range edges {
		r.keys[i] = exact.Line{W: edges[i].curve[coefficient].Least, ID: uint64(i)}
	}
	return r.sorted()
}

func (r *ranking) sorted() []int32 {
	r.order = flat.Identity(r.order, len(r.keys))
	r.sorter.Sort(r.order, r.keys, 0)
	return r.order
}
