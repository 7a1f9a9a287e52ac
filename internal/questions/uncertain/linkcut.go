package uncertain

import "github.com/kinetic-mst/kmst/internal/engine/flat"

const none = flat.None

// linkCut is Sleator and Tarjan's dynamic forest, with a node for each vertex and
// each edge. It finds the two highest edges of a path in amortized logarithmic time.
type linkCut struct {
	nodes    []splayNode // 0 stands for no node; then the vertices; then the edges
	vertices int32
	above    func(a, b int32) bool
	path     []int32
}

type splayNode struct {
	parent  int32
	child   [2]int32
	top     [2]int32 // the two highest edges under it, or none
	flipped bool
}

func newLinkCut(vertices, edges int, above func(a, b int32) bool) *linkCut {
	return &linkCut{nodes: flat.Filled(nil, 1+vertices+edges, splayNode{top: [2]int32{none, none}}), vertices: int32(vertices), above: above}
}

func (t *linkCut) link(u, v, e int32) {
	node := 1 + t.vertices + e
	t.nodes[node] = splayNode{parent: 1 + v, top: [2]int32{e, none}}
	t.evert(1 + u)
	t.nodes[1+u].parent = node
}

// cut leaves no node that knows of the edge, so its height may then change.
func (t *linkCut) cut(u, v, e int32) {
	node := 1 + t.vertices + e
	t.evert(1 + u)
	t.expose(1 + v)
	t.splay(node)
	for _, child := range t.nodes[node].child {
		t.nodes[child].parent = 0
	}
}

// highest returns none for what the path between two vertices lacks, or if there is no path.
func (t *linkCut) highest(u, v int32) (first, second int32) {
	t.evert(1 + u)
	t.expose(1 + v)
	if t.nodes[1+u].parent == 0 {
		return none, none
	}
	return t.nodes[1+v].top[0], t.nodes[1+v].top[1]
}

func (t *linkCut) evert(x int32) {
	t.expose(x)
	t.nodes[x].flipped = !t.nodes[x].flipped
}

// expose makes x the top of a splay tree that is just its path to the root.
func (t *linkCut) expose(x int32) {
	for at, below := x, int32(0); at != 0; at, below = t.nodes[at].parent, at {
		t.splay(at)
		t.nodes[at].child[1] = below
		t.gather(at)
	}
	t.splay(x)
}

// side says which child x is, or −1 at the top of a splay tree.
func (t *linkCut) side(x int32) int {
	switch siblings := &t.nodes[t.nodes[x].parent].child; x {
	case siblings[0]:
		return 0
	case siblings[1]:
		return 1
	}
	return -1
}

func (t *linkCut) splay(x int32) {
	t.path = append(t.path[:0], x)
	for at := x; t.side(at) >= 0; t.path = append(t.path, at) {
		at = t.nodes[at].parent
	}
	for i := len(t.path) - 1; i >= 0; i-- {
		if n := &t.nodes[t.path[i]]; n.flipped {
			n.child[0], n.child[1] = n.child[1], n.child[0]
			n.flipped = false
			for _, child := range n.child {
				t.nodes[child].flipped = !t.nodes[child].flipped
			}
		}
	}
	if len(t.path) == 1 {
		return
	}
	for t.side(x) >= 0 {
		if parent := t.nodes[x].parent; t.side(parent) == t.side(x) {
			t.rotate(parent)
		} else if t.side(parent) >= 0 {
			t.rotate(x)
		}
		t.rotate(x)
	}
}

func (t *linkCut) rotate(x int32) {
	n := t.nodes
	parent, side := n[x].parent, t.side(x)
	if above := t.side(parent); above >= 0 {
		n[n[parent].parent].child[above] = x
	}
	inner := n[x].child[1-side]
	n[x].parent = n[parent].parent
	n[x].child[1-side] = parent
	n[x].top = n[parent].top
	n[parent].parent = x
	n[parent].child[side] = inner
	n[inner].parent = parent
	t.gather(parent)
}

func (t *linkCut) gather(x int32) {
	n := &t.nodes[x]
	top := t.nodes[n.child[0]].top
	right := &t.nodes[n.child[1]].top
	for _, e := range [3]int32{max(x-1-t.vertices, none), right[0], right[1]} {
		switch {
		case e == none || top[1] != none && !t.above(e, top[1]):
		case top[0] == none || t.above(e, top[0]):
			top = [2]int32{e, top[0]}
		default:
			top[1] = e
		}
	}
	n.top = top
}
