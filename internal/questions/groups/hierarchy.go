// Package groups is single-linkage clustering. The edges of a minimum spanning forest,
// taken lightest first, merge the vertices into ever fewer groups. Stopping at a weight
// or at a count gives the groups, and the whole list of merges is the dendrogram.
package groups

import (
	"sort"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Hierarchy is a forest whose edges are in Kruskal's order, so that each prefix of them
// leaves the groups of one level. Nothing changes it. A [Builder] makes it.
type Hierarchy struct {
	scale    scale
	vertices int
	forest   []exact.Edge
}

// T is the time at which the edges were weighed.
func (h *Hierarchy) T() float64 { return h.scale.t }

// Maximum reports whether the heaviest edges merge first.
func (h *Hierarchy) Maximum() bool { return h.scale.maximum }

// CountWithin is how many groups are left by the edges whose exact weight is at most
// the threshold, or for a maximum at least that. The threshold must not be NaN.
func (h *Hierarchy) CountWithin(threshold float64) int {
	limit := h.scale.mirrored(threshold)
	return h.vertices - sort.Search(len(h.forest), func(i int) bool { return h.scale.exceeds(h.forest[i].Line, limit) })
}

// Cut returns the number of each vertex's group, at the level whose number of groups is nearest
// to count. It also returns the size of each group. Groups are numbered by their least vertices, from 0.
func (h *Hierarchy) Cut(count int) (groupOf []int32, sizes []int) {
	merges := min(h.vertices-min(max(count, 0), h.vertices), len(h.forest))
	joined := flat.Sets(flat.Identity(nil, h.vertices))
	for _, e := range h.forest[:merges] {
		joined.Join(e.U, e.V)
	}
	groupOf = make([]int32, h.vertices)
	for v := range int32(h.vertices) {
		if least := joined.Find(v); least < v {
			groupOf[v] = groupOf[least]
		} else {
			groupOf[v] = int32(len(sizes))
			sizes = append(sizes, 0)
		}
		sizes[groupOf[v]]++
	}
	return groupOf, sizes
}

// Merge joins two groups. Among n vertices, a number below n stands for that
// vertex alone, and n+i for the group that merge i has made. Left is less than Right.
type Merge struct {
	Left, Right int
	Weight      float64 // of the edge, rounded once
	Size        int     // counts the vertices of both groups
}

// Merges lists the merges that edges bring about, in order. They leave the components apart.
func (h *Hierarchy) Merges() []Merge {
	joined := flat.Sets(flat.Identity(nil, h.vertices))
	// These two are by the vertex that represents a group.
	number, size := make([]int, h.vertices), flat.Filled(nil, h.vertices, 1)
	for v := range number {
		number[v] = v
	}
	merges := make([]Merge, len(h.forest))
	for i, e := range h.forest {
		u, v := joined.Find(e.U), joined.Find(e.V)
		merges[i] = Merge{
			Left: min(number[u], number[v]), Right: max(number[u], number[v]),
			Weight: h.scale.mirrored(e.At(h.scale.t)), Size: size[u] + size[v],
		}
		joined.Join(u, v)
		number[min(u, v)], size[min(u, v)] = h.vertices+i, merges[i].Size
	}
	return merges
}
