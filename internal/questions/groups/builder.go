package groups

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
)

// leastPile is the fewest edges that are worth a pass of Kruskal's algorithm.
const leastPile = 1 << 16

// Builder finds the hierarchy of a graph from its edges, or from just those of its forest.
// Its memory follows the number of vertices, however many edges it is given.
type Builder struct {
	scale    scale
	vertices int32
	lastAge  uint64
	// pile holds the forest of all the edges so far, and other edges that have yet to be dropped.
	pile   []exact.Edge
	sorter exact.Sorter
}

// NewBuilder returns a builder for the minimum or the maximum forest at the time t.
func NewBuilder(t float64, maximum bool) *Builder {
	return &Builder{scale: scale{t: t, maximum: maximum}}
}

// AddVertices adds so many vertices. They are numbered on from the earlier ones, from 0.
func (b *Builder) AddVertices(count int) { b.vertices += int32(count) }

// AddEdge adds an edge between vertices that have been added. It is younger than all before it.
func (b *Builder) AddEdge(u, v int32, w, slope float64) {
	if len(b.pile) >= max(2*int(b.vertices), leastPile) {
		b.keepForest()
	}
	b.lastAge++
	line := exact.Line{W: b.scale.mirrored(w), Slope: b.scale.mirrored(slope), ID: b.lastAge}
	b.pile = append(flat.Roomy(b.pile, 1), exact.Edge{U: u, V: v, Line: line})
}

// Finish returns the hierarchy, and uses up the builder.
func (b *Builder) Finish() *Hierarchy {
	b.keepForest()
	return &Hierarchy{scale: b.scale, vertices: int(b.vertices), forest: b.pile}
}

// keepForest reduces the pile to its forest, in Kruskal's order. An edge that it
// drops is the last of some cycle in that order, so no later edge can bring it back.
func (b *Builder) keepForest() {
	lines := make([]exact.Line, len(b.pile))
	for i, e := range b.pile {
		lines[i] = e.Line
	}
	order := flat.Identity(nil, len(lines))
	b.sorter.Sort(order, lines, b.scale.t)

	forest := make([]exact.Edge, 0, min(len(lines), int(b.vertices)))
	joined := flat.Sets(flat.Identity(nil, int(b.vertices)))
	for _, i := range order {
		if e := b.pile[i]; joined.Join(e.U, e.V) {
			forest = append(forest, e)
		}
	}
	b.pile = forest
}

// scale says how edges compare. For a maximum, lines are kept negated, so that the least always comes first.
type scale struct {
	t       float64
	maximum bool
}

// mirrored turns a number of the graph into one that is kept, or back.
func (s scale) mirrored(x float64) float64 {
	if s.maximum {
		x = -x
	}
	return model.Unsigned(x)
}

// exceeds reports whether the exact weight of a kept line is above a kept limit.
func (s scale) exceeds(line exact.Line, limit float64) bool {
	if !model.Finite(limit) {
		return limit < 0
	}
	// At equal weights the lower slope comes first, and then the older line. Negating both the
	// slope and the time keeps the weight, and makes sure that the line wins such a tie.
	t := s.t
	if line.Slope > 0 {
		line.Slope, t = -line.Slope, -t
	}
	return exact.Less(exact.Line{W: limit, ID: line.ID + 1}, line, t)
}
