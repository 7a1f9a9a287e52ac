package client

import (
	"cmp"
	"context"
	"errors"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// Watch passes on the events of a graph until yield returns false. After a
// broken stream it resumes where it was, on the same graph.
func (c *Client) Watch(ctx context.Context, name string, from uint64, yield func(uint64, *wire.Record) bool) error {
	if err := wire.CheckLabel("graph name", name); err != nil {
		return err
	}
	id := ""
	return c.retry(ctx, func(stub wire.KmstClient, progress func()) error {
		ctx, cancel := context.WithCancel(ctx)
		stream, err := stub.Watch(ctx, &wire.WatchRequest{Graph: name, Id: id, From: from})
		if err != nil {
			cancel()
			return err
		}
		defer stream.Close()
		defer cancel() // This runs before Close, which would otherwise read the stream to its end.
		for stream.Receive() {
			progress()
			id, from = stream.Msg().Id, stream.Msg().From
			for _, r := range stream.Msg().Records {
				if !yield(from, r) {
					return nil
				}
				from++
			}
		}
		return cmp.Or[error](stream.Err(), connect.NewError(connect.CodeUnavailable, errors.New("the stream ended")))
	})
}
