package workload

import (
	"math"
	"math/rand/v2"
)

type shape struct {
	name     string
	vertices int64 // when neither count is given
	// Counts of edges on n vertices; none falls as n rises.
	fewest, usual, most func(n int64) int64
	layout              func(r *rand.Rand, n int64) layout
	lightPath           bool // the first n-1 edges are light
}

// A layout gives the ends of edge i, a different pair for each i below most.
type layout func(i int64) (u, v int64)

func shapes() []shape {
	one := func(int64) int64 { return 1 }
	tree := func(n int64) int64 { return n - 1 }
	sparse := func(n int64) int64 { return min(edgesPerVertex*n, pairs(n)) }
	return []shape{
		{name: "random", vertices: 1000, fewest: one, usual: sparse, most: pairs, layout: scattered},
		{name: "grid", vertices: 1024, fewest: gridEdges, usual: gridEdges, most: gridEdges, layout: grid},
		{name: "chain", vertices: 1000, fewest: tree, usual: sparse, most: pairs, layout: chain, lightPath: true},
		{name: "dense", vertices: 100, fewest: one, usual: pairs, most: pairs, layout: scattered},
		{name: "hub", vertices: 1000, fewest: tree, usual: sparse, most: pairs, layout: hub},
	}
}

func pairs(n int64) int64 { return n * (n - 1) / 2 }

// pair numbers the pairs of n vertices on a circle: first those one step apart,
// then two, and so on. The first n-1 are therefore the path 0, 1, …, n-1.
func pair(i, n int64) (u, v int64) {
	u = i % n
	return u, (u + 1 + i/n) % n
}

func scattered(r *rand.Rand, n int64) layout {
	order := newShuffle(r, pairs(n))
	return func(i int64) (u, v int64) { return pair(order.at(i), n) }
}

func chain(r *rand.Rand, n int64) layout {
	path := n - 1
	chords := newShuffle(r, pairs(n)-path)
	return func(i int64) (u, v int64) {
		if i < path {
			return pair(i, n)
		}
		return pair(path+chords.at(i-path), n)
	}
}

func hub(r *rand.Rand, n int64) layout {
	spokes := n - 1
	rim := scattered(r, spokes)
	return func(i int64) (u, v int64) {
		if i < spokes {
			return 0, i + 1
		}
		u, v = rim(i - spokes)
		return u + 1, v + 1
	}
}

// gridSize fits n vertices, row by row, into the smallest square that holds
// them, and counts the edges within rows. The last row may be short.
func gridSize(n int64) (width, across int64) {
	width = int64(math.Ceil(math.Sqrt(float64(n))))
	return width, n - (n+width-1)/width
}

func gridEdges(n int64) int64 {
	width, across := gridSize(n)
	return across + n - width
}

// WholeGrid returns the number of edges of the smallest lattice that has at least m. That is m or m+1,
// since each further vertex brings one edge or two.
func WholeGrid(m int) int {
	lattice := shape{usual: gridEdges}
	return int(gridEdges(lattice.verticesFor(int64(m))))
}

func grid(_ *rand.Rand, n int64) layout {
	width, across := gridSize(n)
	return func(i int64) (u, v int64) {
		if i < across {
			u = i + i/(width-1)
			return u, u + 1
		}
		return i - across, i - across + width
	}
}
