package peer

import (
	"context"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
)

const pathPrefix = "/kmst.peer/"

// Network is one node's end of the calls. Its handlers must all be set before it serves or makes any.
type Network struct {
	// Address is that of this node.
	Address  string
	connect  func(address string) (grpc.ClientConnInterface, error)
	handlers map[string]handler

	closing context.Context
	close   context.CancelFunc
	serving sync.RWMutex // is read-locked by each handler, so that Close can wait for them all
}

// handler serves one method.
type handler struct {
	newRequest func() proto.Message
	serve      func(ctx context.Context, request proto.Message, send func(proto.Message) error) error
}

// NewNetwork returns the network of the node at an address, which reaches the others through connect.
func NewNetwork(address string, connect func(address string) (grpc.ClientConnInterface, error)) *Network {
	n := &Network{Address: address, connect: connect, handlers: map[string]handler{}}
	n.closing, n.close = context.WithCancel(context.Background())
	return n
}

// Close cancels the calls that are being served, and waits until they have ended.
func (n *Network) Close() {
	n.close()
	n.serving.Lock()
}

// Handle serves a call from another node.
func (n *Network) Handle(stream grpc.ServerStream) error {
	path, _ := grpc.MethodFromServerStream(stream)
	h, known := n.handlers[strings.TrimPrefix(path, pathPrefix)]
	if !known {
		return status.Error(codes.Unimplemented, "not served")
	}
	out := startPulses(stream)
	defer out.stop()
	request := h.newRequest()
	if err := (&receiver{receive: stream.RecvMsg}).next(request); err != nil {
		return err
	}
	return coded(n.serve(stream.Context(), h, request, out.send))
}

func (n *Network) serve(ctx context.Context, h handler, request proto.Message, send func(proto.Message) error) (err error) {
	if !n.serving.TryRLock() {
		return model.Because(model.ErrUnavailable, "the node is stopping")
	}
	defer n.serving.RUnlock()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(n.closing, cancel)()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the node has a fault: %v\n%s", cause, debug.Stack())
		}
	}()
	return h.serve(ctx, request, send)
}

// callSelf serves the call on another goroutine, so that the caller can give it up as it can any other.
func (n *Network) callSelf(ctx context.Context, method string, request proto.Message, visit func(proto.Message) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	responses, ended := make(chan proto.Message), make(chan error, 1)
	go func() {
		ended <- n.serve(ctx, n.handlers[method], request, func(response proto.Message) error {
			select {
			case responses <- response:
				return nil
			case <-ctx.Done():
				return context.Cause(ctx)
			}
		})
	}()
	for {
		select {
		case response := <-responses:
			if err := visit(response); err != nil {
				return err
			}
		case err := <-ended:
			return decoded(n.Address, coded(err))
		case <-ctx.Done():
			return decoded(n.Address, context.Cause(ctx))
		}
	}
}

// Method is a kind of call. Pointers to both types are protocol buffers.
type Method[Request, Response any] struct{ name string }

func message[T any](m *T) proto.Message { return any(m).(proto.Message) }

// Serve sets the handler of a method that streams.
func (m Method[Request, Response]) Serve(n *Network, serve func(context.Context, *Request, func(*Response) error) error) {
	n.handlers[m.name] = handler{
		newRequest: func() proto.Message { return message(new(Request)) },
		serve: func(ctx context.Context, request proto.Message, send func(proto.Message) error) error {
			return serve(ctx, any(request).(*Request), func(response *Response) error { return send(message(response)) })
		},
	}
}

// Answer sets the handler of a method that has one response.
func (m Method[Request, Response]) Answer(n *Network, answer func(context.Context, *Request) (*Response, error)) {
	m.Serve(n, func(ctx context.Context, request *Request, send func(*Response) error) error {
		response, err := answer(ctx, request)
		if err != nil {
			return err
		}
		return send(response)
	})
}

// Stream calls the node at an address, and visits the responses. An error of visit is returned
// as it is. Any other wraps model.ErrLimit if the handler's did, and otherwise model.ErrUnavailable.
func (m Method[Request, Response]) Stream(ctx context.Context, n *Network, address string, request *Request, visit func(*Response) error) error {
	typed := func(response proto.Message) error { return visit(any(response).(*Response)) }
	if address == n.Address {
		return n.callSelf(ctx, m.name, message(request), typed)
	}
	conn, err := n.connect(address)
	if err != nil {
		return decoded(address, err)
	}
	c := remoteCall{address: address, newResponse: func() proto.Message { return message(new(Response)) }}
	return c.make(ctx, conn, pathPrefix+m.name, message(request), typed)
}

// Call is Stream for a method that has one response.
func (m Method[Request, Response]) Call(ctx context.Context, n *Network, address string, request *Request) (response *Response, err error) {
	err = m.Stream(ctx, n, address, request, func(r *Response) error {
		response = r
		return nil
	})
	return response, err
}
