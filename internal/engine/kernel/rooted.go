package kernel

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// rooted roots a forest without adjacency lists. Each vertex holds the xor of
// its neighbours and of its arcs, which at a leaf are its parent and its arc.
//
// The vertices are then known by rank, in which each is lower than its parent.
type rooted struct {
	// rank has the rank of each vertex.
	rank []int32
	// up has the way to the parent of each rank.
	up []hook

	at    []rootedVertex
	queue []int32
}

// hook leads to the rank of a parent, which is flat.None at a root.
type hook struct{ parent, arc int32 }

// lone is the arc of a root without children.
const lone = flat.None

type rootedVertex struct {
	hook
	degree int32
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

// root peels the leaves. A vertex joins the queue when it becomes one.
func (r *rooted) root() {
	at, n := r.at, len(r.at)
	r.rank, r.up, r.queue = flat.Sized(r.rank, n), flat.Sized(r.up, n), flat.Sized(r.queue, n+1)
	queue, tail := r.queue, int32(0)
	for v := range at {
		queue[tail] = int32(v)
		tail += flat.Bit(at[v].degree <= 1)
		at[v].arc |= -flat.Bit(at[v].degree == 0)
	}
	for head := range r.up {
		v := queue[head]
		leaf := &at[v]
		r.rank[v], r.up[head] = int32(head), leaf.hook
		if leaf.degree == 0 {
			r.up[head].parent = flat.None
			continue
		}
		above := &at[leaf.parent]
		above.toggle(v, leaf.arc, -1)
		queue[tail] = leaf.parent
		tail += flat.Bit(above.degree == 1)
	}
	for i := range r.up {
		if h := &r.up[i]; h.parent != flat.None {
			h.parent = r.rank[h.parent]
		}
	}
}
