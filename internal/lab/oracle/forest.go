package oracle

import (
	"math"
	"math/big"
	"slices"

	"github.com/kinetic-mst/kmst/internal/model"
)

// A forest divides the edges of a graph into those it holds and the rest.
type forest struct {
	edges []*edge // in order of age
	rest  []*edge
}

// kruskal returns the minimum spanning forest at t. Vertex numbers are below n.
func kruskal(edges []*edge, n int, t float64) *forest {
	leader := make([]int, n)
	for v := range leader {
		leader[v] = v
	}
	find := func(v int) int {
		for leader[v] != v {
			leader[v] = leader[leader[v]]
			v = leader[v]
		}
		return v
	}
	sorted := slices.Clone(edges)
	slices.SortFunc(sorted, orderAt(t))
	f := new(forest)
	for _, e := range sorted {
		if u, v := find(e.u), find(e.v); u == v {
			f.rest = append(f.rest, e)
		} else {
			leader[u] = v
			f.edges = append(f.edges, e)
		}
	}
	slices.SortFunc(f.edges, byAge)
	return f
}

func (f *forest) total(t float64) (weight, slope float64) {
	w := roundedSum(f.edges, func(e *edge) *big.Float { return e.w })
	slope = roundedSum(f.edges, func(e *edge) *big.Float { return e.slope })
	return math.FMA(slope, t, w), slope
}

func roundedSum(edges []*edge, term func(*edge) *big.Float) float64 {
	sum, spare := exact(), exact() // big.Float allocates when a result is also an operand
	for _, e := range edges {
		sum, spare = spare.Add(sum, term(e)), sum
	}
	rounded, _ := sum.Float64()
	return rounded
}

// without names the edges of f that are not in other, in order of age.
func (f *forest) without(other *forest) []model.Name {
	var names []model.Name
	for _, e := range f.edges {
		if _, shared := slices.BinarySearchFunc(other.edges, e, byAge); !shared {
			names = append(names, e.Name)
		}
	}
	return names
}

// rooted is a forest with a root chosen in every tree, indexed by vertex number.
type rooted []struct {
	up                  *edge
	parent, root, depth int
}

func (f *forest) rooted(n int) rooted {
	incident := make([][]*edge, n)
	for _, e := range f.edges {
		incident[e.u] = append(incident[e.u], e)
		incident[e.v] = append(incident[e.v], e)
	}
	r := make(rooted, n)
	var descend func(v, root int)
	descend = func(v, root int) {
		r[v].root = root
		for _, e := range incident[v] {
			if e != r[v].up {
				child := e.u + e.v - v
				r[child].up, r[child].parent, r[child].depth = e, v, r[v].depth+1
				descend(child, root)
			}
		}
	}
	for v := range r {
		if r[v].up == nil {
			descend(v, v)
		}
	}
	return r
}

// appendPath appends the edges between u and v: none if they are the same
// vertex or lie in different trees.
func (r rooted) appendPath(path []*edge, u, v int) []*edge {
	if r[u].root != r[v].root {
		return path
	}
	for u != v {
		if r[u].depth < r[v].depth {
			u, v = v, u
		}
		path = append(path, r[u].up)
		u = r[u].parent
	}
	return path
}
