package main

const (
	// A window is swept by walking once it has this few edges, or is this short.
	leafEdges, leafLength = 1024, 1e-12
	// Any other is cut into this many.
	fanOut = 4
)

// windowSweep moves inTree from t0 to t1, and counts the swaps. It cuts the time into windows,
// reduces the graph to the kernel of each, and sweeps that kernel in the same way.
func windowSweep(n int, edges []edge, inTree []bool, t0, t1 float64) (swaps int) {
	if len(edges) <= leafEdges || t1-t0 < leafLength {
		return walkSweep(n, edges, inTree, t1)
	}
	for i := range fanOut {
		from, to := t0+(t1-t0)*float64(i)/fanOut, t0+(t1-t0)*float64(i+1)/fanOut
		k := contract(n, edges, inTree, activeEdges(n, edges, inTree, to))
		swaps += windowSweep(k.vertices, k.edges, k.inTree, from, to)
		for j, id := range k.origin {
			inTree[id] = k.inTree[j]
		}
	}
	return swaps
}

// activeEdges marks the edges that may swap by t1, which are those that then break the cycle rule against
// the present forest: each non-tree edge that is lighter than a tree edge on its path, and that tree edge.
func activeEdges(n int, edges []edge, inTree []bool, t1 float64) []bool {
	f := newForest(n, edges, inTree)
	// The tree edges that have been passed, from the lightest up, make the sets of lighter.
	// Those on the path of an active edge make the sets of covered, so each is climbed only once.
	lighter, covered := newSets(n), newSets(n)
	passed, active := make([]bool, len(edges)), make([]bool, len(edges))
	for _, r := range byWeight(edges, t1) {
		e := &edges[r.id]
		if inTree[r.id] {
			passed[r.id] = lighter.join(e.u, e.v)
			continue
		}
		active[r.id] = lighter.find(e.u) != lighter.find(e.v)
		if !active[r.id] {
			continue
		}
		for u, v := covered.find(e.u), covered.find(e.v); u != v; u = covered.find(u) {
			if f.links[u].depth < f.links[v].depth {
				u, v = v, u
			}
			active[f.links[u].edge] = !passed[f.links[u].edge]
			covered[u] = f.links[u].parent
		}
	}
	return active
}

// kernel is a smaller graph with the same swaps in one window. Its three slices run in parallel.
type kernel struct {
	vertices int
	edges    []edge
	inTree   []bool
	origin   []int32 // each edge's index in the larger graph
}

// contract keeps the active edges. It contracts the other tree edges, and drops the other non-tree edges.
func contract(n int, edges []edge, inTree, active []bool) (k kernel) {
	merged := newSets(n)
	name := make([]int32, n) // of a set's root: its vertex in the kernel plus one, or 0 if it has none yet
	for i, e := range edges {
		if inTree[i] && !active[i] {
			merged.join(e.u, e.v)
		}
	}
	rename := func(v int32) int32 {
		root := merged.find(v)
		if name[root] == 0 {
			k.vertices++
			name[root] = int32(k.vertices)
		}
		return name[root] - 1
	}
	for i, e := range edges {
		if active[i] {
			k.edges = append(k.edges, edge{rename(e.u), rename(e.v), e.w, e.slope})
			k.inTree = append(k.inTree, inTree[i])
			k.origin = append(k.origin, int32(i))
		}
	}
	return k
}
