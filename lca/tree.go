// Package lca answers two questions about a rooted tree in constant time: the
// lowest common ancestor of two vertices, and the heaviest edge between them.
//
// A tree is given as the parent of each vertex, with vertices numbered in
// preorder from the root, 0. The package is part of kmst's engine; programs use
// package kmst.
package lca

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// Tree finds lowest common ancestors. The zero value is ready for Reset.
//
// It holds the negated parent of each vertex, so that a range maximum finds the least parent.
type Tree struct{ parents flat.RangeMax }

// Reset prepares for the given tree, in O(n log n).
func (t *Tree) Reset(parent []int32) {
	values := t.parents.Reset(len(parent))
	for v, p := range parent {
		values[v] = -p
	}
	t.parents.Index()
}

// LCA is the lowest common ancestor of u and v.
func (t *Tree) LCA(u, v int32) int32 {
	if u == v {
		return u
	}
	// The vertices after one and up to the other lie below the ancestor, and
	// one of them is its child.
	return -t.parents.Between(min(u, v)+1, max(u, v)+1)
}

// Ends returns, for each vertex v, the number after the last in its subtree,
// so that the subtree is [v, ends[v]). It reuses the memory of ends.
func Ends(ends, parent []int32) []int32 {
	ends = flat.Filled(ends, len(parent), 0)
	for v := len(parent) - 1; v >= 0; v-- {
		ends[v] = max(ends[v], int32(v+1))
		if v > 0 {
			ends[parent[v]] = max(ends[parent[v]], ends[v])
		}
	}
	return ends
}
