package oracle

import (
	"math"
	"math/rand/v2"
)

// A shape lays out the edges of a scenario.
type shape struct {
	name string
	// vertices returns how many vertices suit a graph of size edges: at least 2.
	vertices func(size int) int
	// ends returns the ends of the i'th edge ever made, among n vertices.
	ends func(r *rand.Rand, i, n int) (u, v int)
	// isolated counts further vertices, which start with no edges.
	isolated int
	// grown says that the graph starts empty, and ends so.
	grown bool
}

var shapes = [...]shape{
	{name: "sparse", vertices: func(size int) int { return 2 + size*2/5 }, ends: anyEnds},
	{name: "dense", vertices: func(size int) int { return 2 + squareRoot(2*size) }, ends: anyEnds},
	{name: "hub", vertices: func(size int) int { return 2 + size/3 }, ends: hubEnds},
	{name: "path", vertices: func(size int) int { return 2 + size*3/4 }, ends: pathEnds},
	{name: "grid", vertices: gridVertices, ends: gridEnds},
	{name: "islands", vertices: func(size int) int { return 2 + size/2 }, ends: islandEnds, isolated: 3},
	{name: "grown", vertices: func(size int) int { return 2 + size/4 }, ends: anyEnds, grown: true},
}

func squareRoot(n int) int { return int(math.Sqrt(float64(n))) }

func anyEnds(r *rand.Rand, _, n int) (u, v int) {
	u = r.IntN(n)
	return u, (u + 1 + r.IntN(n-1)) % n
}

// hubEnds makes a star about vertex 0, then edges parallel to a few of its
// spokes, parallel to any of them, or anywhere.
func hubEnds(r *rand.Rand, i, n int) (u, v int) {
	if i < n-1 {
		return 0, i + 1
	}
	switch r.IntN(3) {
	case 0:
		return 0, 1 + r.IntN(min(3, n-1))
	case 1:
		return 0, 1 + r.IntN(n-1)
	}
	return anyEnds(r, i, n)
}

// pathEnds keeps most chords short, since long ones would shorten tree paths.
func pathEnds(r *rand.Rand, i, n int) (u, v int) {
	if i < n-1 {
		return i, i + 1
	}
	if r.IntN(4) == 0 {
		return anyEnds(r, i, n)
	}
	u = r.IntN(n - 1)
	return u, min(u+2+r.IntN(4), n-1)
}

func gridVertices(size int) int {
	side := 2 + squareRoot(size/2)
	return side * side
}

// gridEnds goes round the edges of a square grid, across and down by turns.
func gridEnds(_ *rand.Rand, i, n int) (u, v int) {
	side := squareRoot(n)
	row, column := i/2/(side-1)%side, i/2%(side-1)
	if i%2 == 0 {
		return row*side + column, row*side + column + 1
	}
	return column*side + row, (column+1)*side + row
}

// islandEnds joins only vertices that are equal modulo 4.
func islandEnds(r *rand.Rand, i, n int) (u, v int) {
	u, v = anyEnds(r, i, n)
	return u, v - v%4 + u%4
}
