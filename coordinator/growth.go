package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/incremental"
	"github.com/kinetic-mst/kmst/messages"
)

// grow is the window of a forest that is not planted yet. Its steps insert and query while the clock stands
// still, so no edge outside the forest can enter it, and there is no need of clusters to keep those.
func (c *coordinator) grow(request *messages.Window, response *messages.Response) {
	grown, edges := c.loader.growing(c.now), request.Edges
	reserveEvents(response, len(request.Action))
	for i, action := range request.Action {
		if i%warmRun == 0 {
			end := min(i+warmRun, len(request.Action))
			grown.Warm(edges.U[i:end])
			grown.Warm(edges.V[i:end])
		}
		e, step := columns.Edge(edges, i), request.Step[i]
		switch action {
		case messages.Action_ACTION_INSERT:
			switch out, closedCycle := grown.Insert(e); {
			case !closedCycle:
				addEvent(response, c.now, step, nil, []exact.Edge{e})
			case out.ID != e.ID:
				addEvent(response, c.now, step, []exact.Edge{out}, []exact.Edge{e})
			}
		case messages.Action_ACTION_BOTTLENECK:
			if heaviest, found := grown.Heaviest(e.U, e.V); found {
				addEvent(response, c.now, step, nil, []exact.Edge{heaviest})
			}
		default:
			panic("an edge is removed before the forest is planted")
		}
	}
	response.Steps, response.Finished = int32(len(request.Times)), true
	c.stats.Windows++
}

// growing returns the forest of the merge chunks and of the edges that windows have inserted since.
func (l *loader) growing(now float64) *incremental.Forest {
	if l.grown == nil {
		l.grown = incremental.New(now)
		for _, e := range l.forest {
			l.grown.Insert(e)
		}
	}
	return l.grown
}
