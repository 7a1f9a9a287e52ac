package actors

import (
	"context"
	"errors"
	"io"
	"sync/atomic"

	"google.golang.org/grpc"
)

// openQuietly opens the library's streams as quietStreams.
func openQuietly(
	ctx context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string, open grpc.Streamer, options ...grpc.CallOption,
) (grpc.ClientStream, error) {
	stream, err := open(ctx, desc, conn, method, options...)
	if err != nil {
		return nil, err
	}
	return &quietStream{ClientStream: stream}, nil
}

// quietStream ends with io.EOF exactly if its writer was told to stop. At any other
// error the library drops its latest writer for that address, and the next message starts a new one.
//
// A writer that was told to stop has been dropped already. An error from its stream would end
// its successor, which would end the next, and each would lose its messages.
//
// A writer whose send has failed stops by itself, and tells nobody. Without an error
// from its stream, the library would give it every later message for that address.
type quietStream struct {
	grpc.ClientStream
	closed, sendFailed atomic.Bool
}

func (q *quietStream) SendMsg(m any) error {
	err := q.ClientStream.SendMsg(m)
	if err != nil {
		q.sendFailed.Store(true)
	}
	return err
}

// CloseSend is the first thing that a writer does when it stops.
func (q *quietStream) CloseSend() error {
	q.closed.Store(true)
	return q.ClientStream.CloseSend()
}

func (q *quietStream) RecvMsg(m any) error {
	err := q.ClientStream.RecvMsg(m)
	switch {
	case err == nil:
		return nil
	case q.closed.Load() && !q.sendFailed.Load():
		return io.EOF
	case errors.Is(err, io.EOF):
		return io.ErrUnexpectedEOF
	}
	return err
}
