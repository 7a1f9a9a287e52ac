package graph

import (
	"context"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// unplanted is the state of a graph whose engine has yet to build its clusters. Those are not needed to list
// the forest, to add edges or to find bottlenecks. No edge has been removed, so the table's rows are in order of age.
type unplanted struct {
	// merged counts the rows that the engine was given as merge chunks. Windows have given it the rest.
	merged int32
}

// putOffPlanting ends a load after its first pass.
func (g *Graph) putOffPlanting() error {
	g.unplanted = &unplanted{merged: g.edges.used}
	response, err := g.ask(&messages.Request{Kind: &messages.Request_List{List: &messages.List{Unsorted: true}}})
	g.total.count(response.GetEdges(), 0, columns.Len(response.GetEdges()), 1)
	return err
}

// needsPlanting reports whether an operation must wait for clusters that are not built yet.
func (g *Graph) needsPlanting(op *model.Op) bool {
	if g.unplanted == nil || g.fixed && op.IsEdit() {
		return false
	}
	switch op.Kind {
	case model.OpAdd, model.OpAddVertex, model.OpBottleneck, model.OpWeight:
		return false
	case model.OpAdvance:
		return op.T > g.now
	case model.OpSet:
		i := g.findEdge(g.vertices.find(op.U), g.vertices.find(op.V), op.Key)
		return i != flat.None && (g.edges.at(i).W != op.W || g.edges.at(i).Slope != op.Slope)
	}
	return true
}

// needsClusters is false for a window with steps, since the staging of those has planted if need be.
func needsClusters(request *messages.Request) bool {
	return request.GetList() == nil && len(request.GetWindow().GetTimes()) == 0
}

// plantFor is plantNow for the sake of some operations. If those are just an advance, it tells the engine how far that goes.
func (g *Graph) plantFor(ops []model.Op) error {
	request := new(messages.Plant)
	if len(ops) == 1 && ops[0].Kind == model.OpAdvance {
		request.SweepUntil = &ops[0].T
	}
	return g.plantNow(request)
}

// plantNow does nothing if the clusters are built. No operation may be staged.
func (g *Graph) plantNow(request *messages.Plant) error {
	if g.unplanted == nil {
		return nil
	}
	merged := g.unplanted.merged
	g.unplanted = nil
	if err := g.merge(context.Background(), g.rowsFrom(merged)); err != nil {
		return err
	}
	return g.holdAndPlant(context.Background(), request)
}

// surrenderRows is the last pass over the table of a fixed graph. It frees each page, so that the clusters can grow into its memory.
func (g *Graph) surrenderRows(c *chunker) error {
	for i := range g.edges.used {
		if err := c.add(*g.edges.at(i)); err != nil {
			return err
		}
		if isLast := (i+1)%(1<<pageBits) == 0; isLast {
			g.edges.pages[i>>pageBits] = nil
		}
	}
	return nil
}

// rowsFrom is a pass over the table from one row on.
func (g *Graph) rowsFrom(first int32) func(*chunker) error {
	return func(c *chunker) error {
		for i := first; i < g.edges.used; i++ {
			if err := c.add(*g.edges.at(i)); err != nil {
				return err
			}
		}
		return nil
	}
}
