package actors

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/netip"
	"strings"
	"testing"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/messages"
)

func asNode(t *testing.T, secret *trust.Secret) *tls.Config {
	t.Helper()
	id, err := secret.Identity(nil)
	check(t, err)
	return id.PeerClient()
}

// dial speaks the library's protocol without a runtime, in plain text if config is nil.
func (p *peer) dial(t *testing.T, config *tls.Config) remote.RemotingClient {
	t.Helper()
	security := insecure.NewCredentials()
	if config != nil {
		security = credentials.NewTLS(config)
	}
	conn, err := grpc.NewClient("passthrough:///"+p.address, grpc.WithTransportCredentials(security), grpc.WithNoProxy())
	check(t, err)
	t.Cleanup(func() { conn.Close() })
	return remote.NewRemotingClient(conn)
}

// opener is a batch that starts one more host at a station.
func opener(address string, epoch uint64, graph string) *remote.MessageBatch {
	open := &messages.Open{Epoch: epoch, Graph: graph}
	data, _ := proto.Marshal(open)
	return &remote.MessageBatch{
		TypeNames: []string{string(proto.MessageName(open))}, Targets: []*actor.PID{stationAt(address)},
		Envelopes: []*remote.MessageEnvelope{{MessageData: data}},
	}
}

// deliver returns once the peer has handed the batch on, or refused it.
func deliver(ctx context.Context, client remote.RemotingClient, batch *remote.MessageBatch) error {
	stream, err := client.Receive(ctx)
	if err != nil {
		return err
	}
	// Only Recv tells why these fail.
	_ = stream.Send(&remote.RemoteMessage{MessageType: &remote.RemoteMessage_MessageBatch{MessageBatch: batch}})
	_ = stream.CloseSend()
	if _, err := stream.Recv(); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// opensFirstHost shows that the peer works, and that nothing before has reached its station.
func (p *peer) opensFirstHost(t *testing.T, client remote.RemotingClient, graph string) {
	t.Helper()
	check(t, deliver(t.Context(), client, opener(p.address, 100, graph)))
	eventually(t, "the peer has a host", func() bool { return p.hosts(t) > 0 })
	if n := p.hosts(t); n != 1 {
		t.Fatalf("the peer has %d hosts", n)
	}
}

func TestMessageBeyondFourMiBArrives(t *testing.T) {
	t.Parallel()
	secret := trust.NewSecret()
	p := startPeer(t, secret)
	p.opensFirstHost(t, p.dial(t, asNode(t, secret)), strings.Repeat("g", 9<<20))
}

func TestBadCallsDoNoHarm(t *testing.T) {
	t.Parallel()
	secret := trust.NewSecret()
	p := startPeer(t, secret)
	client := p.dial(t, asNode(t, secret))
	if _, err := client.ListProcesses(t.Context(), new(remote.ListProcessesRequest)); status.Code(err) != codes.Unimplemented {
		t.Errorf("ListProcesses: %v", err)
	}
	for name, spoil := range map[string]func(*remote.MessageBatch){
		"unknown type": func(b *remote.MessageBatch) { b.TypeNames[0] = "kmst.engine.OfALaterRelease" },
		"no target":    func(b *remote.MessageBatch) { b.Targets = nil },
		"another spelling of the address": func(b *remote.MessageBatch) {
			b.Targets[0].Address = strings.Replace(p.address, "127.0.0.1", "[::ffff:127.0.0.1]", 1)
		},
	} {
		batch := opener(p.address, 1, name)
		spoil(batch)
		if err := deliver(t.Context(), client, batch); status.Code(err) != codes.InvalidArgument {
			t.Errorf("%s: %v", name, err)
		}
	}
	p.opensFirstHost(t, client, "g")
}

func TestOnlyNodesDeliver(t *testing.T) {
	t.Parallel()
	secret := trust.NewSecret()
	p := startPeer(t, secret)
	credential, err := secret.Credential()
	check(t, err)
	// It accepts the peer, so that the refusal is the peer's.
	foreign := credential.TLS()
	foreign.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
		return &asNode(t, trust.NewSecret()).Certificates[0], nil
	}
	for name, config := range map[string]*tls.Config{"plain text": nil, "no certificate": credential.TLS(), "another secret": foreign} {
		if err := deliver(t.Context(), p.dial(t, config), opener(p.address, 1, name)); status.Code(err) != codes.Unavailable {
			t.Errorf("%s: %v", name, err)
		}
	}
	p.opensFirstHost(t, p.dial(t, asNode(t, secret)), "g")
}

func TestBusyPortIsAnError(t *testing.T) {
	if !alone(t) {
		return
	}
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	defer taken.Close()
	at := netip.MustParseAddrPort(taken.Addr().String())
	_, err = Listen(at, at, nil, nil)
	fails(t, err, "actors at "+at.String())
}

// spread returns an engine with clusters on two peers, which has played a script while they moved between them.
func spread(t *testing.T) (*Runtime, *Engine, *graph.Graph, [2]*peer) {
	t.Helper()
	secret := trust.NewSecret()
	peers := [2]*peer{startPeer(t, secret), startPeer(t, secret)}
	addresses := []string{peers[0].address, peers[1].address}
	rt, err := listen(secret)
	check(t, err)
	t.Cleanup(rt.Close)
	s := newScript(t, 1, 60)
	e, err := rt.Start(s.settings(), "g", 1, addresses[:1])
	check(t, err)
	t.Cleanup(e.Stop)
	shared := func() bool {
		shares, _, err := e.Balance(addresses)
		check(t, err)
		return len(shares) == 2
	}
	g, err := s.playWith(t, e, func(*graph.Graph) error {
		eventually(t, "both peers have clusters", shared)
		return nil
	})
	check(t, err)
	return rt, e, g, peers
}

// failure returns the error that an engine must come to.
func failure(t *testing.T, e *Engine, addresses ...string) (err error) {
	t.Helper()
	eventually(t, "the engine fails", func() bool {
		_, _, err = e.Balance(addresses)
		return err != nil
	})
	return err
}

// The causes show that the engine did not have to wait for its pings to go unanswered.
func TestKilledPeersCostTheirClustersAndThenTheEngine(t *testing.T) {
	if !alone(t) {
		return
	}
	rt, e, g, peers := spread(t)
	check(t, peers[1].Kill())
	eventually(t, "the lost clusters are rebuilt", func() bool {
		check(t, g.Mend())
		return g.LatestStats().MendedClusters > 0
	})

	s := newScript(t, 2, 24)
	next, err := rt.Start(s.settings(), "other", 2, []string{peers[1].address, peers[0].address})
	check(t, err)
	check(t, s.play(t, next))
	next.Stop()
	eventually(t, "the survivor has only the first engine's host", func() bool { return peers[0].hosts(t) == 1 })

	check(t, peers[0].Kill())
	err = failure(t, e, peers[0].address)
	for _, p := range peers {
		fails(t, err, p.address+" failed: the connection was lost")
	}
}
