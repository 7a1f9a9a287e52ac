package kernel

import (
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// fate is what a reduction makes of an arc.
type fate uint8

const (
	gone    fate = iota // The arc is absent throughout.
	out                 // It is the heaviest on a cycle of stable arcs, as far as is known.
	in                  // It is in the forest, as far as is known.
	kept                // It is stable, and may leave or enter the forest.
	leaving             // It is kept: it is in the forest at first, and overtaken by the end.
	stepped             // A step adds or removes it, and it may be in the forest.
)

// reducer shrinks a graph to a part of its span. It drops the arcs that stay out of the forest
// throughout, and contracts those that stay in. Its lists are good until the next reduction.
type reducer struct {
	fates       []fate
	sets, cover flat.Sets
	rooted      flat.Rooted
	// overtakes has one entry for each leaving arc.
	overtakes []overtaking
	// crossings is a sample of the times at which they do, in order.
	crossings []float64
	// vertex and arc have the number that each of the graph's has in the reduced one.
	vertex, arc []int32
	list        []int32
}

// overtaking is an arc of the forest, and one outside that overtakes it.
type overtaking struct{ leaving, by int32 }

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

	s.overtakes = s.overtakes[:0]
	if moving && !g.stepping {
		s.followTime(g, part, early, late)
		dst.stepping, dst.vertices = false, int(s.contractTree())
	} else {
		s.drop(g, part, early, late, moving)
		dst.stepping = s.yieldToSteps(g, dst.queries, early)
		if moving {
			s.yieldToTime(g, dst.queries, late)
		}
		dst.vertices = int(s.contract(g, dst.queries))
	}
	s.copyKept(dst, g, early)
	if moving {
		s.copyLate(dst, g, late)
	} else {
		dst.late, dst.still = flat.Identity(dst.late, len(dst.arcs)), true
	}
}

// judgeFailed begins reduce for all of a graph that is a forest and then its failed edges, as a Problem
// describes. It gives the arcs their fates, and returns how many are kept. Meanwhile other finds the last forest.
func (s *solver) judgeFailed(g *graph, forest int, other *solver, both func(a, b func())) (size int, last []bool) {
	s.overtakes, s.fates = s.overtakes[:0], flat.Filled(s.fates, len(g.arcs), kept)
	flat.Filled(s.fates, forest, in)
	both(func() { s.rootForest(g) }, func() { g.late = other.sorted(g.late, g, g.t1) })
	both(func() { s.followFailed(g, int32(forest), g.late) }, func() { last = other.forest(nil, g, g.late, 0) })
	return len(g.arcs) - forest + len(s.overtakes), last
}

// keepFailed ends what judgeFailed has begun. Only what is kept is sorted for the start.
func (s *solver) keepFailed(dst, g *graph) {
	dst.span, dst.queries, dst.stepping, dst.vertices = g.span, dst.queries[:0], false, int(s.contractTree())
	l := s.level(0)
	l.middle = append(l.middle[:0], s.listed(kept, leaving)...)
	s.sorter.Sort(l.middle, g.lines, g.t0)
	s.copyKept(dst, g, l.middle)
	s.copyLate(dst, g, g.late)
}

// copyLate follows copyKept where time moves.
func (s *solver) copyLate(dst, g *graph, late []int32) {
	order, n := flat.Sized(dst.late, len(dst.arcs)+1), int32(0)
	for _, i := range late {
		order[n] = s.arc[i]
		n += flat.Bit(s.arc[i] != flat.None)
	}
	dst.late = order[:n]
	dst.still = slices.IsSorted(dst.late)
	if !dst.still && !dst.stepping {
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
			fates[i] = out + fate(flat.Bit(sets.Join(a.U, a.V)))
		case a.absent(part):
			fates[i] = gone
		case sets.Find(a.U) == sets.Find(a.V):
			fates[i] = out
		default:
			fates[i] = stepped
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
			fates[i] = stepped
		}
	}
}

// joinSteps resets the sets and joins the ends of stepped arcs and of queries,
// as if they were all present and lighter than everything. A query would then
// evict just the arcs that can answer it.
func (r *reducer) joinSteps(g *graph, queries []Query) {
	flat.Identity(r.sets, g.vertices)
	for _, q := range queries {
		r.sets.Join(q.U, q.V)
	}
	for _, i := range r.listed(stepped, stepped) {
		r.sets.Join(g.arcs[i].U, g.arcs[i].V)
	}
}

// yieldToSteps keeps the forest arcs that steps could evict at the start, and
// reports whether any step matters.
func (r *reducer) yieldToSteps(g *graph, queries []Query, early []int32) bool {
	if len(queries) == 0 && !slices.Contains(r.fates, stepped) {
		return false
	}
	r.joinSteps(g, queries)
	for _, i := range early {
		if r.fates[i] != in {
			continue
		}
		joined := r.sets.Join(g.arcs[i].U, g.arcs[i].V)
		if !joined {
			r.fates[i] = kept
		}
	}
	return true
}

// listed lists the arcs with fates from least to most. The list is good until the next.
func (r *reducer) listed(least, most fate) []int32 {
	r.list = flat.Sized(r.list, len(r.fates)+1)
	list, n := r.list, int32(0)
	for i, f := range r.fates {
		list[n] = int32(i)
		n += flat.Bit(f-least <= most-least)
	}
	return list[:n]
}

// contract joins the ends of the arcs that stay in the forest, and numbers the
// parts that other arcs or queries touch. It renumbers the queries too.
func (r *reducer) contract(g *graph, queries []Query) (vertices int32) {
	sets := flat.Sets(flat.Identity(r.sets, g.vertices))
	for _, i := range r.listed(in, in) {
		sets.Join(g.arcs[i].U, g.arcs[i].V)
	}
	sets.Flatten()
	r.vertex = flat.Sized(r.vertex, g.vertices)
	touched := r.vertex
	clear(touched)
	for _, i := range r.listed(kept, stepped) {
		if u, v := sets[g.arcs[i].U], sets[g.arcs[i].V]; u == v {
			r.fates[i] = out
		} else {
			touched[u], touched[v] = 1, 1
		}
	}
	for _, q := range queries {
		touched[sets[q.U]], touched[sets[q.V]] = 1, 1
	}
	// A vertex's representative is no greater than it is, and so has its number already.
	for v, part := range sets {
		count := touched[v] // This is read first, because touched and r.vertex are the same list.
		r.vertex[v] = vertices
		vertices += count
		r.vertex[v] = r.vertex[part]
	}
	for i := range queries {
		q := &queries[i]
		q.U, q.V = r.vertex[q.U], r.vertex[q.V]
	}
	return vertices
}

// copyKept fills dst with the arcs that are left.
func (r *reducer) copyKept(dst, g *graph, early []int32) {
	r.list, r.arc = flat.Sized(r.list, len(early)+1), flat.Filled(r.arc, len(g.arcs), flat.None)
	list, n := r.list, int32(0)
	for _, i := range early {
		list[n] = i
		n += flat.Bit(r.fates[i] >= kept)
	}
	list = list[:n]
	dst.arcs, dst.lines, dst.linked = flat.Sized(dst.arcs, len(list)), flat.Sized(dst.lines, len(list)), flat.Sized(dst.linked, len(list))
	// Each list has a loop of its own, so that the processor waits for many items at once.
	for j, i := range list {
		a, kept := &g.arcs[i], &dst.arcs[j]
		kept.U, kept.V, kept.From, kept.Until, kept.origin = r.vertex[a.U], r.vertex[a.V], a.From, a.Until, a.origin
	}
	for j, i := range list {
		dst.lines[j] = g.lines[i]
	}
	for j, i := range list {
		dst.linked[j], r.arc[i] = r.fates[i] == leaving, int32(j)
	}
}

// medianCrossing samples the times at which arcs overtake others. Unlike the
// midpoint of the span, their median follows the swaps to any scale.
func (r *reducer) medianCrossing(g *graph) float64 {
	r.crossings = flat.Sized(r.crossings, min(15+len(r.overtakes)/512, len(r.overtakes)))
	times := r.crossings
	for i := range times {
		pair := r.overtakes[(2*i+1)*len(r.overtakes)/(2*len(times))]
		times[i] = exact.Crossing(g.lines[pair.leaving], g.lines[pair.by])
	}
	slices.Sort(times)
	return times[len(times)/2]
}
