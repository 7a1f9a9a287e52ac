package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/formats"
	"github.com/kinetic-mst/kmst/internal/layout"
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
		for v := range int32(len(h.vertices)) {
			d.vertices = append(d.vertices, v)
		}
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

// busiest returns the neighbourhood of the vertex at which the forest changes most, and of the next if there is room.
func (h *History) busiest(count int) (vertices []int32) {
	g, order, activity := make(layout.Graph, len(h.vertices)), make([]int32, len(h.vertices)), make([]int, len(h.vertices))
	for _, e := range h.edges {
		g.Join(e.u, e.v)
	}
	for _, f := range h.effects {
		if f.layer == forestLayer {
			activity[h.edges[f.item].u]++
			activity[h.edges[f.item].v]++
		}
	}
	for v := range order {
		order[v] = int32(v)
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

// shape is the graph that is laid out. A dense one would be a ball, so it gives way to
// the edges that are first to enter the forest.
func (h *History) shape(d *drawing) layout.Graph {
	const sparse = 3 // edges to a vertex, which no planar graph exceeds
	edges := d.edges
	if len(edges) > sparse*len(d.vertices) {
		edges = nil
		taken := make([]bool, len(h.edges))
		for _, f := range h.effects {
			if f.layer == forestLayer && !taken[f.item] && d.joins(h.edges[f.item].edge) && len(edges) < sparse*len(d.vertices) {
				taken[f.item], edges = true, append(edges, f.item)
			}
		}
	}
	g := make(layout.Graph, len(d.vertices))
	for _, number := range edges {
		g.Join(d.places[h.edges[number].u], d.places[h.edges[number].v])
	}
	return g
}

// points places the drawn vertices in the unit square, and counts those that the coordinates lack.
func (h *History) points(d *drawing, coordinates formats.Coordinates) (points []layout.Point, missing int) {
	if coordinates == nil {
		return unit(layout.Place(h.shape(d))), 0
	}
	var given []layout.Point
	known := make([]bool, len(d.vertices))
	for i, v := range d.vertices {
		if p, found := coordinates[h.vertices[v].name]; found {
			known[i], given = true, append(given, layout.Point{X: p[0], Y: p[1]})
		}
	}
	points, missing, given = make([]layout.Point, len(known)), len(known)-len(given), unit(given)
	for i := range points {
		if known[i] {
			points[i], given = given[0], given[1:]
		}
	}
	layout.Complete(h.shape(d), points, known)
	return unit(points), missing
}

// unit moves and scales points into the unit square, and keeps their shape.
func unit(points []layout.Point) []layout.Point {
	low, high := layout.Bounds(points)
	size := max(high.X/2-low.X/2, high.Y/2-low.Y/2, math.SmallestNonzeroFloat64) // halves cannot overflow
	for i, p := range points {
		points[i] = layout.Point{X: (p.X/2 - low.X/2) / size, Y: (p.Y/2 - low.Y/2) / size}
	}
	return points
}
