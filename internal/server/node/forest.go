package node

import (
	"context"
	"fmt"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// listedForest is a forest by the ages of its edges, and the store as it was at that moment.
type listedForest struct {
	graph    *store.Graph
	ages     []uint64
	snapshot *store.Snapshot
}

// Forest keeps the graph's turn only to list the ages. It names the edges at the reader's own pace.
func (service) Forest(ctx context.Context, request *wire.ForestRequest, stream *connect.ServerStream[wire.ForestResponse]) error {
	lead := leadershipOf(ctx)
	var f listedForest
	defer f.close()
	err := lead.query(ctx, request, func(g *store.Graph, l *live) (err error) {
		f.close()
		f.graph = g
		f.snapshot = lead.replica.Store.Snapshot()
		f.ages, err = l.state.ForestAges()
		return err
	})
	if err != nil {
		return err
	}
	if err := lead.outbox.take(ctx, footprintOf(f.graph).inAStream(), false); err != nil {
		return err
	}
	return f.send(stream.Send)
}

func (f *listedForest) close() {
	if f.snapshot != nil {
		f.snapshot.Close()
	}
}

func (f *listedForest) send(send func(*wire.ForestResponse) error) error {
	view := f.snapshot.View(f.graph)
	defer view.Release()
	names, err := view.Vertices()
	if err != nil {
		return err
	}
	response, bytes := &wire.ForestResponse{T: f.graph.Progress.Now, Sequence: f.graph.Sequence}, 0
	for _, age := range f.ages {
		if bytes >= wire.MessageBytes {
			if err := send(response); err != nil {
				return err
			}
			response.Edges = response.Edges[:0]
			bytes = 0
		}
		row, found, err := view.Row(age)
		if err != nil {
			return err
		} else if !found {
			return fmt.Errorf("the store lacks the forest's edge of age %d", age)
		}
		edge := wire.FromEdge(row.Named(names))
		response.Edges = append(response.Edges, edge)
		bytes += wire.SizeInList(edge)
	}
	return send(response)
}
