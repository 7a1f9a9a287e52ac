package kmst

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/questions/groups"
)

// Hierarchy is the single-linkage clustering of a graph at one time. The forest's edges merge
// the vertices into ever fewer groups, lightest edge first, or for a maximum heaviest first.
// Slope and then age settle a tie, as they do in the forest. It is safe for concurrent use.
//
// Only [Graph.Hierarchy] makes one that can be used.
//
// Groups, and the vertices of each, are in order of first mention. A vertex that
// is added after another was deleted may take that one's place in the order.
type Hierarchy struct {
	// T is the time of the graph's clock.
	T float64
	// Maximum is as in the graph's [Options].
	Maximum bool

	levels   *groups.Hierarchy
	vertices []string
}

// Hierarchy clusters the graph as it now is. Later changes of the graph do not alter the result.
//
// On a [Deployment] it reads all the graph's edges, though it keeps few of them.
// It fails with [ErrInvalid] for a temporary graph there, which cannot list its vertices.
func (g *Graph) Hierarchy(ctx context.Context) (*Hierarchy, error) {
	if err := g.acquire(ctx); err != nil {
		return nil, err
	}
	defer g.release()
	levels, vertices, err := g.backend.Hierarchy(ctx)
	if err != nil {
		return nil, err
	}
	return &Hierarchy{T: levels.T(), Maximum: levels.Maximum(), levels: levels, vertices: vertices}, nil
}

// Vertices lists every vertex, isolated ones too. They are the leaves of [Hierarchy.Merges].
func (h *Hierarchy) Vertices() []string { return slices.Clone(h.vertices) }

// Within returns the groups that are joined by edges whose exact weight is at most the
// threshold, or for a maximum at least that. It fails with [ErrInvalid] for NaN.
func (h *Hierarchy) Within(threshold float64) ([][]string, error) {
	if math.IsNaN(threshold) {
		return nil, fmt.Errorf("%w: the threshold is NaN", ErrInvalid)
	}
	return h.Split(h.levels.CountWithin(threshold)), nil
}

// Split returns count groups, by leaving out the edges that merge last. There are more if the graph
// has more components than that, so Split(0) gives the components. There are fewer if it has fewer vertices.
func (h *Hierarchy) Split(count int) [][]string {
	groupOf, sizes := h.levels.Cut(count)
	members, room := make([][]string, len(sizes)), make([]string, len(h.vertices))
	for i, size := range sizes {
		members[i], room = room[:0:size], room[size:]
	}
	for v, group := range groupOf {
		members[group] = append(members[group], h.vertices[v])
	}
	return members
}

// Merge joins two groups of a [Hierarchy]. It is a row of SciPy's linkage matrix.
type Merge struct {
	// Left is less than Right. Among n vertices, a number below n stands for the
	// vertex with that index, and n+i for the group that merge i has made.
	Left, Right int
	// Weight is that of the edge which joins them, rounded once.
	Weight float64
	// Size counts the vertices of both.
	Size int
}

// Merges lists a merge for each edge of the forest, in order. None joins two components.
func (h *Hierarchy) Merges() []Merge {
	merges := h.levels.Merges()
	public := make([]Merge, len(merges))
	for i, m := range merges {
		public[i] = Merge(m)
	}
	return public
}
