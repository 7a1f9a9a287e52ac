package node

import (
	"cmp"
	"context"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

func (service) Watch(ctx context.Context, request *wire.WatchRequest, stream *connect.ServerStream[wire.WatchResponse]) error {
	return leadershipOf(ctx).watch(ctx, request, stream.Send)
}

// watch reads the store at the watcher's own pace, and holds nothing of the graph while it sends.
func (lead *leadership) watch(ctx context.Context, request *wire.WatchRequest, send func(*wire.WatchResponse) error) error {
	g, err := lead.find(ctx, request)
	switch {
	case err != nil:
		return err
	case !g.Listed():
		return model.Invalidf("only a graph with a name can be watched")
	case request.From > g.Sequence+1:
		return model.Invalidf("record %d was asked for, and the latest is %d; a graph that is created or restored counts from 1", request.From, g.Sequence)
	}
	id, next := g.Id, cmp.Or(request.From, g.Sequence+1)
	for pulse, due := time.Tick(wire.WatchPulse), true; ; {
		changed := lead.replica.Store.Changed()
		g := lead.replica.Store.Graph(id)
		if g == nil {
			return lead.whyGone(ctx, request)
		}
		if due || next <= g.Sequence {
			sent, err := lead.sendEvents(ctx, g, next, send)
			if err != nil {
				return err
			}
			next += uint64(sent)
			due = false
			if sent > 0 {
				continue
			}
		}
		select {
		case <-changed:
		case <-pulse:
			due = true
		case <-lead.ctx.Done():
			return errLeaderChanged
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// sendEvents sends one message, which is empty if the next event has yet to come.
func (lead *leadership) sendEvents(ctx context.Context, g *store.Graph, next uint64, send func(*wire.WatchResponse) error) (sent int, err error) {
	response := &wire.WatchResponse{Id: g.Id, From: next}
	if next <= g.Sequence {
		response.Records, err = lead.readEvents(g, next)
		if err != nil {
			return 0, err
		}
	}
	sending, done := context.WithCancel(ctx)
	defer done()
	if err := lead.outbox.take(sending, proto.Size(response), false); err != nil {
		return 0, err
	}
	return len(response.Records), send(response)
}

// readEvents lets one watcher read at a time, since the store brings a whole page into memory, and that may be large.
func (lead *leadership) readEvents(g *store.Graph, from uint64) ([]*wire.Record, error) {
	lead.readingEvents.Lock()
	defer lead.readingEvents.Unlock()
	view := lead.replica.Store.View(g)
	defer view.Release()
	return view.Events(from)
}
