package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// reserveEvents makes room in a response that has no events for so many, of two edges each.
func reserveEvents(response *messages.Response, events int) {
	counts := make([]int32, 3*events)
	response.Step, response.Out, response.In = counts[:0:events], counts[events:events:2*events], counts[2*events:2*events]
	response.Times = make([]float64, 0, events)
	response.Edges = columns.New(2 * events)
}

// addEvent adds an event to a response, unless it has no edges.
func addEvent(response *messages.Response, t float64, step int32, out, in []exact.Edge) {
	if len(out)+len(in) == 0 {
		return
	}
	if response.Edges == nil {
		reserveEvents(response, 1)
	}
	response.Times, response.Step = append(response.Times, t), append(response.Step, step)
	response.Out, response.In = append(response.Out, int32(len(out))), append(response.In, int32(len(in)))
	for _, list := range [2][]exact.Edge{out, in} {
		for _, e := range list {
			columns.Add(response.Edges, e.U, e.V, e.Line)
		}
	}
}

// packed lists some edges, in order of age if that is wanted.
func packed(edges []exact.Edge, byAge bool) *messages.Edges {
	list := columns.New(len(edges))
	columns.Resize(list, len(edges))
	if !byAge {
		for i := range edges {
			columns.Set(list, i, edges[i].U, edges[i].V, edges[i].Line)
		}
		return list
	}
	for i, at := range exact.ByAge(edges) {
		columns.Set(list, i, edges[at].U, edges[at].V, edges[at].Line)
	}
	return list
}
