package kernel

import (
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/flat"
)

// fate is what a reduction makes of an arc.
type fate uint8

const (
	gone    fate = iota // absent throughout
	out                 // heaviest on a cycle of stable arcs, as far as is known
	in                  // in the forest, as far as is known
	passed              // in the forest for good
	kept                // stable, and may leave or enter the forest
	leaving             // kept, in the forest at first and overtaken by the end
	fickle              // added or removed by a step, and may be in the forest
)

type reducer struct {
	fates       []fate
	sets, cover flat.Sets
	rooted      rooted
	rivals      [][2]int32 // a leaving arc, and one that overtakes it
	vertex, arc []int32
}

// reduce makes dst the kernel of g for a part of its span. early and late list
// the arcs of g in the orders of the part's two ends.
func (s *solver) reduce(dst, g *graph, part span, early, late []int32) {
	dst.span, dst.queries = part, dst.queries[:0]
	from := sort.Search(len(g.queries), func(i int) bool { return g.queries[i].Step >= part.lo })
	for _, q := range g.queries[from:] {
		if q.Step >= part.hi {
			break
		}
		dst.queries = append(dst.queries, q)
	}
	moving := !g.still && part.t0 < part.t1

	s.drop(g, part, early, late, moving)
	dst.stepping = s.yieldToSteps(g, dst.queries, early)
	s.rivals = s.rivals[:0]
	if moving {
		s.yieldToTime(g, dst.queries, late)
	}
	s.contract(dst, g, early)

	dst.late = flat.Sized(dst.late, len(dst.arcs))[:0]
	if !moving {
		late = early
	}
	for _, i := range late {
		if s.arc[i] != flat.None {
			dst.late = append(dst.late, s.arc[i])
		}
	}
	if dst.still = slices.IsSorted(dst.late); !dst.still && !dst.stepping {
		dst.middle = s.medianCrossing(g)
	}
}

// drop finds the forest of the stable arcs at the start. An arc that is the
// heaviest on its cycle in that forest at both ends stays out throughout.
func (r *reducer) drop(g *graph, part span, early, late []int32, moving bool) {
	r.fates, r.sets = flat.Sized(r.fates, len(g.arcs)), flat.Identity(r.sets, g.vertices)
	fates, sets := r.fates, r.sets
	for _, i := range early {
		switch a := &g.arcs[i]; {
		case a.stable(part):
			if fates[i] = out; sets.Join(a.U, a.V) {
				fates[i] = in
			}
		case a.absent(part):
			fates[i] = gone
		case sets.Find(a.U) == sets.Find(a.V):
			fates[i] = out
		default:
			fates[i] = fickle
		}
	}
	if !moving {
		return
	}
	flat.Identity(sets, g.vertices)
	for _, i := range late {
		switch a := &g.arcs[i]; {
		case fates[i] == in:
			sets.Join(a.U, a.V)
		case fates[i] != out || sets.Find(a.U) == sets.Find(a.V):
		case a.stable(part):
			fates[i] = kept
		default:
			fates[i] = fickle
		}
	}
}

// joinSteps resets the sets and joins the ends of fickle arcs and of queries,
// as if they were all present and lighter than everything. A query would then
// evict just the arcs that can answer it.
func (r *reducer) joinSteps(g *graph, queries []Query) {
	flat.Identity(r.sets, g.vertices)
	for _, q := range queries {
		r.sets.Join(q.U, q.V)
	}
	for i, f := range r.fates {
		if f == fickle {
			r.sets.Join(g.arcs[i].U, g.arcs[i].V)
		}
	}
}

// yieldToSteps keeps the forest arcs that steps could evict at the start, and
// reports whether any step matters.
func (r *reducer) yieldToSteps(g *graph, queries []Query, early []int32) bool {
	if len(queries) == 0 && !slices.Contains(r.fates, fickle) {
		return false
	}
	r.joinSteps(g, queries)
	for _, i := range early {
		if a := &g.arcs[i]; r.fates[i] == in && !r.sets.Join(a.U, a.V) {
			r.fates[i] = kept
		}
	}
	return true
}

// yieldToTime keeps the forest arcs that, at the end, are heavier than some
// arc across their cut. Kept arcs cover their tree paths, lightest first, and
// each tree arc is judged by the first that covers it.
func (r *reducer) yieldToTime(g *graph, queries []Query, late []int32) {
	r.joinSteps(g, queries)
	fates, sets, tree := r.fates, r.sets, &r.rooted
	sets.Flatten()
	tree.reset(g.vertices)
	for i, f := range fates {
		if f == in {
			tree.add(sets[g.arcs[i].U], sets[g.arcs[i].V], int32(i))
		}
	}
	tree.root()

	r.cover = flat.Identity(r.cover, g.vertices)
	cover := r.cover
	for _, i := range late {
		if fates[i] == in {
			fates[i] = passed
		}
		if fates[i] != kept {
			continue
		}
		u, v := cover.Find(sets[g.arcs[i].U]), cover.Find(sets[g.arcs[i].V])
		for u != v {
			if tree.at[u].rank > tree.at[v].rank {
				u, v = v, u
			}
			up := &tree.at[u]
			if fates[up.arc] == in {
				fates[up.arc] = leaving
				r.rivals = append(r.rivals, [2]int32{up.arc, i})
			}
			cover[u] = up.parent
			u = cover.Find(u)
		}
	}
}

// contract fills dst with the arcs that are left when those that stay in the
// forest are contracted, and renumbers the vertices.
func (r *reducer) contract(dst, g *graph, early []int32) {
	sets := flat.Sets(flat.Identity(r.sets, g.vertices))
	most := 0
	for i, f := range r.fates {
		if f >= kept {
			most++
		} else if f >= in {
			sets.Join(g.arcs[i].U, g.arcs[i].V)
		}
	}
	sets.Flatten()
	r.vertex, r.arc = flat.Filled(r.vertex, g.vertices, flat.None), flat.Filled(r.arc, len(g.arcs), flat.None)
	dst.vertices, dst.arcs, dst.lines = 0, flat.Sized(dst.arcs, most)[:0], flat.Sized(dst.lines, most)[:0]
	rename := func(v int32) int32 {
		if r.vertex[v] == flat.None {
			r.vertex[v] = int32(dst.vertices)
			dst.vertices++
		}
		return r.vertex[v]
	}
	for _, i := range early {
		if r.fates[i] < kept {
			continue
		}
		a := g.arcs[i]
		u, v := sets[a.U], sets[a.V]
		if u == v {
			continue
		}
		a.U, a.V, r.arc[i] = rename(u), rename(v), int32(len(dst.arcs))
		dst.arcs, dst.lines = append(dst.arcs, a), append(dst.lines, g.lines[i])
	}
	for i := range dst.queries {
		q := &dst.queries[i]
		q.U, q.V = rename(sets[q.U]), rename(sets[q.V])
	}
}

// medianCrossing samples the times at which rivals change places. Unlike the
// midpoint of the span, their median follows the swaps to any scale.
func (r *reducer) medianCrossing(g *graph) float64 {
	var sample [15]float64
	times := sample[:min(len(sample), len(r.rivals))]
	for i := range times {
		pair := r.rivals[(2*i+1)*len(r.rivals)/(2*len(times))]
		times[i] = exact.Crossing(g.lines[pair[0]], g.lines[pair[1]])
	}
	slices.Sort(times)
	return times[len(times)/2]
}
