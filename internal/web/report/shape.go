package report

import (
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/web/layout"
)

// shape is the graph to lay out for some edges, whose vertices places numbers.
func (h *History) shape(numbers, places []int32, vertices int) layout.Graph {
	tenures, edges := h.tenures(), make([]layout.Edge, len(numbers))
	for i, number := range numbers {
		edges[i] = layout.Edge{U: places[h.edges[number].u], V: places[h.edges[number].v], Tenure: tenures[number]}
	}
	return layout.Shape(vertices, edges)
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
func (h *History) busiest(count int) []int32 {
	order, activity := flat.Identity(nil, len(h.vertices)), make([]int, len(h.vertices))
	g := h.shape(flat.Identity(nil, len(h.edges)), order, len(order))
	for _, e := range h.effects {
		if e.layer == forestLayer {
			activity[h.edges[e.item].u]++
			activity[h.edges[e.item].v]++
		}
	}
	return g.Busiest(activity, count)
}
