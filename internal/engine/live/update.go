package live

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/tour"
)

// Insert adds an edge that is younger than all others, or one that has just been deleted and has a new line.
func (w *Window) Insert(e exact.Edge) {
	w.admit(e.U)
	w.admit(e.V)
	i := w.entries.find(e, Absent, none)
	entry := &w.entries.list[i]
	entry.Line = e.Line
	entry.Reweighed = entry.Was != Absent
	w.offer(i)
}

// offer puts an edge into the forest if it belongs there now, and otherwise sets its alarm.
func (w *Window) offer(i int32) {
	e := w.entries.list[i].Edge
	if !w.paths.Expose(e.U, e.V) {
		w.link(i)
		return
	}
	slot := w.paths.Heaviest(w.now)
	rival := w.paths.Edge(slot)
	if exact.Less(rival.Line, e.Line, w.now) {
		if w.entries.list[i].Is == Absent {
			w.hold(i)
		}
		w.setAlarmOnExposed(i)
		return
	}
	peak := w.peakWith(e.Line)
	loser := w.entries.find(rival, Linked, slot)
	sides := w.tour.Cut(w.links[slot])
	w.woken = w.woken[:0]
	if peak != rival.Line {
		w.wake(w.smaller(sides), peak)
		w.woken = append(w.woken, loser)
	}
	w.unlink(loser)
	w.hold(loser)
	w.link(i)
	w.setAlarms(w.woken)
}

// Delete removes an edge of the graph.
func (w *Window) Delete(e exact.Edge) {
	i, found := w.entries.byAge[e.ID]
	if !found {
		place, slot := Linked, w.paths.FirstSlot(e)
		if slot == none {
			place = InClusters
		}
		i = w.entries.add(e, place, slot)
	}
	if w.entries.list[i].Is == Linked {
		w.replace(i)
	}
	w.move(i, Absent)
}

// replace takes an edge out of the forest, and puts in the lightest across its cut, if there is one.
func (w *Window) replace(i int32) {
	side := w.smaller(w.tour.Cut(w.links[w.entries.list[i].slot]))
	replacement := w.lightestAcross(side)
	w.woken = w.woken[:0]
	if replacement != none && w.horizon > w.now {
		e := w.entries.list[replacement].Edge
		w.paths.Expose(e.U, e.V)
		w.wake(side, w.peakWith(e.Line))
	}
	w.unlink(i)
	if replacement != none {
		w.link(replacement)
	}
	w.setAlarms(w.woken)
}

// peakWith is the heaviest line at the horizon of the cycle that a line closes with the exposed path.
func (w *Window) peakWith(l exact.Line) exact.Line {
	if peak := w.paths.Edge(w.paths.Heaviest(w.horizon)).Line; exact.Less(l, peak, w.horizon) {
		return peak
	}
	return l
}

func (w *Window) smaller(sides tour.Sides) []tour.Run {
	side, size := w.tour.Smaller(sides)
	w.sideNodes += size
	return side
}

// lightestAcross returns the entry of the lightest non-tree edge across a side, or flat.None.
func (w *Window) lightestAcross(side []tour.Run) int32 {
	var lightest exact.Edge
	offer := func(e *exact.Edge) {
		if !lightest.Real() || exact.Less(e.Line, lightest.Line, w.now) {
			lightest = *e
		}
	}
	for _, e := range w.clusters.Lightest(side, w.now) {
		offer(&e)
	}
	w.held.eachAcross(side, func(i int32) {
		if e := &w.entries.list[i]; e.Is == Held {
			offer(&e.Edge)
		}
	})
	if !lightest.Real() {
		return none
	}
	return w.entries.find(lightest, InClusters, none)
}

// wake lists in woken the non-tree edges across a side that are lighter than a line at the horizon.
// If they are too many, it draws the horizon in to now instead, where none is.
func (w *Window) wake(side []tour.Run, than exact.Line) {
	w.held.eachAcross(side, func(i int32) {
		if e := &w.entries.list[i]; e.Is == Held && exact.Less(e.Line, than, w.horizon) {
			w.woken = append(w.woken, i)
		}
	})
	sleepers := w.clusters.Lighter(side, than, w.horizon, w.mostWoken)
	if len(w.woken)+len(sleepers) > w.mostWoken {
		w.horizon = w.now
		w.woken = w.woken[:0]
		return
	}
	for _, e := range sleepers {
		w.woken = append(w.woken, w.entries.find(e, InClusters, none))
	}
}

// move gives an edge a place other than Held, where it needs no alarm.
func (w *Window) move(i int32, place Place) {
	e := &w.entries.list[i]
	if e.Is == InClusters {
		w.clusters.Hide(e.Edge)
	}
	e.Is, e.due = place, never
}

func (w *Window) link(i int32) {
	w.move(i, Linked)
	e := &w.entries.list[i]
	e.slot = w.paths.Link(e.Edge)
	w.links[e.slot] = w.tour.Link(w.nodeOf[e.U], w.nodeOf[e.V])
	w.changes.note(e.Edge, entered)
}

// unlink follows the cutting of an edge from the tour. The caller gives it another place.
func (w *Window) unlink(i int32) {
	e := &w.entries.list[i]
	w.paths.Cut(e.slot)
	w.changes.note(e.Edge, left)
}
