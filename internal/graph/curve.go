package graph

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// Corner is a forest that the clock has passed through: its two sums, each rounded once.
type Corner struct {
	W, Slope float64
	moves    int // how many of the curve's moves lead to it
}

// Curve is the forests of a sweep. It is safe for concurrent use.
type Curve struct {
	Corners []Corner

	g *Graph
	// Each edge enters at its first place here, leaves at its second, and so on.
	moves *messages.Edges
}

// Trace uses up a graph by moving its clock, for as long as until names a later time.
func (g *Graph) Trace(ctx context.Context, until func(latest Corner) float64) (*Curve, error) {
	first, err := g.ask(&messages.Request{Kind: &messages.Request_List{List: new(messages.List)}})
	if err != nil {
		return nil, err
	}
	c := &Curve{g: g, moves: new(messages.Edges)}
	columns.AddAll(c.moves, first.Edges)
	latest := c.add(columns.Len(c.moves))
	for t := until(latest); t > g.now; t = until(latest) {
		response, err := g.ask(&messages.Request{Kind: &messages.Request_Window{Window: &messages.Window{Until: t}}})
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		before, r := columns.Len(c.moves), g.newReader(response, true, 0)
		columns.AddAll(c.moves, response.Edges)
		for e, ok := r.take(flat.None, t); ok; e, ok = r.take(flat.None, t) {
			r.apply(e, model.RecordSwap, 0)
			latest = c.add(before + e.end)
		}
		g.now = response.Now
		if response.Finished && math.IsInf(t, 1) {
			break
		}
	}
	g.engine = nil
	g.edges = &table{keys: g.edges.keys}
	return c, nil
}

func (c *Curve) add(moves int) Corner {
	slope := c.g.total.slope()
	c.Corners = append(c.Corners, Corner{c.g.total.w, slope, moves})
	return c.Corners[len(c.Corners)-1]
}

// Forest lists the edges of a corner in order of age.
func (c *Curve) Forest(corner int) []model.Edge {
	places := map[uint64]int{}
	for i := range c.Corners[corner].moves {
		if _, present := places[c.moves.Id[i]]; present {
			delete(places, c.moves.Id[i])
		} else {
			places[c.moves.Id[i]] = i
		}
	}
	edges := make([]model.Edge, 0, len(places))
	for _, id := range slices.Sorted(maps.Keys(places)) {
		i := places[id]
		edges = append(edges, model.Edge{Name: c.g.name(c.moves, i), W: c.moves.W[i], Slope: c.moves.Slope[i]})
	}
	return edges
}
