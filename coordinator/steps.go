package coordinator

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/messages"
)

// steps is what the updates and queries of a window do. The versions of one edge
// are in order, and no two of them are present at once.
type steps struct {
	times    []float64
	versions []version
	// queries are between vertices of the graph.
	queries []kernel.Query
	// linked counts the versions that are in the tree.
	linked int
}

// version is an edge that a step touches, for as long as it keeps one weight. Its ends are
// vertices of the graph. From is 0 just for the version that is there before the window.
type version struct {
	kernel.Edge
	line exact.Line
	// linked says that it is in the tree.
	linked bool
	// last says that its edge has no later version.
	last bool
}

// stepReader turns the actions of a request into steps.
type stepReader struct {
	// latest is working memory. It has the index of each edge's latest version.
	latest flat.Ages
}

// read takes the first so many steps of a request.
func (r *stepReader) read(w *messages.Window, count int) *steps {
	actions, _ := slices.BinarySearch(w.Step, int32(count))
	s := &steps{times: w.Times[:count], versions: make([]version, 0, actions)}
	r.latest.Reset(actions)
	for i, step := range w.Step[:actions] {
		v := version{Edge: kernel.Edge{U: w.Edges.U[i], V: w.Edges.V[i], Until: kernel.Forever}, line: columns.Line(w.Edges, i), last: true}
		if w.Action[i] == messages.Action_ACTION_BOTTLENECK {
			s.queries = append(s.queries, kernel.Query{U: v.U, V: v.V, Step: step})
			continue
		}
		latest := r.latest.Index(v.line.ID)
		switch seen := *latest != flat.None; {
		case w.Action[i] == messages.Action_ACTION_INSERT:
			v.From = step + 1
			if seen {
				s.versions[*latest].last = false
			}
		case seen:
			s.versions[*latest].Until = step + 1
			continue
		default:
			v.Until = step + 1
		}
		*latest = int32(len(s.versions))
		s.versions = append(s.versions, v)
	}
	return s
}

// withdrawFrom takes the non-tree edges that the steps touch out of the clusters, since the
// window has them itself. It returns the tree edges that they touch, which stay where they are.
func (s *steps) withdrawFrom(f *forest) (linked []uint64) {
	for run := range slices.Chunk(s.versions, warmRun) {
		warmVertices(f.partition, len(run), func(i int) (u, v int32) { return run[i].U, run[i].V })
		for i := range run {
			v := &run[i]
			if v.From > 0 {
				continue
			}
			f.withdrawn = append(f.withdrawn, v.line.ID)
			_, _, v.linked = f.partition.Linked(v.line.ID)
			if v.linked {
				linked = append(linked, v.line.ID)
			} else {
				f.withdrawEnds(v.U, v.V, v.line.ID)
			}
		}
	}
	s.linked = len(linked)
	return linked
}

// unlink records that a repair has taken the steps' tree edges out too.
func (s *steps) unlink() {
	for i := range s.versions {
		s.versions[i].linked = false
	}
	s.linked = 0
}
