package report

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/web/layout"
)

// A graph with more edges to a vertex is not planar, and would be drawn as a ball.
const sparse = 3

// shape is the graph of some edges, whose vertices places numbers. Of a dense one, it keeps the
// edges that are longest in the forest, and those that it takes to hold each component together.
func (h *History) shape(edges, places []int32, vertices int) layout.Graph {
	g := make(layout.Graph, vertices)
	ends := func(number int32) (u, v int32) { return places[h.edges[number].u], places[h.edges[number].v] }
	if len(edges) <= sparse*vertices {
		for _, number := range edges {
			g.Join(ends(number))
		}
		return g
	}
	tenures, components := h.tenures(), flat.Sets(flat.Identity(nil, vertices))
	edges = slices.Clone(edges)
	slices.SortFunc(edges, func(a, b int32) int { return cmp.Or(cmp.Compare(tenures[b], tenures[a]), cmp.Compare(a, b)) })
	for rank, number := range edges {
		if components.Join(ends(number)) || rank < sparse*vertices && tenures[number] > 0 {
			g.Join(ends(number))
		}
	}
	return g
}

// tenures counts for each edge the moments at which it is in the forest.
func (h *History) tenures() []int {
	tenures := make([]int, len(h.edges))
	for step := range h.moments {
		for _, e := range h.effectsOf(step-1, step) {
			if rest := len(h.moments) - step; e.layer == forestLayer && e.in {
				tenures[e.item] += rest
			} else if e.layer == forestLayer {
				tenures[e.item] -= rest
			}
		}
	}
	return tenures
}

// busiest returns the neighbourhood of the vertex at which the forest changes most, and of the next if there is room.
func (h *History) busiest(count int) (vertices []int32) {
	order, activity := flat.Identity(nil, len(h.vertices)), make([]int, len(h.vertices))
	g := h.shape(flat.Identity(nil, len(h.edges)), order, len(order))
	for _, e := range h.effects {
		if e.layer == forestLayer {
			activity[h.edges[e.item].u]++
			activity[h.edges[e.item].v]++
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(activity[b], activity[a]), cmp.Compare(a, b)) })
	seen := make([]bool, len(g))
	for _, v := range order {
		if len(vertices) < count && !seen[v] {
			vertices = append(vertices, g.Reach(v, count-len(vertices), seen)...)
		}
	}
	return vertices
}
