package flat

// Rooted roots a forest without adjacency lists. Each vertex holds the xor of
// its neighbours and of its edges, which at a leaf are its parent and its edge.
//
// After Root, the vertices are known by rank, in which each is lower than its parent.
type Rooted struct {
	// Rank has the rank of each vertex.
	Rank []int32
	// Up has the way to the parent of each rank.
	Up []Hook

	at    []rootedVertex
	queue []int32
}

// Hook leads along an edge to the rank of a parent, which is None at a root.
type Hook struct{ Parent, Edge int32 }

// Lone is the Edge of a root without children.
const Lone = None

type rootedVertex struct {
	Hook
	degree int32
}

// Reset begins a forest without edges.
func (r *Rooted) Reset(vertices int) {
	r.at = Sized(r.at, vertices)
	clear(r.at)
}

// Add adds an edge, which must not close a cycle.
func (r *Rooted) Add(u, v, edge int32) {
	r.at[u].toggle(v, edge, 1)
	r.at[v].toggle(u, edge, 1)
}

func (v *rootedVertex) toggle(neighbour, edge, degree int32) {
	v.Parent ^= neighbour
	v.Edge ^= edge
	v.degree += degree
}

// Root peels the leaves. A vertex joins the queue when it becomes one.
func (r *Rooted) Root() {
	at, n := r.at, len(r.at)
	r.Rank, r.Up, r.queue = Sized(r.Rank, n), Sized(r.Up, n), Sized(r.queue, n+1)
	queue, tail := r.queue, int32(0)
	for v := range at {
		queue[tail] = int32(v)
		tail += Bit(at[v].degree <= 1)
		at[v].Edge |= -Bit(at[v].degree == 0)
	}
	for head := range r.Up {
		v := queue[head]
		leaf := &at[v]
		r.Rank[v], r.Up[head] = int32(head), leaf.Hook
		if leaf.degree == 0 {
			r.Up[head].Parent = None
			continue
		}
		above := &at[leaf.Parent]
		above.toggle(v, leaf.Edge, -1)
		queue[tail] = leaf.Parent
		tail += Bit(above.degree == 1)
	}
	for i := range r.Up {
		if h := &r.Up[i]; h.Parent != None {
			h.Parent = r.Rank[h.Parent]
		}
	}
}
