package peer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
)

// A node that serves a call sends a pulse this often, and one that is silent for this long is given up.
const pulseEvery, patience = 500 * time.Millisecond, 5 * time.Second

var errSilent = fmt.Errorf("it was silent for %v", patience)

// pulsingStream sends a handler's responses, and pulses between them until it is stopped.
type pulsingStream struct {
	stream grpc.ServerStream
	mu     sync.Mutex
	timer  *time.Timer // nil once it is stopped
}

func startPulses(stream grpc.ServerStream) *pulsingStream {
	p := &pulsingStream{stream: stream}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = time.AfterFunc(pulseEvery, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.timer != nil && p.stream.SendMsg(new(frame)) == nil {
			p.timer.Reset(pulseEvery)
		}
	})
	return p
}

func (p *pulsingStream) send(response proto.Message) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return sendMessage(response, p.stream.SendMsg)
}

func (p *pulsingStream) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer.Stop()
	p.timer = nil
}

// remoteCall is a call to another node.
type remoteCall struct {
	address     string
	newResponse func() proto.Message
}

// make counts only the time spent in waiting for the other node, so a slow visit is not taken for its silence.
func (c remoteCall) make(ctx context.Context, conn grpc.ClientConnInterface, path string, request proto.Message, visit func(proto.Message) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	alarm := time.AfterFunc(patience, func() { cancel(errSilent) })
	defer alarm.Stop()
	stream, err := conn.NewStream(ctx, &grpc.StreamDesc{ClientStreams: true, ServerStreams: true}, path, grpc.CallContentSubtype(frameCodec{}.Name()))
	if err == nil {
		err = sendMessage(request, func(frame any) error {
			alarm.Reset(patience)
			return stream.SendMsg(frame)
		})
	}
	if errors.Is(err, io.EOF) { // The other node has ended the call, and receiving gives its reason.
		err = nil
	}
	responses := receiver{receive: func(frame any) error {
		alarm.Reset(patience)
		defer alarm.Stop()
		return stream.RecvMsg(frame)
	}}
	for err == nil {
		response := c.newResponse()
		err = responses.next(response)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			if err := visit(response); err != nil {
				return err
			}
		}
	}
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return decoded(c.address, err)
}

// limitCode carries model.ErrLimit. The library itself never gives this code, as it does the more obvious one.
const limitCode = codes.OutOfRange

func coded(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, model.ErrLimit):
		return status.Error(limitCode, err.Error())
	}
	return status.Error(codes.Unavailable, err.Error())
}

func decoded(address string, err error) error {
	if err == nil {
		return nil
	}
	s := status.Convert(err)
	if s.Code() == limitCode {
		return model.Because(model.ErrLimit, s.Message())
	}
	return model.Because(model.ErrUnavailable, fmt.Sprintf("the node whose actors are at %s: %s", address, s.Message()))
}
