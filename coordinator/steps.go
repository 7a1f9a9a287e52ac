package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/columns"
	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/kernel"
	"github.com/kinetic-mst/kmst/messages"
)

// steps is what the updates and queries of a window do.
type steps struct {
	times    []float64
	versions []version
	queries  []kernel.Query // between vertices
}

// version is an edge that a step touches, for as long as it keeps one weight.
// Its ends are vertices.
type version struct {
	kernel.Edge
	line   exact.Line
	linked bool // it is in the clusters' tree
	last   bool // of its edge
}

// readSteps takes the first n steps of a request.
func readSteps(w *messages.Window, n int) *steps {
	s := &steps{times: w.Times[:n]}
	latest := make(map[uint64]int, n)
	for i, step := range w.Step {
		if int(step) >= n {
			break
		}
		v := version{Edge: kernel.Edge{U: w.Edges.U[i], V: w.Edges.V[i], Until: kernel.Forever}, line: columns.Line(w.Edges, i), last: true}
		if w.Action[i] == messages.Action_ACTION_BOTTLENECK {
			s.queries = append(s.queries, kernel.Query{U: v.U, V: v.V, Step: step})
			continue
		}
		previous, seen := latest[v.line.ID]
		switch {
		case w.Action[i] == messages.Action_ACTION_INSERT:
			if v.From = step + 1; seen {
				s.versions[previous].last = false
			}
		case seen:
			s.versions[previous].Until = step + 1
			continue
		default:
			v.Until = step + 1
		}
		latest[v.line.ID], s.versions = len(s.versions), append(s.versions, v)
	}
	return s
}
