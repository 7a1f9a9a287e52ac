package kernel

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/flat"
)

// walker sweeps a small graph by walking tree paths.
//
// Each non-tree arc has an alarm for the time at which it stops being the
// heaviest on the cycle that it closed when the alarm was set. That cycle stays
// in the graph whatever swaps, so the arc cannot enter before its alarm rings.
type walker struct {
	up     []uplink
	alarms []alarm // a binary heap
	visit  int32
	path   [2][]int32 // the vertices whose uplinks lead from each end of an arc to their meeting
}

// uplink is a vertex's arc to its parent.
type uplink struct {
	exact.Line
	parent, arc int32
	visit, step int32 // the last walk that came here, and its length then
}

type alarm struct {
	t   float64
	arc int32
}

// walk solves a span in which no step matters. It renumbers the vertices of g.
func (s *solver) walk(g *graph) {
	s.plant(g)
	for len(s.alarms) > 0 {
		t := s.alarms[0].t
		s.left, s.entered = s.left[:0], s.entered[:0]
		for len(s.alarms) > 0 && s.alarms[0].t == t {
			i := s.alarms[0].arc
			s.trace(&g.arcs[i])
			if evicted := s.offer(g, i, t); evicted != i {
				s.entered = append(s.entered, g.arcs[i].origin)
				if k := slices.Index(s.entered, g.arcs[evicted].origin); k >= 0 {
					s.entered = slices.Delete(s.entered, k, k+1)
				} else {
					s.left = append(s.left, g.arcs[evicted].origin)
				}
				i = evicted
				s.trace(&g.arcs[i])
			}
			s.replaceFirst(alarm{s.overtaken(g.lines[i], g.t1), i})
		}
		if len(s.left) > 0 {
			s.log.add(t, flat.None, s.left, s.entered)
		}
	}
}

// plant builds the first forest and sets the alarms.
func (s *solver) plant(g *graph) {
	s.rooted.reset(g.vertices)
	for i, chosen := range g.linked {
		if chosen {
			s.rooted.add(g.arcs[i].U, g.arcs[i].V, int32(i))
		}
	}
	s.rooted.root()
	s.up, s.visit = flat.Sized(s.up, g.vertices), 0
	for rank, h := range s.rooted.up {
		s.up[rank] = uplink{Line: g.lines[max(h.arc, 0)], parent: h.parent, arc: h.arc}
	}
	for i := range g.arcs {
		a := &g.arcs[i]
		a.U, a.V = s.rooted.rank[a.U], s.rooted.rank[a.V]
	}
	s.alarms = s.alarms[:0]
	for i, chosen := range g.linked {
		if chosen {
			continue
		}
		s.trace(&g.arcs[i])
		if t := s.overtaken(g.lines[i], g.t1); t <= g.t1 {
			s.alarms = append(s.alarms, alarm{t, int32(i)})
		}
	}
	for i := len(s.alarms)/2 - 1; i >= 0; i-- {
		s.sink(i)
	}
}

// trace fills path for a non-tree arc. Its ends climb in turn until one steps on the other's trail.
func (w *walker) trace(a *arc) {
	w.visit++
	w.path[0], w.path[1] = w.path[0][:0], w.path[1][:0]
	at := [2]int32{a.U, a.V}
	for side := 0; ; side ^= 1 {
		v := at[side]
		if v == flat.None {
			continue
		}
		link := &w.up[v]
		if link.visit == w.visit {
			w.path[side^1] = w.path[side^1][:link.step]
			return
		}
		link.visit, link.step = w.visit, int32(len(w.path[side]))
		w.path[side], at[side] = append(w.path[side], v), link.parent
	}
}

// overtaken returns the first time up to t1 at which an arc of the path passes
// l, which is now heavier than all of them, or +Inf.
func (w *walker) overtaken(l exact.Line, t1 float64) float64 {
	first, weight := math.Inf(1), l.At(t1)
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

// offer adds the traced arc i to the forest at time t, and takes out and
// returns the heaviest arc on its cycle, which may be i.
func (w *walker) offer(g *graph, i int32, t float64) int32 {
	heaviest, weight := g.lines[i], g.lines[i].At(t)
	var reversed []int32
	var other int32
	for side, vertices := range w.path {
		for k, v := range vertices {
			if link := &w.up[v]; link.At(t) >= weight && exact.Less(heaviest, link.Line, t) {
				heaviest, weight = link.Line, link.At(t)
				reversed, other = vertices[:k+1], [2]int32{g.arcs[i].V, g.arcs[i].U}[side]
			}
		}
	}
	// The vertices below the heaviest arc now hang from arc i, in reverse.
	carried := uplink{Line: g.lines[i], parent: other, arc: i}
	for _, v := range reversed {
		w.up[v], carried = carried, w.up[v]
		carried.parent = v
	}
	return carried.arc
}

// replaceFirst replaces the earliest alarm, or removes it if the new one never rings.
func (w *walker) replaceFirst(a alarm) {
	if math.IsInf(a.t, 1) {
		last := len(w.alarms) - 1
		if a, w.alarms = w.alarms[last], w.alarms[:last]; last == 0 {
			return
		}
	}
	w.alarms[0] = a
	w.sink(0)
}

func (w *walker) sink(i int) {
	heap, a := w.alarms, w.alarms[i]
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].t < heap[child].t {
			child++
		}
		if a.t <= heap[child].t {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = a
}
