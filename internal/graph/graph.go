// Package graph stands between names and the engine. It holds the truth about a
// graph (its vertices, its edges with their ages, and the clock), checks each
// operation against that, and turns the engine's events into records.
package graph

import (
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// Engine finds the changes of the forest. The requests are described with their messages.
type Engine interface {
	Ask(*messages.Request) (*messages.Response, error)
}

// timeless is an Engine that cannot move the clock, and says so.
type timeless interface{ Timeless() string }

// Graph is a graph by names, with the engine that keeps its forest. Between two steps, the
// tables, the clock and the total agree with the engine, but for a leap. It is not safe for concurrent use.
type Graph struct {
	engine   Engine
	settings *messages.Settings
	failure  error // the error of the engine or the store, after which nothing can be answered

	stats     *messages.Stats // as the engine last gave them
	unplanted *unplanted      // nil once the engine has its clusters
	fixed     bool            // no update is taken, so the table may lack its rows
	leap      *leap           // nil unless the clock is ahead of the engine's

	vertices vertices
	edges    *table
	stored   *stored // nil if the table has all the edges
	lastAge  uint64
	now      float64

	total   total
	swaps   int
	stage   stage
	answers answers
}

// Summary describes the graph as it now is.
func (g *Graph) Summary() model.Summary {
	edges := g.edges.count
	if g.stored != nil {
		edges += g.stored.unfetched
	}
	return model.Summary{
		T: g.now, Vertices: g.vertices.count, Edges: edges, Components: g.vertices.count - g.total.edges,
		Swaps: g.swaps, Weight: g.total.at(g.now), Slope: g.total.slope(),
	}
}

// Fix makes the graph refuse all updates from now on. If it has yet to be planted, the clusters will then have the only copy of its edges.
// It is only for an engine in this process, which never loses a cluster.
func (g *Graph) Fix() { g.fixed = true }

// Now reads the clock.
func (g *Graph) Now() float64 { return g.now }

// Stats counts the engine's work so far.
func (g *Graph) Stats() (*messages.Stats, error) {
	if g.failure != nil {
		return nil, g.failure
	}
	response, err := g.ask(&messages.Request{Kind: &messages.Request_Tally{Tally: new(messages.Tally)}})
	return response.GetStats(), err
}

// Failure is the error of the engine or the store, if either has failed.
func (g *Graph) Failure() error { return g.failure }

// checkTimed refuses an operation that needs a kinetic engine, unless the graph has one.
func (g *Graph) checkTimed(op *model.Op) error {
	if op.Kind == model.OpAdvance || op.Kind == model.OpNext {
		if e, still := g.engine.(timeless); still {
			return model.Because(model.ErrInvalid, e.Timeless())
		}
	}
	return nil
}

// LatestStats are those that the engine last gave. Unlike Stats, they may not count the clusters of its last commit.
func (g *Graph) LatestStats() *messages.Stats { return g.stats }

func (g *Graph) ask(request *messages.Request) (*messages.Response, error) {
	if needsClusters(request) {
		if err := g.plantNow(new(messages.Plant)); err != nil {
			return nil, err
		}
	}
	g.mirrorRequest(request)
	response, err := g.converse(request)
	if err != nil {
		g.failure = fmt.Errorf("the engine failed: %w", err)
		return nil, g.failure
	}
	g.stats = response.Stats
	response.Edges = g.mirror(response.Edges)
	return response, nil
}

// converse gives the engine whatever it needs before it can answer a request.
func (g *Graph) converse(request *messages.Request) (*messages.Response, error) {
	if err := g.land(); err != nil {
		return nil, err
	}
	return g.askAndRefill(request)
}

// askAndRefill sends the edges whenever the engine has lost clusters and asks for them.
func (g *Graph) askAndRefill(request *messages.Request) (*messages.Response, error) {
	response, err := g.engine.Ask(request)
	for err == nil && response.WantsRefill {
		response, err = g.refill()
	}
	return response, err
}

// newRow makes the row of a new edge, the youngest of all, and records its key.
func (g *Graph) newRow(u, v int32, e *model.Edge) row {
	g.lastAge++
	r := newRow(model.Row{U: u, V: v, Age: g.lastAge, W: e.W, Slope: e.Slope, Key: e.Key})
	if e.Key != "" {
		g.edges.keys[r.ID] = strings.Clone(e.Key)
	}
	return r
}

// name is the name of edge i of a list from the engine.
func (g *Graph) name(list *messages.Edges, i int) model.Name {
	return g.nameOf(list.U[i], list.V[i], list.Id[i])
}

func (g *Graph) nameOf(u, v int32, id uint64) model.Name {
	if u > v != (id&descending != 0) {
		u, v = v, u
	}
	return model.Name{U: g.vertices.name(u), V: g.vertices.name(v), Key: g.key(id)}
}

// checkEdge refuses what no edge may hold, its vertices aside, and makes its zeros positive.
func checkEdge(e *model.Edge) error {
	if !model.Finite(e.W) || !model.Finite(e.Slope) {
		return fmt.Errorf("%w: edge %s has weight %v and slope %v; both must be finite", model.ErrInvalid, e.Quoted(), e.W, e.Slope)
	}
	e.W, e.Slope = model.Unsigned(e.W), model.Unsigned(e.Slope)
	if e.Key != "" {
		return model.CheckName(e.Key)
	}
	return nil
}
