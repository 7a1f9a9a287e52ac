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
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
)

// A node that serves a call sends a pulse this often, and one that is silent for this long is given up.
const pulseEvery, patience = 500 * time.Millisecond, 5 * time.Second

var errSilent = fmt.Errorf("it was silent for %v", patience)

// frame is a message, or with none a pulse. On the wire a pulse is empty, and a message follows one byte.
type frame struct{ message proto.Message }

type frameCodec struct{}

func init() { encoding.RegisterCodec(frameCodec{}) }

func (frameCodec) Name() string { return "kmst-frame" }

func (frameCodec) Marshal(value any) ([]byte, error) {
	f := value.(*frame)
	if f.message == nil {
		return nil, nil
	}
	return proto.MarshalOptions{}.MarshalAppend([]byte{1}, f.message)
}

func (frameCodec) Unmarshal(data []byte, value any) error {
	f := value.(*frame)
	if len(data) == 0 {
		f.message = nil
		return nil
	}
	return proto.Unmarshal(data[1:], f.message)
}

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
	return p.stream.SendMsg(&frame{response})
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
	stream, err := conn.NewStream(ctx, &grpc.StreamDesc{ServerStreams: true}, path, grpc.CallContentSubtype(frameCodec{}.Name()))
	if err == nil {
		err = stream.SendMsg(&frame{request})
	}
	for err == nil {
		f := frame{c.newResponse()}
		alarm.Reset(patience)
		err = stream.RecvMsg(&f)
		alarm.Stop()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && f.message != nil {
			if err := visit(f.message); err != nil {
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
