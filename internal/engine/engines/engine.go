// Package engines has the methods that keep a forest under updates at one fixed
// time: two that recompute it, the pipeline of DP_Kruskal, and the square-root
// decomposition. They take the coordinator's requests, and give its responses.
package engines

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// edge has the rounded weight of its line, which settles nearly all comparisons.
type edge struct {
	weight float64
	exact.Line
	u, v int32
}

// clock is the time at which edges are weighed.
type clock float64

func (t clock) edge(list *messages.Edges, i int) edge {
	line := columns.Line(list, i)
	return edge{line.At(float64(t)), line, list.U[i], list.V[i]}
}

func (t clock) less(a, b *edge) bool {
	if a.weight != b.weight {
		return a.weight < b.weight
	}
	return exact.Less(a.Line, b.Line, float64(t))
}

// compare is zero only for the same edge with the same numbers.
func (t clock) compare(a, b edge) int {
	switch {
	case a.Line == b.Line:
		return 0
	case t.less(&a, &b):
		return -1
	}
	return 1
}

type update struct {
	edge
	remove bool
}

// method keeps a forest.
type method interface {
	// run makes each round of updates, and then reports the net change of the
	// forest. During a report, forest and heaviest are as of that round.
	run(rounds [][]update, report func(out, in []edge))
	// forest lists it in any order, until the next run.
	forest() []edge
	heaviest(u, v int32) (e edge, found bool)
	// stride is how many rounds to put in one window, so that it ends soon.
	stride() int
	// parts counts the clusters or filters.
	parts() int
	stop()
}

// Engine is a method behind the coordinator's protocol. It is not safe for concurrent use.
type Engine struct {
	name string
	clock
	method  method
	windows int64

	loading []update
	linked  []edge // during a load: the forest's edges that fill has yet to pass
}

// Roots says how many roots a filter of the pipeline takes, in a graph of so many vertices.
type Roots func(vertices int) int

// Start returns the named engine for an empty graph at time t, or false if there is none.
func Start(name string, t float64, roots Roots) (*Engine, bool) {
	e := &Engine{name: name, clock: clock(t)}
	switch name {
	case "kruskal":
		e.method = newRecomputer(e.clock, (*sorting).kruskal)
	case "filter-kruskal":
		e.method = newRecomputer(e.clock, (*sorting).filterKruskal)
	case "pipeline":
		e.method = newPipeline(e.clock, roots)
	case "sqrt":
		e.method = newDecomposition(e.clock)
	}
	return e, e.method != nil
}

// Stop frees the engine.
func (e *Engine) Stop() { e.method.stop() }

// Timeless explains that the clock cannot move.
func (e *Engine) Timeless() string {
	return fmt.Sprintf("the engine %s works at one fixed time; advance and next need the default engine, clusters", e.name)
}

// Ask answers a request as the coordinator would. Its error is always nil.
func (e *Engine) Ask(request *messages.Request) (*messages.Response, error) {
	response := &messages.Response{Now: float64(e.clock), Edges: new(messages.Edges)}
	switch r := request.Kind.(type) {
	case *messages.Request_Span:
		for i := range columns.Len(r.Span) {
			e.loading = append(e.loading, update{edge: e.edge(r.Span, i)})
		}
	case *messages.Request_Plant:
		e.method.run([][]update{e.loading}, func(_, _ []edge) {})
		e.loading = nil
		e.linked = byAge(slices.Clone(e.method.forest()))
	case *messages.Request_Fill:
		last := r.Fill.Id[len(r.Fill.Id)-1]
		n, _ := slices.BinarySearchFunc(e.linked, last+1, func(x edge, id uint64) int { return cmp.Compare(x.ID, id) })
		addEdges(response.Edges, e.linked[:n])
		e.linked = e.linked[n:]
	case *messages.Request_List:
		addEdges(response.Edges, byAge(slices.Clone(e.method.forest())))
	case *messages.Request_Window:
		e.window(r.Window, response)
	}
	response.Stats = &messages.Stats{Windows: e.windows, Clusters: int64(e.method.parts())}
	return response, nil
}

func byAge(edges []edge) []edge {
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.ID, b.ID) })
	return edges
}

func addEdges(list *messages.Edges, edges []edge) {
	for _, e := range edges {
		columns.Add(list, e.u, e.v, e.Line)
	}
}
