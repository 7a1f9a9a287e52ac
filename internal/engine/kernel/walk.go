package kernel

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// walker solves a small graph by walking tree paths.
//
// Each non-tree arc has an alarm for the time at which it stops being the
// heaviest on the cycle that it closed when the alarm was set. Whatever swaps,
// the arc cannot enter before its alarm rings or a step breaks that cycle.
type walker struct {
	up     []uplink
	alarms flat.Alarms
	// due has the time of each arc's alarm. Any other alarm of that arc in the heap is void.
	due   []float64
	visit int32
	// walked counts the steps that have been taken along paths.
	walked int
	// path has, for each end of the arc that was last traced, the vertices from there up to where the two ways meet.
	path [2][]int32
	stepper
}

// unlimited is the budget of a walk that must finish.
const unlimited = math.MaxInt

// uplink is a vertex's arc to its parent.
type uplink struct {
	exact.Line
	parent, arc int32
	// visit is the number of the last trace that came here, and step is how long its way then was.
	visit, step int32
}

var (
	rootLink = uplink{parent: flat.None, arc: flat.None}
	never    = math.Inf(1)
)

// walk solves a span. It renumbers the vertices of the arcs of g.
func (s *solver) walk(g *graph) {
	s.listChanges(g)
	s.plant(g)
	s.setFirstAlarms(g, unlimited)
	s.takeSteps(g)
	s.ring(g, g.t1, unlimited)
}

// plant builds the first forest.
func (s *solver) plant(g *graph) {
	if g.stepping {
		g.linked = s.forest(g.linked, g, s.identity(len(g.arcs)), g.lo)
	}
	s.rooted.Reset(g.vertices)
	for i, chosen := range g.linked {
		if chosen {
			s.rooted.Add(g.arcs[i].U, g.arcs[i].V, int32(i))
		}
	}
	s.rooted.Root()
	s.up, s.visit = flat.Filled(s.up, g.vertices, rootLink), 0
	for rank, h := range s.rooted.Up {
		if h.Parent != flat.None {
			up := &s.up[rank]
			up.Line, up.parent, up.arc = g.lines[h.Edge], h.Parent, h.Edge
		}
	}
	for i := range g.arcs {
		a := &g.arcs[i]
		a.U, a.V = s.rooted.Rank[a.U], s.rooted.Rank[a.V]
	}
}

// setFirstAlarms reports false, and stops, once it seems that it would take more than so many steps along paths.
func (s *solver) setFirstAlarms(g *graph, budget int) bool {
	s.alarms, s.due, s.walked = s.alarms[:0], flat.Filled(s.due, len(g.arcs), never), 0
	// The arcs are in order of weight, and the light ones have short paths. So they are taken in strides, which gives a fair sample.
	const judgedEvery = 64
	strides := (len(g.arcs) + judgedEvery - 1) / judgedEvery
	for first := range strides {
		for i := first; i < len(g.arcs); i += strides {
			if a := &g.arcs[i]; !g.linked[i] && a.presentAt(g.lo) {
				s.trace(a.U, a.V)
				s.setAlarm(g, int32(i))
			}
		}
		if s.walked/(first+2) > budget/strides {
			return false
		}
	}
	return true
}

// ring logs the swaps up to a time, and returns that. Once the walk has taken more than so many steps along paths, it stops at an earlier time.
func (s *solver) ring(g *graph, until float64, budget int) (reached float64) {
	for len(s.alarms) > 0 && s.alarms[0].T <= until {
		t := s.alarms[0].T
		s.left, s.entered = s.left[:0], s.entered[:0]
		for len(s.alarms) > 0 && s.alarms[0].T == t {
			i := s.alarms.Pop()
			if s.due[i] == t {
				s.admit(g, i, t)
			}
		}
		if len(s.left) > 0 {
			s.log.add(t, flat.None, s.left, s.entered)
		}
		if s.walked > budget {
			return t
		}
	}
	return until
}

// admit offers a non-tree arc to the forest at time t, and notes what enters and leaves.
func (s *solver) admit(g *graph, i int32, t float64) {
	a := &g.arcs[i]
	s.due[i] = never
	joined := s.trace(a.U, a.V)
	if !joined {
		s.hang(s.path[0], uplink{Line: g.lines[i], parent: a.V, arc: i})
		s.entered = append(s.entered, a.origin)
		return
	}
	if side, k := s.heaviest(g.lines[i], t); k != flat.None {
		s.entered = append(s.entered, a.origin)
		i = s.hang(s.path[side][:k+1], uplink{Line: g.lines[i], parent: [2]int32{a.V, a.U}[side], arc: i})
		a = &g.arcs[i]
		if k := slices.Index(s.entered, a.origin); k >= 0 {
			s.entered = slices.Delete(s.entered, k, k+1)
		} else {
			s.left = append(s.left, a.origin)
		}
		s.trace(a.U, a.V)
	}
	s.setAlarm(g, i)
}

// setAlarm sets that of an arc whose path has just been traced, and which is now the heaviest on its cycle.
func (w *walker) setAlarm(g *graph, i int32) {
	w.rely(i)
	if g.still {
		return
	}
	w.due[i] = w.overtaken(g.lines[i], g.t1)
	if w.due[i] != never {
		w.alarms.Push(flat.Alarm{T: w.due[i], Edge: i})
	}
}

// trace fills path, and reports whether u and v are joined. They climb in turn
// until one steps on the other's trail, or else both to their roots.
func (w *walker) trace(u, v int32) (joined bool) {
	w.visit++
	w.path[0], w.path[1] = w.path[0][:0], w.path[1][:0]
	at := [2]int32{u, v}
	for side := 0; ; side ^= 1 {
		v := at[side]
		if v == flat.None {
			if at[side^1] == flat.None {
				return false
			}
			continue
		}
		link := &w.up[v]
		if link.visit == w.visit {
			w.path[side^1] = w.path[side^1][:link.step]
			w.walked += len(w.path[0]) + len(w.path[1])
			return true
		}
		link.visit, link.step = w.visit, int32(len(w.path[side]))
		w.path[side] = append(w.path[side], v)
		at[side] = link.parent
	}
}

// overtaken returns the first time up to t1 at which an arc of the path passes
// l, which is now heavier than all of them, or never.
func (w *walker) overtaken(l exact.Line, t1 float64) float64 {
	first, weight := never, l.At(t1)
	for _, side := range w.path {
		for _, v := range side {
			if link := &w.up[v]; link.At(t1) >= weight && exact.Less(l, link.Line, t1) {
				first = exact.Crossing(link.Line, l)
				t1, weight = first, l.At(first)
			}
		}
	}
	return first
}

// heaviest returns the place in path of the heaviest arc at time t. Its index is flat.None unless that is heavier than l.
func (w *walker) heaviest(l exact.Line, t float64) (side, index int) {
	index, weight := flat.None, l.At(t)
	for at, vertices := range w.path {
		for k, v := range vertices {
			if link := &w.up[v]; link.At(t) >= weight && exact.Less(l, link.Line, t) {
				l, weight, side, index = link.Line, link.At(t), at, k
			}
		}
	}
	return side, index
}

// hang turns a rising path over, to hang from a new link. It returns the arc that the path hung from.
func (w *walker) hang(vertices []int32, carried uplink) int32 {
	for _, v := range vertices {
		w.up[v], carried = carried, w.up[v]
		carried.parent = v
	}
	return carried.arc
}
