package coordinator

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/kernel"
)

// outcome is a solved window. Its events are all those up to the time t1, with so many steps taken.
type outcome struct {
	kernel.Log
	steps int
	t1    float64
}

// cutOff ends the outcome after so many steps and swaps, if it has more. times has those of the steps.
func (o *outcome) cutOff(limit int, times []float64) {
	events, steps, t := 0, 0, o.t1
	for range limit {
		eventsLeft := events < len(o.Events)
		switch {
		case eventsLeft && o.Events[events].Swap() && (steps == o.steps || o.Events[events].T <= times[steps]):
			t = o.Events[events].T
			events++
		case steps < o.steps:
			t = times[steps]
			if eventsLeft && int(o.Events[events].Step) == steps {
				events++
			}
			steps++
		default:
			return
		}
	}
	if events < len(o.Events) || steps < o.steps {
		o.Events, o.steps, o.t1 = o.Events[:events], steps, t
	}
}

// lastForest says which edges of the skeleton are in the forest after the events, given those that are before.
func (o *outcome) lastForest(first []bool) []bool {
	inForest, rest := slices.Clone(first), o.Edges
	for _, e := range o.Events {
		if !e.Answer {
			for i, edge := range rest[:e.Out+e.In] {
				inForest[edge] = i >= int(e.Out)
			}
		}
		rest = rest[e.Out+e.In:]
	}
	return inForest
}
