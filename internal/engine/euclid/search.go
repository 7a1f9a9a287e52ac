package euclid

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// window is a part of a piece, with the points that move in it.
type window struct {
	start, end exact.Instant
	motions    []exact.Motion
}

// edge is a pair of points over a window. Its ends u and v are at first their sites, and later vertices of the kernel.
type edge struct {
	pair  Pair
	u, v  int32
	curve exact.Curve
}

// A pair that only ties with its path counts for this share of one that may cross it. A shorter window would not be rid of it.
const tiesPerCrossing = 8

// search finds the challengers of a window: the pairs outside the tree that may, at some time in it, be shorter than an edge of their tree path.
//
// It takes two cells of the k-d tree at a time, and gives up on them once they are too far apart for any path among their sites.
type search struct {
	// tree and challengers are the result, and rooted is the tree by its sites. The tree's edges are in order of the sites that hang from them.
	tree, challengers []edge
	rooted            flat.Rooted

	space    *kdTree
	window   *window
	ceilings ceilings
	// bounds has those of each cell.
	bounds []cellBounds
	// siteOf has the site of each point. motions and parent have the motion of each site, and its parent in the tree.
	siteOf, parent []int32
	motions        []exact.Motion
	// room is how much more may be found, counted in ties.
	room int
}

type cellBounds struct {
	flock   exact.Flock
	stretch stretch
}

// run searches a window, given the k-d tree of its start and a spanning tree. It gives up if there are more challengers than limit.
func (s *search) run(w *window, space *kdTree, tree []Pair, limit int) (complete bool) {
	s.window, s.space = w, space
	s.measureTree(tree)
	s.ceilings.reset(s.tree)
	s.boundCells()
	s.challengers, s.room = s.challengers[:0], limit*tiesPerCrossing
	s.within(0)
	return s.room >= 0
}

// measureTree roots the tree and finds its curves. All that follows goes by sites, whose neighbours are near them in memory.
func (s *search) measureTree(tree []Pair) {
	sites := s.space.sites
	s.siteOf, s.motions = flat.Sized(s.siteOf, len(sites)), flat.Sized(s.motions, len(sites))
	for i := range sites {
		s.siteOf[sites[i].point], s.motions[i] = int32(i), s.window.motions[sites[i].point]
	}
	s.rooted.Reset(len(sites))
	for _, p := range tree {
		u, v := s.siteOf[p.U], s.siteOf[p.V]
		s.rooted.Add(u, v, u^v) // Either end can find the other from this.
	}
	s.rooted.Root()
	s.parent, s.tree = flat.Sized(s.parent, len(sites)), flat.Sized(s.tree, len(tree))[:0]
	for site, rank := range s.rooted.Rank {
		hook := &s.rooted.Up[rank]
		if hook.Parent == flat.None {
			s.parent[site] = flat.None
			continue
		}
		s.parent[site] = hook.Edge ^ int32(site)
		hook.Edge = int32(len(s.tree))
		s.tree = append(s.tree, s.edge(int32(site), s.parent[site]))
	}
}

func (s *search) edge(u, v int32) edge {
	w := s.window
	return edge{s.space.pair(u, v), u, v, w.start.Curve(&w.end, exact.Separation{A: &s.motions[u], B: &s.motions[v]})}
}

func (s *search) boundCells() {
	w, cells := s.window, s.space.cells
	s.bounds = flat.Sized(s.bounds, len(cells))
	for i := len(cells) - 1; i >= 0; i-- {
		c, b := &cells[i], &s.bounds[i]
		if !c.leaf() {
			*b = s.bounds[i+1]
			b.flock.Cover(&s.bounds[c.second].flock)
			b.stretch.cover(&s.bounds[c.second].stretch)
			continue
		}
		for site := c.from; site < c.to; site++ {
			place := s.ceilings.places[site]
			one := cellBounds{w.start.Flock(&w.end, &s.motions[site]), stretch{place, place}}
			if site == c.from {
				*b = one
			}
			b.flock.Cover(&one.flock)
			b.stretch.cover(&one.stretch)
		}
	}
}

// within searches the pairs that lie in one cell.
func (s *search) within(index int32) {
	c, b := &s.space.cells[index], &s.bounds[index]
	switch {
	case !c.leaf():
		s.within(index + 1)
		s.within(c.second)
		s.across(index+1, c.second)
	case c.to-c.from > 1:
		top := s.ceilings.over(&b.stretch)
		reach := b.flock.Reach(&b.flock, &top)
		for site := c.from; site < c.to-1; site++ {
			s.scan(site, site+1, c.to, reach)
		}
	}
}

// across searches the pairs that have one point in each of two cells.
func (s *search) across(one, other int32) {
	a, b := &s.bounds[one], &s.bounds[other]
	both := a.stretch
	both.cover(&b.stretch)
	top := s.ceilings.over(&both)
	if s.room < 0 || a.flock.Above(&b.flock, &top) {
		return
	}
	switch x, y := &s.space.cells[one], &s.space.cells[other]; {
	case x.leaf() && y.leaf():
		reach := a.flock.Reach(&b.flock, &top)
		for site := x.from; site < x.to; site++ {
			if !(y.box.ApartFrom(&s.space.sites[site].at) > reach) {
				s.scan(site, y.from, y.to, reach)
			}
		}
	case y.leaf() || !x.leaf() && x.to-x.from > y.to-y.from:
		s.across(one+1, other)
		s.across(x.second, other)
	default:
		s.across(one, other+1)
		s.across(one, y.second)
	}
}

// scan tries a site with those of a range that are within reach, and not its neighbours in the tree.
func (s *search) scan(site, from, to int32, reach float64) {
	var near [leafSize + 1]int32
	sites, parents := s.space.sites[from:to], s.parent[from:to]
	at, above, count := &s.space.sites[site].at, s.parent[site], int32(0)
	for j := range sites {
		other := from + int32(j)
		near[count] = other
		count += (1 - flat.Bit(exact.Apart(at, &sites[j].at) > reach)) & flat.Bit(other != above) & flat.Bit(parents[j] != site)
	}
	for _, other := range near[:count] {
		s.try(site, other)
	}
}

// try keeps a pair of sites unless it is longer than its whole path throughout.
func (s *search) try(u, v int32) {
	w, top := s.window, s.ceilings.between(u, v)
	curve := w.start.Curve(&w.end, exact.Separation{A: &s.motions[u], B: &s.motions[v]})
	if curve.Above(&top) {
		return
	}
	s.challengers = append(s.challengers, edge{s.space.pair(u, v), u, v, curve})
	if curve.Grazes(&top) {
		s.room--
	} else {
		s.room -= tiesPerCrossing
	}
}
