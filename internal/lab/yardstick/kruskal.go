package main

import (
	"cmp"
	"slices"
)

// sets is a union-find with path halving. Each vertex holds its parent, and a root holds itself.
type sets []int32

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

func (s sets) find(v int32) int32 {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}

// join merges the sets of u and v, and reports whether they were apart.
func (s sets) join(u, v int32) bool {
	u, v = s.find(u), s.find(v)
	s[max(u, v)] = min(u, v)
	return u != v
}

// ranked is an edge's index, with the weight or the time by which it is ordered.
type ranked struct {
	key float64
	id  int32
}

// byWeight lists the edges from lightest to heaviest at time t.
func byWeight(edges []edge, t float64) []ranked {
	order := make([]ranked, len(edges))
	for i := range edges {
		order[i] = ranked{edges[i].at(t), int32(i)}
	}
	slices.SortFunc(order, func(a, b ranked) int { return cmp.Compare(a.key, b.key) })
	return order
}

// kruskal says of each edge whether it is in the minimum spanning forest at time t.
func kruskal(n int, edges []edge, t float64) []bool {
	inTree, parts := make([]bool, len(edges)), newSets(n)
	for _, r := range byWeight(edges, t) {
		inTree[r.id] = parts.join(edges[r.id].u, edges[r.id].v)
	}
	return inTree
}

// weigh returns a forest's weight at time t.
func weigh(edges []edge, inTree []bool, t float64) (sum float64) {
	for i := range edges {
		if inTree[i] {
			sum += edges[i].at(t)
		}
	}
	return sum
}
