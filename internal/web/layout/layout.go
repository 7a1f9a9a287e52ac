// Package layout places the vertices of a graph in the plane. The same graph always gets the same places.
package layout

import (
	"cmp"
	"math"
	"slices"
)

// A screen is about this much wider than high.
const aspect = 1.4

// Point is a place in the plane.
type Point struct{ X, Y float64 }

// Graph lists the neighbours of each vertex.
type Graph [][]int32

// Join adds an edge, unless it is a loop.
func (g Graph) Join(u, v int32) {
	if u != v {
		g[u], g[v] = append(g[u], v), append(g[v], u)
	}
}

// Reach lists at most so many vertices, nearest to the start first. It passes by
// those that are seen, and marks those that it lists.
func (g Graph) Reach(start int32, most int, seen []bool) []int32 {
	reached := []int32{start}
	seen[start] = true
	for i := 0; i < len(reached); i++ {
		for _, v := range g[reached[i]] {
			if len(reached) == most {
				return reached
			}
			if !seen[v] {
				seen[v], reached = true, append(reached, v)
			}
		}
	}
	return reached
}

// Components lists the vertices of each, the largest first.
func (g Graph) Components() (components [][]int32) {
	seen := make([]bool, len(g))
	for v := range int32(len(g)) {
		if !seen[v] {
			components = append(components, g.Reach(v, len(g), seen))
		}
	}
	slices.SortStableFunc(components, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	return components
}

// Place puts vertices about as far apart as the number of edges between them, and components side by side.
func Place(g Graph) []Point {
	// A round of the layout looks at about this many pairs of vertices.
	const pairs = 1_500_000
	components, local := g.Components(), make([]int32, len(g))
	drawings := make([][]Point, len(components))
	for i, vertices := range components {
		drawings[i] = placeConnected(g.renumbered(vertices, local), max(pairs/len(g), scalingPivots))
	}
	pack(drawings)
	points := make([]Point, len(g))
	for i, vertices := range components {
		for j, v := range vertices {
			points[v] = drawings[i][j]
		}
	}
	return points
}

// renumbered is one component as a graph without parallel edges. It uses local for the new numbers.
func (g Graph) renumbered(vertices, local []int32) Graph {
	for i, v := range vertices {
		local[v] = int32(i)
	}
	component := make(Graph, len(vertices))
	for i, u := range vertices {
		for _, v := range g[u] {
			component[i] = append(component[i], local[v])
		}
		slices.Sort(component[i])
		component[i] = slices.Compact(component[i])
	}
	return component
}

// Bounds returns two opposite corners of the least box around some points.
func Bounds(points []Point) (low, high Point) {
	for i, p := range points {
		if i == 0 {
			low, high = p, p
		}
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}

// turned rotates a drawing so that it is as large as can be on a screen.
func turned(points []Point) (best []Point) {
	const angles = 90
	least, trial := math.Inf(1), make([]Point, len(points))
	for i := range angles {
		sin, cos := math.Sincos(math.Pi * float64(i) / angles)
		for v, p := range points {
			trial[v] = Point{p.X*cos - p.Y*sin, p.X*sin + p.Y*cos}
		}
		// The height weighs a little more, so that a line lies flat.
		low, high := Bounds(trial)
		if size := max((high.X-low.X)/aspect, high.Y-low.Y) + (high.Y-low.Y)/2; size < least {
			least, best = size, append(best[:0], trial...)
		}
	}
	return best
}

// pack moves the drawings into rows, so that together they suit a screen.
func pack(drawings [][]Point) {
	const gap = 1
	area := 0.0
	for _, points := range drawings {
		low, high := Bounds(points)
		area += (high.X - low.X + gap) * (high.Y - low.Y + gap)
	}
	var corner Point
	nextRow := 0.0
	for _, points := range drawings {
		if corner.X*corner.X >= aspect*area {
			corner = Point{0, nextRow}
		}
		low, high := Bounds(points)
		for i, p := range points {
			points[i] = Point{corner.X + p.X - low.X, -corner.Y - high.Y + p.Y}
		}
		corner.X, nextRow = corner.X+high.X-low.X+gap, max(nextRow, corner.Y+high.Y-low.Y+gap)
	}
}

// Complete places the vertices that are not known: each near a neighbour that has
// a place, or else in rows below the rest. The known points must be within the unit square.
func Complete(g Graph, points []Point, known []bool) {
	const goldenAngle = 2.399963229728653
	spacing, placed := 0.4/math.Sqrt(float64(len(g))), slices.Clone(known)
	var queue []int32
	spread := func() {
		for ; len(queue) > 0; queue = queue[1:] {
			from := points[queue[0]]
			for _, v := range g[queue[0]] {
				if sin, cos := math.Sincos(goldenAngle * float64(v)); !placed[v] {
					points[v], placed[v], queue = Point{from.X + spacing*cos, from.Y + spacing*sin}, true, append(queue, v)
				}
			}
		}
	}
	for v := range int32(len(g)) {
		if known[v] {
			queue = append(queue, v)
		}
	}
	spread()
	perRow, strays := int(1/spacing)+1, 0
	for v := range int32(len(g)) {
		if !placed[v] {
			points[v] = Point{spacing * float64(strays%perRow), -spacing * float64(2+strays/perRow)}
			placed[v], queue, strays = true, append(queue, v), strays+1
			spread()
		}
	}
}
