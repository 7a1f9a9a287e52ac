package live

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// setAlarms passes over any of the edges that are in the forest. If that is too much work, it draws the horizon in instead.
func (w *Window) setAlarms(entries []int32) {
	limit := w.Work() + w.mostWork
	for _, i := range entries {
		if w.Work() > limit {
			w.horizon = w.now
			return
		}
		if w.entries.list[i].Is != Linked {
			w.setAlarm(i)
		}
	}
}

// setAlarm sets a non-tree edge's alarm for the very time at which it fails against its present path.
func (w *Window) setAlarm(i int32) {
	e := &w.entries.list[i]
	w.paths.Expose(e.U, e.V)
	w.alarmsSet++
	w.setAlarmOnExposed(i)
}

func (w *Window) setAlarmOnExposed(i int32) {
	e := &w.entries.list[i]
	due := w.paths.FirstFailure(e.Line, w.now, w.horizon)
	if due != e.due && due != never {
		w.alarms.Push(flat.Alarm{T: due, Edge: i})
	}
	e.due = due
}

// firstAlarm drops the void alarms at the front of the heap, and returns the next if that is due by t.
func (w *Window) firstAlarm(t float64) (flat.Alarm, bool) {
	for len(w.alarms) > 0 && w.alarms[0].T <= t {
		if a := w.alarms[0]; a.T == w.entries.list[a.Edge].due {
			return a, true
		}
		w.alarms.Pop()
	}
	return flat.Alarm{}, false
}

// Advance moves the clock to the first alarm, or if that is sooner to a time that is not beyond the
// horizon. It returns the time that it has reached. TakeChange then gives the swap, if there was one.
func (w *Window) Advance(until float64) float64 {
	a, due := w.firstAlarm(until)
	w.now = until
	if due {
		w.now = a.T
	}
	// The edges that fail at one instant are offered one by one. An edge that is not due is heavier than any that leaves.
	for ; due; a, due = w.firstAlarm(w.now) {
		w.alarms.Pop()
		w.entries.list[a.Edge].due = never
		w.alarmsSet++
		w.offer(a.Edge)
	}
	return w.now
}

// Peek returns the time of the next swap, or +Inf if there is none by the horizon. TakeChange then gives the swap, which has not been made.
// If too many alarms turn out to be early, it draws the horizon in.
func (w *Window) Peek() float64 {
	for limit := w.Work() + w.mostWork; w.Work() <= limit; {
		a, due := w.firstAlarm(w.horizon)
		if !due {
			return never
		}
		// An alarm may be early, since the path has changed.
		w.setAlarm(a.Edge)
		if w.entries.list[a.Edge].due == a.T {
			w.rehearse(a.T)
			return a.T
		}
	}
	w.horizon = w.now
	return never
}

// rehearse notes the swap at the time of the first alarm. It makes it in the paths alone, and then takes it back.
func (w *Window) rehearse(t float64) {
	type exchange struct {
		slot int32
		left exact.Edge
	}
	var rung []flat.Alarm
	var made []exchange
	for a, due := w.firstAlarm(t); due; a, due = w.firstAlarm(t) {
		w.alarms.Pop()
		rung = append(rung, a)
		e := w.entries.list[a.Edge].Edge
		w.paths.Expose(e.U, e.V)
		slot := w.paths.Heaviest(t)
		if rival := w.paths.Edge(slot); exact.Less(e.Line, rival.Line, t) {
			w.paths.Replace(slot, e)
			made = append(made, exchange{slot, rival})
			w.changes.note(rival, left)
			w.changes.note(e, entered)
		}
	}
	for _, x := range slices.Backward(made) {
		w.paths.Replace(x.slot, x.left)
	}
	for _, a := range rung {
		w.alarms.Push(a)
	}
}
