package coordinator

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/messages"
)

// steps is what the updates and queries of a window do.
type steps struct {
	times    []float64
	versions []version
	queries  []kernel.Query // between vertices
	linked   int            // how many versions are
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
func readSteps(w *messages.Window, n int, latest *flat.Ages) *steps {
	actions, _ := slices.BinarySearch(w.Step, int32(n))
	s := &steps{times: w.Times[:n], versions: make([]version, 0, actions)}
	latest.Reset(actions)
	for i, step := range w.Step[:actions] {
		v := version{Edge: kernel.Edge{U: w.Edges.U[i], V: w.Edges.V[i], Until: kernel.Forever}, line: columns.Line(w.Edges, i), last: true}
		if w.Action[i] == messages.Action_ACTION_BOTTLENECK {
			s.queries = append(s.queries, kernel.Query{U: v.U, V: v.V, Step: step})
			continue
		}
		index := latest.Index(v.line.ID)
		previous, seen := *index, *index != flat.None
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
		*index, s.versions = int32(len(s.versions)), append(s.versions, v)
	}
	return s
}
