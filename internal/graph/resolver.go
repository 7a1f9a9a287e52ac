package graph

import (
	"fmt"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Verdict says what an edge of a source is, given those before it.
type Verdict uint8

// The verdicts.
const (
	Fresh  Verdict = iota // It is a new edge.
	Repeat                // It is an earlier edge again.
	Clash                 // It has the pair and the key of an earlier edge, and other numbers.
)

// ClashError is the refusal of an edge whose verdict is [Clash].
func ClashError(name model.Name) error {
	return fmt.Errorf("%w with other numbers: %s", model.ErrEdgeExists, name.Quoted())
}

// Resolver applies the rule for repeated pairs to the edges of a source, oldest first.
// It holds every fresh edge. A verdict depends only on the earlier edges of the same pair.
type Resolver struct {
	graph *Graph

	// For the pairs that have parallel edges: the numbers of those with the keys
	// 2, 3, … before nextKey, so that a repeat is known without trying each key.
	parallels map[parallel]bool
	nextKey   map[[2]int32]int
}

type parallel struct {
	pair     [2]int32
	w, slope float64
}

// NewResolver returns a resolver that has seen no edge.
func NewResolver() *Resolver { return newResolver(&Graph{edges: newTable()}) }

func newResolver(g *Graph) *Resolver {
	return &Resolver{graph: g, parallels: map[parallel]bool{}, nextKey: map[[2]int32]int{}}
}

// Resolve judges an edge that [Numbering.Ends] has checked, and ignores its age.
// If the edge is fresh, key is the one that a graph would give it.
func (r *Resolver) Resolve(edge model.Row) (key string, verdict Verdict) {
	e := model.Edge{Name: model.Name{Key: edge.Key}, W: edge.W, Slope: edge.Slope}
	_, verdict = r.enter(edge.U, edge.V, &e)
	return e.Key, verdict
}

// enter judges an edge. If it is fresh, enter gives it its key and returns its row in the graph.
func (r *Resolver) enter(u, v int32, e *model.Edge) (row, Verdict) {
	edges, pair := r.graph.edges, [2]int32{min(u, v), max(u, v)}
	if i := edges.find(pair[0], pair[1], e.Key); i != flat.None {
		switch earlier := edges.at(i); {
		case earlier.W == e.W && earlier.Slope == e.Slope:
			return row{}, Repeat
		case e.Key != "":
			return row{}, Clash
		}
		e.Key = r.parallelKey(parallel{pair, e.W, e.Slope})
		if e.Key == "" {
			return row{}, Repeat
		}
	}
	fresh := r.graph.newRow(u, v, e)
	edges.insert(fresh)
	return fresh, Fresh
}

// parallelKey returns the first of 2, 3, … that the pair has free, or "" if one
// before it has the same numbers.
func (r *Resolver) parallelKey(p parallel) string {
	edges := r.graph.edges
	for n := max(r.nextKey[p.pair], 2); !r.parallels[p]; n++ {
		key := strconv.Itoa(n)
		r.nextKey[p.pair] = n + 1
		i := edges.find(p.pair[0], p.pair[1], key)
		if i == flat.None {
			r.parallels[p] = true
			return key
		}
		r.parallels[parallel{p.pair, edges.at(i).W, edges.at(i).Slope}] = true
	}
	return ""
}
