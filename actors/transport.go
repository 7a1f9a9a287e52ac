package actors

import (
	"context"
	"crypto/tls"
	"math"
	"time"

	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/status"
)

func transportOptions(address string, server, client *tls.Config) ([]grpc.ServerOption, []grpc.DialOption) {
	listening, dialling := insecure.NewCredentials(), insecure.NewCredentials()
	if server != nil {
		listening, dialling = credentials.NewTLS(server), credentials.NewTLS(client)
	}
	const pingAfter, pingTimeout, window = 10 * time.Second, 5 * time.Second, 8 << 20
	return []grpc.ServerOption{
			grpc.Creds(listening),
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
				return handle(service, addressed{stream, address})
			}),
		}, []grpc.DialOption{
			grpc.WithTransportCredentials(dialling), grpc.WithNoProxy(),
			grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: pingAfter, Timeout: pingTimeout}),
		}
}

// addressed refuses messages to another address that leads here, such as one
// that the node had before a restart. The library would pass them on for ever.
type addressed struct {
	grpc.ServerStream
	address string
}

func (a addressed) RecvMsg(m any) error {
	if err := a.ServerStream.RecvMsg(m); err != nil {
		return err
	}
	for _, target := range m.(*remote.RemoteMessage).GetMessageBatch().GetTargets() {
		if target.Address != a.address {
			return status.Errorf(codes.InvalidArgument, "this is %s, not %s", a.address, target.Address)
		}
	}
	return nil
}
