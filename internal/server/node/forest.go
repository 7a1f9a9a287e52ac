package node

import (
	"context"
	"fmt"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// listedForest is a forest by the ages of its edges, and the graph as it was stored at that moment.
type listedForest struct {
	graph   *store.Graph
	ages    []uint64
	reading *store.Reading
}

// Forest keeps the graph's turn only to list the ages. It names the edges at the reader's own pace.
func (service) Forest(ctx context.Context, request *wire.ForestRequest, stream *connect.ServerStream[wire.ForestResponse]) error {
	lead := leadershipOf(ctx)
	var f listedForest
	defer f.close()
	err := lead.query(ctx, request, func(g *store.Graph, t *tenure) (err error) {
		f.close()
		f = listedForest{graph: g}
		f.reading, err = lead.replica.Store.Read(store.Wanted{ID: g.Id, Version: g.Version})
		if err != nil {
			return err
		}
		return peer.Forest.Stream(lead.ctx, lead.network, t.address(), lead.target(t), func(part *peer.Ages) error {
			f.ages = append(f.ages, part.Ages...)
			return nil
		})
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
	if f.reading != nil {
		f.reading.Close()
	}
}

func (f *listedForest) send(send func(*wire.ForestResponse) error) error {
	names, err := f.reading.Vertices()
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
		row, found, err := f.reading.Row(age)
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
