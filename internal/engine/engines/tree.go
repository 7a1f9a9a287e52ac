package engines

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// trees is a rooted forest, in which a path is found by walking it. Two vertices are
// adjacent exactly when one is the parent of the other.
type trees struct {
	clock
	parent   []int32
	up       []edge    // by vertex: the edge to its parent
	adjacent [][]int32 // by vertex: its neighbours
	visit    []uint64  // by vertex: the last walk that passed it
	walks    uint64
}

func (t *trees) grow(vertices int) {
	t.parent = flat.Extended(t.parent, vertices, flat.None)
	t.up = flat.Extended(t.up, vertices, edge{})
	t.adjacent, t.visit = flat.Extended(t.adjacent, vertices, nil), flat.Extended(t.visit, vertices, 0)
}

// holds returns the lower end of an edge of the forest, or flat.None for any other edge.
func (t *trees) holds(e edge) int32 {
	for _, v := range [2]int32{e.u, e.v} {
		if t.parent[v] != flat.None && t.up[v].ID == e.ID {
			return v
		}
	}
	return flat.None
}

// link joins two trees. It reroots that in which the edge's end is nearer the root.
func (t *trees) link(e edge) {
	v, above := e.u, e.v
	for a, b := e.u, e.v; t.parent[a] != flat.None; a, b = t.parent[a], t.parent[b] {
		if t.parent[b] == flat.None {
			v, above = e.v, e.u
			break
		}
	}
	t.meet(e)
	for v != flat.None {
		oldParent, oldUp := t.parent[v], t.up[v]
		t.parent[v] = above
		t.up[v] = e
		above, v, e = v, oldParent, oldUp
	}
}

// meet makes the ends of an edge adjacent.
func (t *trees) meet(e edge) {
	t.adjacent[e.u] = append(t.adjacent[e.u], e.v)
	t.adjacent[e.v] = append(t.adjacent[e.v], e.u)
}

// cut removes the edge above v.
func (t *trees) cut(v int32) {
	above := t.parent[v]
	t.parent[v] = flat.None
	t.adjacent[v] = without(t.adjacent[v], above)
	t.adjacent[above] = without(t.adjacent[above], v)
}

func without(list []int32, x int32) []int32 {
	list[slices.Index(list, x)] = list[len(list)-1]
	return list[:len(list)-1]
}

func (t *trees) forest() (edges []edge) {
	for v, above := range t.parent {
		if above != flat.None {
			edges = append(edges, t.up[v])
		}
	}
	return edges
}

// heaviest climbs from both vertices in turn, until one comes where the other has been.
func (t *trees) heaviest(u, v int32) (heaviest edge, found bool) {
	t.grow(int(max(u, v)) + 1)
	t.walks++
	top := u
	for other := v; top == flat.None || t.visit[top] != t.walks; top, other = other, top {
		if top != flat.None {
			t.visit[top] = t.walks
			top = t.parent[top]
		} else if other == flat.None {
			return edge{}, false
		}
	}
	for _, at := range [2]int32{u, v} {
		for ; at != top; at = t.parent[at] {
			if !found || t.less(&heaviest, &t.up[at]) {
				heaviest = t.up[at]
				found = true
			}
		}
	}
	return heaviest, found
}
