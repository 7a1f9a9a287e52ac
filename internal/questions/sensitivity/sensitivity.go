// Package sensitivity says, for a minimum spanning forest at one time, which edge
// each edge would trade places with. It takes O(m α) after a sort, and then
// constant time a question.
package sensitivity

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/lca"
)

// Graph is edges, which are known by their indexes. A loop stands for no edge.
type Graph struct {
	Vertices int
	Ends     [][2]int32
	Lines    []exact.Line
	InForest []bool
}

// Tree is a forest in preorder, under a root 0 that joins its components by gaps.
type Tree struct {
	// Place is by vertex, and the others are by place.
	Place, Parent []int32
	// Above is the edge to the parent, or flat.None.
	Above []int32
	// End is the place after the last in the subtree.
	End []int32
}

// Rivals finds the rival of an edge: the one that it would trade places with, if its own
// weight moved far enough. The graph must not change. It is safe for concurrent use.
type Rivals struct {
	Graph
	Tree
	component   []int32 // by place
	replacement []int32 // by place, for the edge above it
	maxima      lca.Maxima
}

// New requires the forest to be the minimum one at time t.
func New(g Graph, t float64) *Rivals {
	r := &Rivals{Graph: g, Tree: root(g)}
	links := make([]exact.Line, len(r.Parent))
	r.component = make([]int32, len(r.Parent))
	for p := int32(1); int(p) < len(links); p++ {
		links[p] = (exact.Line{ID: exact.FirstGap})
		r.component[p] = p
		if r.Above[p] != flat.None {
			links[p] = g.Lines[r.Above[p]]
			r.component[p] = r.component[r.Parent[p]]
		}
	}
	r.maxima.Reset(r.Parent, links, t)
	r.findReplacements(t)
	return r
}

func root(g Graph) Tree {
	// The forest's edges at vertex v are incident[first[v]:first[v+1]].
	first := make([]int32, g.Vertices+2)
	eachEnd := func(visit func(v, edge int32)) {
		for i, linked := range g.InForest {
			if linked {
				visit(g.Ends[i][0], int32(i))
				visit(g.Ends[i][1], int32(i))
			}
		}
	}
	eachEnd(func(v, _ int32) { first[v+2]++ })
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	incident := make([]int32, first[len(first)-1])
	eachEnd(func(v, edge int32) { incident[first[v+1]] = edge; first[v+1]++ })

	t := Tree{Place: make([]int32, g.Vertices), Parent: []int32{flat.None}, Above: []int32{flat.None}}
	type visit struct{ vertex, parent, edge int32 }
	var stack []visit
	for start := range int32(g.Vertices) {
		if t.Place[start] == 0 {
			stack = append(stack, visit{start, 0, flat.None})
		}
		for len(stack) > 0 {
			at, place := stack[len(stack)-1], int32(len(t.Parent))
			stack = stack[:len(stack)-1]
			t.Place[at.vertex] = place
			t.Parent = append(t.Parent, at.parent)
			t.Above = append(t.Above, at.edge)
			for _, edge := range incident[first[at.vertex]:first[at.vertex+1]] {
				if edge != at.edge {
					stack = append(stack, visit{g.Ends[edge][0] ^ g.Ends[edge][1] ^ at.vertex, place, edge})
				}
			}
		}
	}
	t.End = lca.Ends(nil, t.Parent)
	return t
}

// findReplacements takes the other edges from the lightest on. Each claims the
// unclaimed edges of its path, and claimed ones are contracted so that none is walked twice.
func (r *Rivals) findReplacements(t float64) {
	var order []int32
	for i, linked := range r.InForest {
		if !linked {
			order = append(order, int32(i))
		}
	}
	new(exact.Sorter).Sort(order, r.Lines, t)
	r.replacement = flat.Filled(r.replacement, len(r.Parent), flat.None)
	top := flat.Sets(flat.Identity(nil, len(r.Parent)))
	for _, i := range order {
		if ends := r.Ends[i]; ends[0] != ends[1] {
			// Of two places in preorder, the later is not an ancestor of the other.
			for a, b := top.Find(r.Place[ends[0]]), top.Find(r.Place[ends[1]]); a != b; a = top.Find(a) {
				a, b = max(a, b), min(a, b)
				r.replacement[a] = i
				top[a] = r.Parent[a]
			}
		}
	}
}

// Heaviest is the heaviest edge on the forest's path between two vertices, or flat.None if there is no such edge.
func (r *Rivals) Heaviest(u, v int32) int32 {
	a, b := r.Place[u], r.Place[v]
	if a == b || r.component[a] != r.component[b] {
		return flat.None
	}
	return r.Above[r.maxima.Heaviest(a, b)]
}

// Of is the edge that edge i would trade places with: for one of the forest the
// lightest across its cut, and for another the heaviest on its cycle. It is
// flat.None for a bridge or a loop.
func (r *Rivals) Of(i int32) int32 {
	u, v := r.Ends[i][0], r.Ends[i][1]
	switch {
	case u == v:
		return flat.None
	case r.InForest[i]:
		return r.replacement[max(r.Place[u], r.Place[v])]
	}
	return r.Heaviest(u, v)
}
