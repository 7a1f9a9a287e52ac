package euclid

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// walker solves the kernel of a window exactly.
//
// Each edge outside the tree has an alarm for the time at which it stops being the longest on the cycle that
// it closed when the alarm was set. Whatever swaps meanwhile, that cycle is still there, so the edge cannot enter sooner.
type walker struct {
	window *window
	edges  []edge
	up     []uplink
	alarms flat.Alarms

	// path has, for each end of the edge that was last traced, the vertices from there up to where the two ways meet.
	path   [2][]int32
	traces int32
	// rivals lists the edges of that path that may be longer than the traced one at some time.
	rivals []rival
	// left and entered are the net change at the present instant.
	left, entered []Pair
}

// uplink is a vertex's edge to its parent.
type uplink struct {
	top          exact.Ceiling
	parent, edge int32
	// trace is the number of the last trace that came here, and step is how long its way then was.
	trace, step int32
}

// rival is an edge, with its place in the path.
type rival struct{ edge, side, step int32 }

// begin takes up a kernel and sets the alarms. If the tree is in doubt, it
// also checks that, and reports whether it is the minimum one at the window's start.
func (w *walker) begin(window *window, kernel *contraction, doubted bool) (minimum bool) {
	w.window, w.edges = window, kernel.edges
	w.up, w.alarms, w.traces = flat.Sized(w.up, kernel.vertices), w.alarms[:0], 0
	w.up[0] = uplink{parent: flat.None}
	for i := range kernel.vertices - 1 {
		e := &w.edges[i]
		w.up[e.u] = uplink{top: e.curve.Ceiling(), parent: e.v, edge: int32(i)}
	}
	for i := int32(kernel.vertices - 1); int(i) < len(w.edges); i++ {
		w.trace(i)
		if doubted && w.longest(i, &window.start).edge != i {
			return false
		}
		w.setAlarm(i, window.start.T)
	}
	return true
}

// run appends the swaps of the window to a list. They name points, in any order.
func (w *walker) run(swaps []Swap) []Swap {
	for len(w.alarms) > 0 {
		now := w.window.start.At(w.alarms[0].T)
		w.left, w.entered = w.left[:0], w.entered[:0]
		for len(w.alarms) > 0 && w.alarms[0].T == now.T {
			w.admit(w.alarms.Pop(), &now)
		}
		if n := len(w.left); n > 0 {
			both := slices.Concat(w.left, w.entered)
			swaps = append(swaps, Swap{T: now.T, Out: both[:n:n], In: both[n:]})
		}
	}
	return swaps
}

// appendTree appends the kernel's present tree to a list.
func (w *walker) appendTree(tree []Pair) []Pair {
	for i := 1; i < len(w.up); i++ {
		tree = append(tree, w.edges[w.up[i].edge].pair)
	}
	return tree
}

// admit offers an edge to the tree, and sets the alarm of whichever is then left out.
func (w *walker) admit(i int32, now *exact.Instant) {
	w.trace(i)
	if longest := w.longest(i, now); longest.edge != i {
		e := &w.edges[i]
		w.hang(w.path[longest.side][:longest.step+1], uplink{top: e.curve.Ceiling(), parent: [2]int32{e.v, e.u}[longest.side], edge: i})
		w.note(w.edges[longest.edge].pair, e.pair)
		i = longest.edge
		w.trace(i)
	}
	w.setAlarm(i, now.T)
}

// note adds one exchange to the net change of the instant.
func (w *walker) note(out, in Pair) {
	if k := slices.Index(w.entered, out); k >= 0 {
		w.entered[k] = in
		return
	}
	w.left, w.entered = append(w.left, out), append(w.entered, in)
}

// trace finds the tree path of an edge and its rivals there. The two ends climb in turn, until one steps on the other's trail.
func (w *walker) trace(i int32) {
	e := &w.edges[i]
	w.traces++
	w.path[0], w.path[1], w.rivals = w.path[0][:0], w.path[1][:0], w.rivals[:0]
	at := [2]int32{e.u, e.v}
	for side := 0; ; side ^= 1 {
		if at[side] == flat.None {
			continue
		}
		link := &w.up[at[side]]
		if link.trace == w.traces {
			w.path[side^1] = w.path[side^1][:link.step]
			break
		}
		link.trace, link.step = w.traces, int32(len(w.path[side]))
		w.path[side] = append(w.path[side], at[side])
		at[side] = link.parent
	}
	for side, vertices := range w.path {
		for step, v := range vertices {
			if link := &w.up[v]; !e.curve.Above(&link.top) {
				w.rivals = append(w.rivals, rival{link.edge, int32(side), int32(step)})
			}
		}
	}
}

// longest returns the longest edge on the cycle of the one that has just been traced, which may be that edge itself.
func (w *walker) longest(i int32, now *exact.Instant) rival {
	longest := rival{edge: i}
	for _, r := range w.rivals {
		if now.Less(w.separation(longest.edge), w.separation(r.edge)) {
			longest = r
		}
	}
	return longest
}

// setAlarm sets that of an edge that has just been traced, and is now the longest on its cycle.
func (w *walker) setAlarm(i int32, now float64) {
	span, until, rings := w.window.start.Span, w.window.end.T, false
	for _, r := range w.rivals {
		if t := span.Overtaking(w.separation(i), w.separation(r.edge), now, until); t <= until {
			until, rings = t, true
		}
	}
	if rings {
		w.alarms.Push(flat.Alarm{T: until, Edge: i})
	}
}

// hang turns a rising path over, to hang from a new link in place of the one at its top.
func (w *walker) hang(vertices []int32, carried uplink) {
	for _, v := range vertices {
		w.up[v], carried = carried, w.up[v]
		carried.parent = v
	}
}

func (w *walker) separation(i int32) exact.Separation {
	return separation(w.window.motions, w.edges[i].pair)
}
