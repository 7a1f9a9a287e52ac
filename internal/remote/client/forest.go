package client

import (
	"context"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// streamForest reads a forest that is too large for one answer. If the stream breaks, it starts again.
func (g *Graph) streamForest(ctx context.Context) (forest model.Record, err error) {
	err = g.client.retry(ctx, func(stub wire.KmstClient, _ func()) error {
		stream, err := stub.Forest(ctx, &wire.ForestRequest{Id: g.id})
		if err != nil {
			return err
		}
		defer stream.Close()
		forest = model.Record{Kind: model.RecordForest}
		// Such a forest repeats long names, so each is kept once.
		names := map[string]string{}
		shared := func(name string) string {
			if _, known := names[name]; !known {
				names[name] = name
			}
			return names[name]
		}
		for stream.Receive() {
			forest.T = stream.Msg().T
			for _, e := range stream.Msg().Edges {
				forest.Edges = append(forest.Edges, model.Edge{Name: model.Name{U: shared(e.U), V: shared(e.V), Key: e.Key}, W: e.W, Slope: e.Slope})
			}
		}
		return stream.Err()
	})
	return forest, err
}
