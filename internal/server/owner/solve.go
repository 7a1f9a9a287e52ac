package owner

import (
	"context"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// storedAt describes the graph as a host must read it for an era: as it has been since its last edit.
func (e *engine) storedAt(s model.Summary) *store.Graph {
	return &store.Graph{
		Id: e.stored.Id, Name: e.stored.Name, Settings: e.stored.Settings, Version: e.edited,
		Progress: &store.Progress{Vertices: uint32(s.Vertices), Edges: uint32(s.Edges)},
	}
}

// solve serves the call of that name, with a coordinator and clusters of the era's own.
//
// It may read a later version of the graph than the owner named. If the edges have changed by then, either
// the owner changed them and has dropped its eras, or its engine is out of date and can commit nothing more.
func (o *Owner) solve(ctx context.Context, request *peer.EraRequest, send func(*peer.Page) error) error {
	g := request.Graph
	o.log.Debug("solving an era", "graph", g.Label(), "from", request.From, "until", request.Until)
	edges := &source{owner: o, ctx: ctx, id: g.Id, voters: request.Voters, version: g.Version, orLater: true}
	defer edges.release()
	settings := settingsOf(g, request.From)
	settings.KernelBudget = request.KernelBudget
	engine := actors.Start(settings)
	defer engine.Stop()
	era := graph.Era{
		From: request.From, Until: request.Until, Quiet: request.Quiet, Limits: limitsOf(request.Limits),
		Vertices: int(g.Progress.GetVertices()), Edges: int(g.Progress.GetEdges()), MostEdges: int(request.MostEdges),
	}
	o.Eras.Add(1)
	return era.Solve(ctx, engine, settings, edges, func(p graph.Page) error {
		const usualRecordBytes = 64
		page := &peer.Page{Until: p.Until, LastSwap: p.LastSwap, Left: p.Left, Entered: p.Entered, Count: uint32(len(p.Records)), Stats: p.Stats}
		page.Records = make([]byte, 0, usualRecordBytes*len(p.Records))
		for i := range p.Records {
			page.Records = wire.AppendRecord(page.Records, &p.Records[i])
		}
		return send(page)
	})
}
