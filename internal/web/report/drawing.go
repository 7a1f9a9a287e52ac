package report

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// limits bound what a page holds.
type limits struct {
	// A graph with more vertices is drawn in part: that many with coordinates, and otherwise a patch.
	vertices, patch int
	// Among more edges, only those of the forest are drawn.
	edges int
	// The frames of a page, and how many items they may put into the drawing or take out, after the first.
	frames, toggles int
}

var pageLimits = limits{vertices: 20_000, patch: 2_000, edges: 60_000, frames: 10_000, toggles: 300_000}

const undrawn = -1

// drawing is the part of a graph that a page shows.
type drawing struct {
	vertices []int32
	// places has the index in vertices of each vertex of the catalogue, or undrawn.
	places []int32
	// edges are those of the catalogue between drawn vertices, less loops.
	edges []int32
	// background says whether the edges outside the forest are drawn.
	background bool
}

func (h *History) drawing(about About, most limits) *drawing {
	d := &drawing{places: slices.Repeat([]int32{undrawn}, len(h.vertices))}
	switch {
	case len(h.vertices) <= most.vertices:
		d.vertices = flat.Identity(nil, len(h.vertices))
	case about.Coordinates != nil:
		d.vertices = h.busiest(most.vertices)
	default:
		d.vertices = h.busiest(most.patch)
	}
	for i, v := range d.vertices {
		d.places[v] = int32(i)
	}
	for number, e := range h.edges {
		if d.joins(e.edge) {
			d.edges = append(d.edges, int32(number))
		}
	}
	d.background = !about.Stored && len(d.edges) <= most.edges
	return d
}

func (d *drawing) joins(e edge) bool {
	return e.u != e.v && d.places[e.u] != undrawn && d.places[e.v] != undrawn
}
