package node

import (
	"cmp"
	"context"
	"time"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/wire"
)

func (service) Watch(ctx context.Context, request *wire.WatchRequest, stream *connect.ServerStream[wire.WatchResponse]) error {
	return reignOf(ctx).watch(ctx, request, stream.Send)
}

// watch reads the store at the watcher's own pace, and holds nothing of the graph while it sends.
func (r *reign) watch(ctx context.Context, request *wire.WatchRequest, send func(*wire.WatchResponse) error) error {
	g, err := r.find(ctx, request)
	switch {
	case err != nil:
		return err
	case !g.Listed():
		return model.Invalidf("only a graph with a name can be watched")
	case request.From > g.Sequence+1:
		return model.Invalidf("record %d was asked for, and the latest is %d; a graph that is created or restored counts from 1", request.From, g.Sequence)
	}
	id, next := g.Id, cmp.Or(request.From, g.Sequence+1)
	var unsent []*wire.Record
	for pulse, due := time.Tick(wire.WatchPulse), true; ; {
		changed := r.replica.Store.Changed()
		g := r.replica.Store.Graph(id)
		if g == nil {
			return r.whyGone(ctx, request)
		}
		if len(unsent) == 0 && next <= g.Sequence {
			view := r.replica.Store.View(g)
			unsent, err = view.Events(next)
			view.Release()
			if err != nil {
				return err
			}
		}
		if due || len(unsent) > 0 {
			n := wire.FitMessage(unsent)
			if err := send(&wire.WatchResponse{Id: id, From: next, Records: unsent[:n]}); err != nil {
				return err
			}
			next, unsent, due = next+uint64(n), unsent[n:], false
			continue
		}
		unsent = nil // which frees those that were sent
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
