package actors

import (
	"context"
	"crypto/tls"
	"math"
	"net"
	"time"

	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/status"

	"github.com/kinetic-mst/kmst/internal/engine/meter"
)

func transportOptions(address string, server, client *tls.Config) ([]grpc.ServerOption, []grpc.DialOption) {
	listening, dialling := insecure.NewCredentials(), insecure.NewCredentials()
	if server != nil {
		listening, dialling = credentials.NewTLS(server), credentials.NewTLS(client)
	}
	const pingAfter, pingTimeout, window = 10 * time.Second, 5 * time.Second, 8 << 20
	return []grpc.ServerOption{
			grpc.Creds(counted{listening}),
			// Beyond the limit a message would vanish. What is in flight is bounded by one round.
			grpc.MaxRecvMsgSize(math.MaxInt32),
			grpc.InitialWindowSize(window), grpc.InitialConnWindowSize(window),
			grpc.KeepaliveParams(keepalive.ServerParameters{Time: pingAfter, Timeout: pingTimeout}),
			grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: pingAfter / 2, PermitWithoutStream: true}),
			// The library panics on each of its unary calls, and on a message of an unknown type.
			grpc.UnaryInterceptor(func(context.Context, any, *grpc.UnaryServerInfo, grpc.UnaryHandler) (any, error) {
				return nil, status.Error(codes.Unimplemented, "not served")
			}),
			grpc.StreamInterceptor(func(service any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler) (err error) {
				defer func() {
					if cause := recover(); cause != nil {
						err = status.Errorf(codes.InvalidArgument, "bad message: %v", cause)
					}
				}()
				if service == nil { // It is one of the calls that HandleCalls serves.
					return handle(service, stream)
				}
				return handle(service, addressed{stream, address})
			}),
		}, []grpc.DialOption{
			grpc.WithTransportCredentials(counted{dialling}), grpc.WithNoProxy(),
			grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: pingAfter, Timeout: pingTimeout}),
		}
}

// counted meters connections from the handshake on. The library keeps its listener to itself.
type counted struct {
	credentials.TransportCredentials
}

func (c counted) ClientHandshake(ctx context.Context, authority string, conn net.Conn) (net.Conn, credentials.AuthInfo, error) {
	return c.TransportCredentials.ClientHandshake(ctx, authority, meter.ActorPort.Conn(conn))
}

func (c counted) ServerHandshake(conn net.Conn) (net.Conn, credentials.AuthInfo, error) {
	return c.TransportCredentials.ServerHandshake(meter.ActorPort.Conn(conn))
}

func (c counted) Clone() credentials.TransportCredentials {
	return counted{c.TransportCredentials.Clone()}
}

// addressed refuses messages to another address that leads here, such as one
// that the member had before a restart. The library would pass them on for ever.
type addressed struct {
	grpc.ServerStream
	address string
}

func (a addressed) RecvMsg(m any) error {
	if err := a.ServerStream.RecvMsg(m); err != nil {
		return err
	}
	batch := m.(*remote.RemoteMessage).GetMessageBatch()
	for _, target := range batch.GetTargets() {
		if target.Address != a.address {
			return status.Errorf(codes.InvalidArgument, "this is %s, not %s", a.address, target.Address)
		}
	}
	meter.ActorMessages.Add(int64(len(batch.GetEnvelopes())))
	return nil
}
