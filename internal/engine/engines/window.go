package engines

import (
	"slices"

	"github.com/kinetic-mst/kmst/messages"
)

// round is updates after which the forest is wanted, and the queries that follow them.
type round struct {
	step    int32 // the step of its last update
	queries []int // indexes among the window's actions
}

// window does some steps. The forest is worked out only where something depends on it.
func (e *Engine) window(w *messages.Window, response *messages.Response) {
	var updates [][]update
	var rounds []round
	var early []int // queries that come before any update
	open, stride := false, e.method.stride()
	response.Steps = int32(len(w.Times))
	for i, step := range w.Step {
		if open && step != w.Step[i-1] {
			_, weighed := slices.BinarySearch(w.Weighed, w.Step[i-1])
			open = w.Quiet && !weighed
		}
		if w.Action[i] == messages.Action_ACTION_BOTTLENECK {
			open = false
			if len(rounds) == 0 {
				early = append(early, i)
			} else {
				rounds[len(rounds)-1].queries = append(rounds[len(rounds)-1].queries, i)
			}
			continue
		}
		if !open && len(rounds) == stride {
			response.Steps = step
			break
		} else if !open {
			updates = append(updates, nil)
			rounds = append(rounds, round{})
			open = true
		}
		last := len(rounds) - 1
		updates[last] = append(updates[last], update{e.edge(w.Edges, i), w.Action[i] == messages.Action_ACTION_REMOVE})
		rounds[last].step = step
	}

	event := func(step int32, out, in []edge) {
		if len(out)+len(in) > 0 {
			response.Times = append(response.Times, response.Now)
			response.Step = append(response.Step, step)
			response.Out = append(response.Out, int32(len(out)))
			response.In = append(response.In, int32(len(in)))
			addEdges(response.Edges, byAge(out))
			addEdges(response.Edges, byAge(in))
		}
	}
	answer := func(queries []int) {
		for _, i := range queries {
			if heaviest, found := e.method.heaviest(w.Edges.U[i], w.Edges.V[i]); found {
				event(w.Step[i], nil, []edge{heaviest})
			}
		}
	}
	answer(early)
	e.method.run(updates, func(out, in []edge) {
		event(rounds[0].step, out, in)
		answer(rounds[0].queries)
		rounds = rounds[1:]
	})
	response.Finished = int(response.Steps) == len(w.Times)
	e.windows++
}
