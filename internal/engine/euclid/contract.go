package euclid

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// contraction makes the kernel of a window. A tree edge stays in throughout if each of its coefficients
// is below that of every challenger across its cut, and all such edges are contracted.
type contraction struct {
	// The kernel's edges are its tree and then the challengers. Edge i leads from vertex i+1, which is its u, to the parent of that. Vertex 0 is the root.
	edges    []edge
	vertices int
	// settled lists the edges that were contracted.
	settled []Pair

	// challenged says, for each rank of the tree, whether the edge to its parent may leave.
	challenged []bool
	covered    flat.Sets
	vertex     []int32
	order      ranking
}

func (c *contraction) run(found *search) {
	rank, up := found.rooted.Rank, found.rooted.Up
	c.challenged = flat.Filled(c.challenged, len(up), false)
	for coefficient := range found.tree[0].curve {
		c.challenge(found, coefficient)
	}
	c.vertex, c.edges, c.settled = flat.Sized(c.vertex, len(up)), c.edges[:0], c.settled[:0]
	c.vertex[len(up)-1], c.vertices = 0, 1
	for r := len(up) - 2; r >= 0; r-- {
		e, above := &found.tree[up[r].Edge], c.vertex[up[r].Parent]
		if !c.challenged[r] {
			c.vertex[r] = above
			c.settled = append(c.settled, e.pair)
			continue
		}
		c.vertex[r] = int32(c.vertices)
		c.vertices++
		c.edges = append(c.edges, edge{e.pair, c.vertex[r], above, e.curve})
	}
	for _, e := range found.challengers {
		e.u, e.v = c.vertex[rank[e.u]], c.vertex[rank[e.v]]
		c.edges = append(c.edges, e)
	}
}

// challenge marks the tree edges that some challenger across their cut may undercut in one
// coefficient. The challengers cover their paths from the least up, so each edge meets only its least.
func (c *contraction) challenge(found *search, coefficient int) {
	rank, up := found.rooted.Rank, found.rooted.Up
	c.covered = flat.Identity(c.covered, len(up))
	covered := c.covered
	for _, i := range c.order.byLeast(found.challengers, coefficient) {
		e := &found.challengers[i]
		least := e.curve[coefficient].Least
		for u, v := covered.Find(rank[e.u]), covered.Find(rank[e.v]); u != v; u = covered.Find(u) {
			lower := min(u, v)
			hook := up[lower]
			if least <= found.tree[hook.Edge].curve[coefficient].Most {
				c.challenged[lower] = true
			}
			covered[lower], u, v = hook.Parent, hook.Parent, u^v^lower
		}
	}
}
