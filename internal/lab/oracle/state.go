package oracle

import (
	"maps"
	"slices"
)

// Now reads the clock.
func (g *Graph) Now() float64 { return g.now }

// Clone returns a graph that changes apart from this one. The two share what their
// edges remember, and so must not be used at the same time.
func (g *Graph) Clone() *Graph {
	twin := *g
	twin.vertices, twin.edges, twin.byName = maps.Clone(g.vertices), slices.Clone(g.edges), maps.Clone(g.byName)
	return &twin
}

// Equal reports whether all operations would get the same records from both graphs.
func (g *Graph) Equal(other *Graph) bool {
	return g.now == other.now && slices.EqualFunc(g.edges, other.edges, func(a, b *edge) bool { return a.Edge == b.Edge }) &&
		maps.EqualFunc(g.vertices, other.vertices, func(int, int) bool { return true })
}
