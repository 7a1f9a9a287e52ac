package main

import "slices"

// none stands for no vertex or no edge.
const none = -1

// link is a vertex's edge to its parent. A root's parent is none.
type link struct {
	w, slope     float64 // copies of the edge's, so that a walk reads only links
	parent, edge int32
	depth        int32  // is right only until the first call of hang
	stamp        uint32 // equals the forest's if the latest call of path came by
}

// forest is a rooted forest held as parent pointers, with one link for each vertex.
type forest struct {
	links        []link
	stamp        uint32  // counts the calls of path
	fromU, fromV []int32 // what the latest of them found
}

// newForest roots a forest by peeling off its leaves. It needs no adjacency lists: each vertex
// keeps the xor of its edges' indices, which at a leaf is the index of its one edge.
func newForest(n int, edges []edge, inTree []bool) *forest {
	degree, xor := make([]int32, n), make([]int32, n)
	for i, e := range edges {
		if inTree[i] {
			degree[e.u]++
			degree[e.v]++
			xor[e.u] ^= int32(i)
			xor[e.v] ^= int32(i)
		}
	}
	f, peeled := &forest{links: make([]link, n)}, make([]int32, 0, n)
	for v := range f.links {
		f.links[v].parent = none
		if degree[v] == 1 {
			peeled = append(peeled, int32(v))
		}
	}
	for i := 0; i < len(peeled); i++ {
		v := peeled[i]
		if degree[v] == 0 {
			continue // v is the last of its tree, and so the root
		}
		e := &edges[xor[v]]
		parent := e.other(v)
		f.links[v] = link{w: e.w, slope: e.slope, parent: parent, edge: xor[v]}
		xor[parent] ^= xor[v]
		degree[parent]--
		if degree[parent] == 1 {
			peeled = append(peeled, parent)
		}
	}
	for _, v := range slices.Backward(peeled) {
		if l := &f.links[v]; l.parent != none {
			l.depth = f.links[l.parent].depth + 1
		}
	}
	return f
}

// path reports whether u and v are in one tree. If so, fromU and fromV hold the vertices whose links
// lead from each to their lowest common ancestor. The two climb in turn, until one meets the other's trail.
func (f *forest) path(u, v int32) bool {
	f.stamp++
	f.fromU, f.fromV = f.fromU[:0], f.fromV[:0]
	climb := func(at *int32, mine, other *[]int32) (met bool) {
		l := &f.links[*at]
		if l.stamp == f.stamp {
			*other = (*other)[:slices.Index(*other, *at)]
			return true
		}
		l.stamp = f.stamp
		*mine = append(*mine, *at)
		*at = l.parent
		return false
	}
	met := false
	for !met && (u != none || v != none) {
		if u != none {
			met = climb(&u, &f.fromU, &f.fromV)
		}
		if !met && v != none {
			met = climb(&v, &f.fromV, &f.fromU)
		}
	}
	return met
}

// hang links u to the other end of e, whose index is id. It reverses the links from u up to
// top, and drops top's own. If top is none, it reverses them up to the root.
func (f *forest) hang(u, top int32, e *edge, id int32) {
	next := link{w: e.w, slope: e.slope, parent: e.other(u), edge: id}
	for {
		old := f.links[u]
		f.links[u] = next
		if u == top || old.parent == none {
			return
		}
		next = old
		next.parent = u
		u = old.parent
	}
}
