// Package incremental keeps the minimum forest of a graph that only gains edges, while the clock stands still.
//
// An edge that leaves such a forest never comes back, so the other edges need not be kept. Nor need the
// forest keep its shape. It is enough that the heaviest link between two vertices is the heaviest edge
// on their true path, and a tree with that property can be as shallow as that of a union-find.
// Linking by stitching is from Ding, Gu and Sun's anti-monopoly trees (2025). Here a random priority keeps the tree shallow.
package incremental

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

const none = flat.None

// Forest has one link for each edge of the minimum forest, and every parent has a higher priority than its children.
type Forest struct {
	now   float64
	nodes []node
	// edges has a slot for each link, and one more that is spare.
	edges []exact.Edge
	spare int32
	// warmth sums what Warm reads, so that the compiler cannot leave the reads out.
	warmth int32
}

// node is a vertex with the link to its parent. A root has neither.
type node struct {
	// weight is the rounded weight of the link's edge.
	weight       float64
	slot, parent int32
}

// New returns a forest without edges, in which they are compared at the given time.
func New(now float64) *Forest { return &Forest{now: now, edges: make([]exact.Edge, 1)} }

// priority shuffles the vertices. No two have the same.
func priority(v int32) uint32 {
	x := uint32(v) * 0x9e3779b1
	return (x ^ x>>15) * 0x85ebca6b
}

func (f *Forest) lighter(a, b *node) bool {
	if a.weight != b.weight {
		return a.weight < b.weight
	}
	return exact.Less(f.edges[a.slot].Line, f.edges[b.slot].Line, f.now)
}

// Warm brings into the cache the nodes of some vertices, whose reads then wait for memory together.
func (f *Forest) Warm(vertices []int32) {
	for _, v := range vertices {
		if int(v) < len(f.nodes) {
			f.warmth += f.nodes[v].parent
		}
	}
}

// Insert offers an edge to the forest. It returns the edge that is then left out, if there is one. That may be the same edge.
func (f *Forest) Insert(e exact.Edge) (out exact.Edge, closedCycle bool) {
	f.nodes = flat.Extended(f.nodes, int(max(e.U, e.V))+1, node{parent: none})
	f.edges[f.spare] = e
	// The loose link joins u and v. Hanging one of them by it loosens that vertex's old link, which is heavier.
	loose, u, v := node{weight: e.At(f.now), slot: f.spare}, e.U, e.V
	for v != none {
		u, v = f.climb(u, &loose), f.climb(v, &loose)
		if u == v {
			f.spare = loose.slot
			return f.edges[f.spare], true
		}
		if priority(u) < priority(v) {
			u, v = v, u
		}
		loose.parent = u
		loose, f.nodes[v] = f.nodes[v], loose
		v = loose.parent
	}
	f.spare = int32(len(f.edges))
	f.edges = append(flat.Roomy(f.edges, 1), exact.Edge{})
	return exact.Edge{}, false
}

// climb returns the highest vertex that v reaches by links lighter than the given one.
func (f *Forest) climb(v int32, link *node) int32 {
	for n := &f.nodes[v]; n.parent != none && f.lighter(n, link); n = &f.nodes[v] {
		// A link may pass over lighter ones above it, since that changes no path's heaviest.
		for above := &f.nodes[n.parent]; above.parent != none && f.lighter(above, n); above = &f.nodes[n.parent] {
			n.parent = above.parent
		}
		v = n.parent
	}
	return v
}

// Heaviest returns the heaviest edge on the path between two different vertices, if there is a path.
func (f *Forest) Heaviest(u, v int32) (exact.Edge, bool) {
	if int(max(u, v)) >= len(f.nodes) {
		return exact.Edge{}, false
	}
	var heaviest *node
	for u != v {
		if priority(u) > priority(v) {
			u, v = v, u
		}
		n := &f.nodes[u]
		if n.parent == none {
			return exact.Edge{}, false
		}
		if heaviest == nil || f.lighter(heaviest, n) {
			heaviest = n
		}
		u = n.parent
	}
	return f.edges[heaviest.slot], true
}

// Edges returns a copy of the forest's edges, in no set order.
func (f *Forest) Edges() []exact.Edge {
	edges := append(make([]exact.Edge, 0, len(f.edges)-1), f.edges[:f.spare]...)
	return append(edges, f.edges[f.spare+1:]...)
}
