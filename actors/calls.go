package actors

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// calls lets members call each other at their actors' port, under the same authentication. That suits
// what an actor's message does not: a long stream, which needs flow control, and can be cancelled.
type calls struct {
	handler atomic.Pointer[func(grpc.ServerStream) error]
	options []grpc.DialOption

	mu    sync.Mutex
	conns map[string]*grpc.ClientConn // by address; nil once the runtime is closed
}

// HandleCalls serves every call to this member that is not the actors' own.
func (rt *Runtime) HandleCalls(handle func(grpc.ServerStream) error) { rt.calls.handler.Store(&handle) }

func (c *calls) serve(_ any, stream grpc.ServerStream) error {
	handle := c.handler.Load()
	if handle == nil {
		return status.Error(codes.Unavailable, "the node is starting")
	}
	return (*handle)(stream)
}

// Connect returns the connection for calls to the member at an address. Forget and Close end its calls.
func (rt *Runtime) Connect(address string) (grpc.ClientConnInterface, error) {
	c := &rt.calls
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.conns == nil {
		return nil, status.Error(codes.Unavailable, "the node is stopping")
	}
	if conn := c.conns[address]; conn != nil {
		return conn, nil
	}
	// A call fails at once while the library waits to connect again, so it must not wait for long.
	retry := backoff.Config{BaseDelay: 50 * time.Millisecond, Multiplier: 2, MaxDelay: 400 * time.Millisecond}
	const window = 2 << 20
	conn, err := grpc.NewClient("passthrough:///"+address, slices.Concat(c.options, []grpc.DialOption{
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: retry, MinConnectTimeout: 5 * time.Second}),
		grpc.WithInitialWindowSize(window), grpc.WithInitialConnWindowSize(4 * window),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
	})...)
	if err != nil {
		return nil, err
	}
	c.conns[address] = conn
	return conn, nil
}

// hangUp ends the calls to one member. A later call connects again.
func (c *calls) hangUp(address string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if conn := c.conns[address]; conn != nil {
		_ = conn.Close() // This fails only if it is closed already.
		delete(c.conns, address)
	}
}

// close ends all calls, and refuses later ones, whose connections nobody would close.
func (c *calls) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, conn := range c.conns {
		_ = conn.Close()
	}
	c.conns = nil
}
