package node

import (
	"context"
	"errors"
	"fmt"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// service is the client API. But for Status and those about jobs, its calls reach only the leader.
type service struct{ *node }

type leadershipKey struct{}

// leadershipOf returns the leadership in which the front admitted a call.
func leadershipOf(ctx context.Context) *leadership {
	lead, _ := ctx.Value(leadershipKey{}).(*leadership)
	return lead
}

func (service) Apply(ctx context.Context, request *wire.ApplyRequest) (*wire.ApplyResponse, error) {
	return leadershipOf(ctx).apply(ctx, request)
}

func (lead *leadership) info(g *store.Graph) *wire.GraphInfo {
	p := g.Progress
	info := &wire.GraphInfo{
		Graph: g.Name, Id: g.Id, T: p.Now, Vertices: p.Vertices, Edges: p.Edges, Swaps: p.Swaps, Sequence: g.Sequence, Suspended: lead.suspension(g),
	}
	s := lead.served(g.Id)
	if t := s.tenure.Load(); t != nil {
		info.Owner = t.owner.Address
	} else {
		info.Asleep = s.idle()
	}
	return info
}

// query runs work that changes nothing on a graph's engine, as of a confirmed moment.
func (lead *leadership) query(ctx context.Context, c chooser, work func(*store.Graph, *tenure) error) error {
	release, err := lead.hold(c)
	if err != nil {
		return err
	}
	defer release()
	g, err := lead.find(ctx, c)
	if err != nil {
		return err
	} else if !g.Ready {
		return fmt.Errorf("%w: its load is unfinished", model.ErrNoGraph)
	}
	s := lead.served(g.Id)
	err = s.with(ctx, func() error { return s.attempt(work) })
	if errors.Is(err, errGone) {
		return lead.whyGone(ctx, c)
	}
	return err
}

func (service) Describe(ctx context.Context, request *wire.DescribeRequest) (response *wire.DescribeResponse, err error) {
	lead := leadershipOf(ctx)
	err = lead.query(ctx, request, func(g *store.Graph, t *tenure) error {
		state := t.state.Load()
		response = &wire.DescribeResponse{Info: lead.info(g), Components: state.Components, Weight: state.Weight, Slope: state.Slope}
		if request.Brief {
			return nil
		}
		stats, err := peer.Tally.Call(lead.ctx, lead.network, t.address(), lead.target(t))
		if err == nil {
			response.Stats = wire.FromStats(stats)
		}
		return err
	})
	return response, err
}

func (service) List(ctx context.Context, _ *wire.ListRequest) (*wire.ListResponse, error) {
	lead, response := leadershipOf(ctx), new(wire.ListResponse)
	return response, lead.read(ctx, func() {
		for _, g := range lead.replica.Store.Graphs() {
			if g.Listed() {
				response.Graphs = append(response.Graphs, lead.info(g))
			}
		}
	})
}

func (service) Drop(ctx context.Context, request *wire.DropRequest) (*wire.DropResponse, error) {
	lead := leadershipOf(ctx)
	g, err := lead.find(ctx, request)
	if err != nil {
		return nil, err
	}
	return new(wire.DropResponse), lead.drop(g)
}

func (service) Backup(ctx context.Context, request *wire.BackupRequest, stream *connect.ServerStream[wire.LoadRequest]) error {
	lead, largest := leadershipOf(ctx), 0
	for _, g := range lead.replica.Store.Graphs() {
		largest = max(largest, footprintOf(g).inAStream())
	}
	if err := lead.outbox.take(ctx, largest, false); err != nil {
		return err
	}
	snapshot, err := lead.settledSnapshot(ctx)
	if err != nil {
		return err
	}
	defer snapshot.Close()
	return snapshot.Export(request.Graphs, stream.Send)
}
