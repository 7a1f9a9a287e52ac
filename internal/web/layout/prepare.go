package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Sparse is the most edges to a vertex that a planar graph can have. With more, a graph would be drawn as a ball.
const Sparse = 3

// Edge joins two vertices. Its tenure is how long it is in the forest, in any unit.
type Edge struct {
	U, V   int32
	Tenure int
}

// Shape is the graph to lay out for some edges, which it may reorder. Of a dense one, it keeps the
// edges that are longest in the forest, and those that it takes to hold each component together.
func Shape(vertices int, edges []Edge) Graph {
	g, components := make(Graph, vertices), flat.Sets(flat.Identity(nil, vertices))
	dense := len(edges) > Sparse*vertices
	if dense {
		slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Compare(b.Tenure, a.Tenure) })
	}
	for rank, e := range edges {
		if !dense || components.Join(e.U, e.V) || rank < Sparse*vertices && e.Tenure > 0 {
			g.Join(e.U, e.V)
		}
	}
	return g
}

// Busiest returns so many vertices: the neighbourhood of the one with the most activity, and of the next if there is room.
func (g Graph) Busiest(activity []int, count int) (vertices []int32) {
	order, seen := flat.Identity(nil, len(g)), make([]bool, len(g))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(activity[b], activity[a]), cmp.Compare(a, b)) })
	for _, v := range order {
		if len(vertices) < count && !seen[v] {
			vertices = append(vertices, g.Reach(v, count-len(vertices), seen)...)
		}
	}
	return vertices
}

// Arrange gives each vertex a whole x and y for a page, where y points down. It goes by the coordinates
// of the vertices' names, and counts those that have none. With nil coordinates it places them all itself.
func Arrange(g Graph, name func(vertex int) string, coordinates map[string][2]float64) (places []int32, missing int) {
	var points []Point
	if coordinates == nil {
		points = Place(g)
	} else {
		points, missing = given(g, name, coordinates)
	}
	const grain = 99_999
	places = make([]int32, 0, 2*len(points))
	for _, p := range unit(points) {
		places = append(places, int32(math.Round(p.X*grain)), int32(math.Round((1-p.Y)*grain)))
	}
	return places, missing
}

func given(g Graph, name func(vertex int) string, coordinates map[string][2]float64) (points []Point, missing int) {
	var found []Point
	known := make([]bool, len(g))
	for v := range g {
		if p, has := coordinates[name(v)]; has {
			known[v], found = true, append(found, Point{p[0], p[1]})
		}
	}
	points, missing, found = make([]Point, len(g)), len(g)-len(found), unit(found)
	for v := range points {
		if known[v] {
			points[v], found = found[0], found[1:]
		}
	}
	Complete(g, points, known)
	return points, missing
}

// unit moves and scales points into the unit square, and keeps their shape.
func unit(points []Point) []Point {
	low, high := Bounds(points)
	size := max(high.X/2-low.X/2, high.Y/2-low.Y/2, math.SmallestNonzeroFloat64) // halves cannot overflow
	for i, p := range points {
		points[i] = Point{(p.X/2 - low.X/2) / size, (p.Y/2 - low.Y/2) / size}
	}
	return points
}
