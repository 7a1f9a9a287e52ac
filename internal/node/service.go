package node

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/store"
	"github.com/kinetic-mst/kmst/internal/wire"
)

// service is the client API. But for Status, its calls reach only the leader.
type service struct {
	*node
	wire.UnimplementedKmstHandler
}

type reignKey struct{}

// reignOf returns the reign in which the front admitted a call.
func reignOf(ctx context.Context) *reign {
	r, _ := ctx.Value(reignKey{}).(*reign)
	return r
}

func (service) Load(ctx context.Context, part *wire.LoadRequest) (*wire.LoadResponse, error) {
	if err := cmp.Or(wire.CheckLabel("graph name", part.Graph), store.CheckPart(part)); err != nil {
		return nil, err
	}
	if part.Id == "" && part.Part > 0 {
		return nil, fmt.Errorf("%w: part %d needs the id of its load", model.ErrInvalid, part.Part)
	}
	part.Id = cmp.Or(part.Id, rand.Text())
	r := reignOf(ctx)
	release, err := r.hold(part)
	if err != nil {
		return nil, err
	}
	defer release()
	return &wire.LoadResponse{Id: part.Id}, r.commit(&store.Command{Kind: &store.Command_Load{Load: part}})
}

func (service) Apply(ctx context.Context, request *wire.ApplyRequest) (*wire.ApplyResponse, error) {
	return reignOf(ctx).apply(ctx, request)
}

func info(g *store.Graph) *wire.GraphInfo {
	p := g.Progress
	return &wire.GraphInfo{Graph: g.Name, Id: g.Id, T: p.Now, Vertices: p.Vertices, Edges: p.Edges, Swaps: p.Swaps, Sequence: g.Sequence}
}

func (service) Describe(ctx context.Context, request *wire.DescribeRequest) (response *wire.DescribeResponse, err error) {
	r := reignOf(ctx)
	release, err := r.hold(request)
	if err != nil {
		return nil, err
	}
	defer release()
	g, err := r.find(ctx, request)
	if err != nil {
		return nil, err
	} else if !g.Ready {
		return nil, fmt.Errorf("%w: its load is unfinished", model.ErrNoGraph)
	}
	s := r.served(g.Id)
	err = s.with(ctx, func() error {
		return s.attempt(func(g *store.Graph, l *live) error {
			s, err := l.state.Stats()
			if err != nil {
				return err
			}
			summary := l.state.Summary()
			response = &wire.DescribeResponse{Info: info(g), Components: uint32(summary.Components), Weight: summary.Weight, Slope: summary.Slope}
			response.Stats = &wire.Stats{
				Windows: s.Windows, Clusters: s.Clusters, ClusterSize: s.ClusterSize, LargestCluster: s.LargestCluster,
				LargestKernel: s.LargestKernel, KernelBudget: s.KernelBudget, Messages: s.Messages,
				IntraClusterSwaps: s.IntraSwaps, DualClusterSwaps: s.DualSwaps, InterClusterSwaps: s.InterSwaps,
			}
			return nil
		})
	})
	if errors.Is(err, errGone) {
		return nil, r.whyGone(ctx, request)
	}
	return response, err
}

func (service) List(ctx context.Context, _ *wire.ListRequest) (*wire.ListResponse, error) {
	r, response := reignOf(ctx), new(wire.ListResponse)
	return response, r.read(ctx, func() {
		for _, g := range r.replica.Store.Graphs() {
			if g.Listed() {
				response.Graphs = append(response.Graphs, info(g))
			}
		}
	})
}

func (service) Drop(ctx context.Context, request *wire.DropRequest) (*wire.DropResponse, error) {
	r := reignOf(ctx)
	g, err := r.find(ctx, request)
	if err != nil {
		return nil, err
	}
	return new(wire.DropResponse), r.drop(g)
}

// Watch reads the store at the watcher's own pace, and holds nothing while it sends.
func (service) Watch(ctx context.Context, request *wire.WatchRequest, stream *connect.ServerStream[wire.WatchResponse]) error {
	r := reignOf(ctx)
	g, err := r.find(ctx, request)
	switch {
	case err != nil:
		return err
	case !g.Listed():
		return model.Invalidf("only a graph with a name can be watched")
	case request.From > g.Sequence+1:
		return model.Invalidf("record %d was asked for, and the latest is %d; a graph that is created or restored counts from 1", request.From, g.Sequence)
	}
	response := &wire.WatchResponse{Id: g.Id, From: cmp.Or(request.From, g.Sequence+1)}
	for pulse, due := time.Tick(wire.WatchPulse), true; ; {
		changed := r.replica.Store.Changed()
		if g = r.replica.Store.Graph(response.Id); g == nil {
			return r.whyGone(ctx, request)
		}
		if response.From <= g.Sequence {
			view := r.replica.Store.View(g)
			response.Records, err = view.Events(response.From)
			if view.Release(); err != nil {
				return err
			}
		}
		if sent := len(response.Records); due || sent > 0 {
			if err := stream.Send(response); err != nil {
				return err
			}
			response.From, response.Records, due = response.From+uint64(sent), nil, false
			continue
		}
		select {
		case <-changed:
		case <-pulse:
			due = true
		case <-r.ctx.Done():
			return errDeposed
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (service) Backup(ctx context.Context, _ *wire.BackupRequest, stream *connect.ServerStream[wire.LoadRequest]) error {
	r := reignOf(ctx)
	var snapshot *store.Snapshot
	err := r.read(ctx, func() { snapshot = r.replica.Store.Snapshot() })
	if snapshot != nil {
		defer snapshot.Close()
	}
	if err != nil {
		return err
	}
	return snapshot.Export(stream.Send)
}
