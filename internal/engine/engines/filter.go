package engines

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// filter is a stage of the pipeline. It has some vertices as roots, and edges that meet them.
// Each of its edges is in sorted or in fresh, and is counted in held under one root.
type filter struct {
	*pipeline
	in, out link
	held    map[int32]int // the number of edges, by root
	sieve   []bool        // is set at the low bits of each root, and spares most lookups
	sorted  []rooted      // in order of weight
	fresh   []rooted      // taken since the last sort
}

type rooted struct {
	edge
	root int32
}

// workspace is memory that filters borrow, since few are at work at once.
type workspace struct {
	edges  []edge
	joined flat.Sets
}

// serve starts with the batch for which the filter was made, and ends when it has no edges.
func (f *filter) serve(b batch) {
	for open := true; open; b, open = f.in.receive() {
		room := f.roots(b.vertices)
		b.updates = slices.DeleteFunc(b.updates, func(u update) bool {
			if u.remove {
				return f.remove(u.edge)
			}
			return f.insert(u.edge, room)
		})
		if len(f.held) == 0 {
			f.filters.Add(-1)
		}
		f.out.events <- b
		f.out.forests <- f.merge(<-f.in.forests, b.vertices)
		if len(f.held) == 0 {
			f.out.events <- batch{bypass: &f.in}
			return
		}
	}
	close(f.out.events)
}

func (f *filter) isRoot(v int32) bool {
	return len(f.sieve) > 0 && f.sieve[int(v)&(len(f.sieve)-1)] && f.held[v] > 0
}

// insert takes an edge that meets a root, or any while there is room for another.
func (f *filter) insert(e edge, room int) bool {
	root := e.u
	switch {
	case f.isRoot(e.u):
	case f.isRoot(e.v):
		root = e.v
	case len(f.held) >= room:
		return false
	}
	f.held[root]++
	f.fresh = append(f.fresh, rooted{e, root})
	if len(f.sieve) < 16*len(f.held) {
		f.sieve = make([]bool, max(4*len(f.sieve), 64))
		for v := range f.held {
			f.sieve[int(v)&(len(f.sieve)-1)] = true
		}
	}
	f.sieve[int(root)&(len(f.sieve)-1)] = true
	return true
}

// remove lets a deletion pass unless the edge itself is here. Meeting a root is
// not enough: the edge may have gone to a later filter before this one had that root.
func (f *filter) remove(e edge) bool {
	if !f.isRoot(e.u) && !f.isRoot(e.v) {
		return false
	}
	f.sort()
	i, found := slices.BinarySearchFunc(f.sorted, e, func(r rooted, e edge) int { return f.compare(r.edge, e) })
	if found {
		root := f.sorted[i].root
		f.held[root]--
		if f.held[root] == 0 {
			delete(f.held, root)
		}
		f.sorted = slices.Delete(f.sorted, i, i+1)
	}
	return found
}

func (f *filter) sort() {
	if len(f.fresh) == 0 {
		return
	}
	old, fresh := len(f.sorted), f.fresh
	slices.SortFunc(fresh, func(a, b rooted) int { return f.compare(a.edge, b.edge) })
	f.sorted = append(f.sorted, fresh...)
	flat.MergeBackward(f.sorted, old, len(fresh),
		func(i, j int) bool { return f.less(&fresh[i].edge, &f.sorted[j].edge) },
		func(i int) rooted { return fresh[i] })
	f.fresh = nil
}

// merge is Kruskal's algorithm on a forest and this filter's edges. It uses up the forest.
func (f *filter) merge(forest []edge, vertices int) []edge {
	f.sort()
	w := f.spare.Get().(*workspace)
	defer f.spare.Put(w)
	result, joined := w.edges[:0], flat.Identity(w.joined, vertices)
	w.edges, w.joined = forest, joined
	for own := f.sorted; len(own)+len(forest) > 0; {
		var e *edge
		if len(own) == 0 || len(forest) > 0 && f.less(&forest[0], &own[0].edge) {
			e = &forest[0]
			forest = forest[1:]
		} else {
			e = &own[0].edge
			own = own[1:]
		}
		joinsTwoTrees := w.joined.Join(e.u, e.v)
		if joinsTwoTrees {
			result = append(result, *e)
		}
	}
	return result
}
