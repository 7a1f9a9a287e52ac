package kernel

import "github.com/kinetic-mst/kmst/internal/flat"

// rooted roots a forest without adjacency lists. Each vertex holds the xor of
// its neighbours and of its arcs, which at a leaf are its parent and its arc.
type rooted struct{ at []rootedVertex }

type rootedVertex struct {
	parent, arc int32 // parent is flat.None at a root
	degree      int32
	rank        int32 // lower than the rank of every ancestor
}

func (r *rooted) reset(vertices int) {
	r.at = flat.Sized(r.at, vertices)
	clear(r.at)
}

func (r *rooted) add(u, v, arc int32) {
	r.at[u].toggle(v, arc, 1)
	r.at[v].toggle(u, arc, 1)
}

func (v *rootedVertex) toggle(neighbour, arc, degree int32) {
	v.parent ^= neighbour
	v.arc ^= arc
	v.degree += degree
}

// root peels the leaves, following each up for as long as that makes another.
func (r *rooted) root() {
	const peeled = -1
	rank := int32(0)
	for start := range r.at {
		for v := int32(start); r.at[v].degree == 1; v = r.at[v].parent {
			leaf := &r.at[v]
			leaf.degree, leaf.rank = peeled, rank
			rank++
			r.at[leaf.parent].toggle(v, leaf.arc, -1)
		}
	}
	for v := range r.at {
		if top := &r.at[v]; top.degree == 0 {
			top.parent, top.rank = flat.None, rank
		}
	}
}
