package actors

import (
	"context"
	"errors"
	"io"
	"net"
	"net/netip"
	"sync/atomic"
	"testing"

	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"

	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/messages"
)

// The library takes any other end of a stream for the loss of whichever connection to that address is the latest.
func TestAStreamThatItsOwnSideClosesEndsQuietly(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	server := grpc.NewServer(grpc.UnknownServiceHandler(func(_ any, stream grpc.ServerStream) error {
		<-stream.Context().Done()
		return status.Error(codes.Unavailable, "the server has stopped")
	}))
	go func() { _ = server.Serve(listener) }() // Serve returns only when the server is stopped.
	defer server.Stop()
	open := func() (*grpc.ClientConn, remote.Remoting_ReceiveClient) {
		conn, err := grpc.NewClient("passthrough:///"+listener.Addr().String(),
			grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy(), grpc.WithStreamInterceptor(openQuietly))
		check(t, err)
		t.Cleanup(func() { conn.Close() })
		stream, err := remote.NewRemotingClient(conn).Receive(t.Context())
		check(t, err)
		return conn, stream
	}
	conn, closed := open()
	_, broken := open()
	check(t, closed.CloseSend())
	conn.Close()
	if _, err := closed.Recv(); !errors.Is(err, io.EOF) {
		t.Errorf("a stream that was closed here ends with %v", err)
	}
	server.Stop()
	if _, err := broken.Recv(); err == nil || errors.Is(err, io.EOF) {
		t.Errorf("a stream whose peer has gone ends with %v", err)
	}
}

// spoiledStream calls spoil in place of sending the first batch of all the streams that share done.
type spoiledStream struct {
	grpc.ClientStream
	spoil func(grpc.ClientStream) error
	done  *atomic.Bool
}

func (s spoiledStream) SendMsg(m any) error {
	if m.(*remote.RemoteMessage).GetMessageBatch() != nil && !s.done.Swap(true) {
		return s.spoil(s.ClientStream)
	}
	return s.ClientStream.SendMsg(m)
}

// reachesPeerAfter spoils one stream of the library's own writer, and waits for a later message to arrive.
func reachesPeerAfter(t *testing.T, spoil func(grpc.ClientStream) error) {
	t.Helper()
	secret := trust.NewSecret()
	p := startPeer(t, secret)
	var done atomic.Bool
	openSpoiled := func(
		ctx context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string, open grpc.Streamer, options ...grpc.CallOption,
	) (grpc.ClientStream, error) {
		stream, err := open(ctx, desc, conn, method, options...)
		return spoiledStream{stream, spoil, &done}, err
	}
	id, err := secret.Identity(nil)
	check(t, err)
	anyPort := netip.MustParseAddrPort("127.0.0.1:0") // Nothing is sent back.
	config, _ := configure(anyPort, anyPort, id.PeerServer(), id.PeerClient())
	config.DialOptions = append(config.DialOptions, grpc.WithChainStreamInterceptor(openSpoiled))
	system := newSystem()
	transport := remote.NewRemote(system, config)
	transport.Start()
	defer transport.Shutdown(false)

	eventually(t, "the peer has a host", func() bool {
		system.Root.Send(stationAt(p.address), &messages.Open{Epoch: 1, Graph: "g"})
		return p.hosts(t) > 0
	})
	if !done.Load() {
		t.Error("no stream was spoiled")
	}
}

// A write can fail before the reading side has learnt that the connection is broken.
func TestAMemberIsDialledAgainAfterASendFails(t *testing.T) {
	if alone(t) {
		reachesPeerAfter(t, func(grpc.ClientStream) error { return io.EOF })
	}
}

func TestAMemberIsDialledAgainAfterItEndsTheStream(t *testing.T) {
	if alone(t) {
		reachesPeerAfter(t, grpc.ClientStream.CloseSend) // The peer answers that with an orderly end.
	}
}
