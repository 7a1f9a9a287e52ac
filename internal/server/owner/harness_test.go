package owner

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
	"github.com/kinetic-mst/kmst/messages"
)

// These are the addresses of a deployment's nodes. The worker's store stays empty.
const leader, voter, worker = "leader", "voter", "worker"

var (
	allNodes  = []string{leader, voter, worker}
	allVoters = []string{voter, leader}

	errPlanted = errors.New("a planted failure")
)

// deployment is some owners that call each other in memory. The test plays the leader and the log.
type deployment struct {
	owners map[string]*Owner
	conns  map[string]*grpc.ClientConn
	term   uint64
	index  uint64 // that of the last entry of the log
	epoch  uint64
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newDeployment lets each fault replace some of a node's handlers, before any are called.
func newDeployment(t testing.TB, faults ...func(*Owner)) *deployment {
	t.Helper()
	d := &deployment{owners: map[string]*Owner{}, conns: map[string]*grpc.ClientConn{}, term: 1}
	for _, address := range allNodes {
		d.addNode(t, address, faults)
	}
	for _, address := range allNodes {
		_, err := peer.List.Call(t.Context(), d.network(), address, d.sender())
		check(t, err)
	}
	return d
}

func (d *deployment) addNode(t testing.TB, address string, faults []func(*Owner)) {
	t.Helper()
	log := slog.New(slog.DiscardHandler)
	s, err := store.Open(t.TempDir(), log)
	check(t, err)
	network := peer.NewNetwork(address, func(other string) (grpc.ClientConnInterface, error) { return d.conns[other], nil })
	o := New(network, s, func(*messages.Settings, string, uint64, []string) (*actors.Engine, error) { return nil, errPlanted }, log)
	for _, fault := range faults {
		fault(o)
	}
	listener := bufconn.Listen(1 << 20)
	server := grpc.NewServer(grpc.UnknownServiceHandler(func(_ any, stream grpc.ServerStream) error { return network.Handle(stream) }))
	go func() { _ = server.Serve(listener) }() // It ends when the server is stopped.
	conn, err := grpc.NewClient("passthrough:///"+address,
		grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(1<<30)),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) }))
	check(t, err)
	d.owners[address], d.conns[address] = o, conn
	t.Cleanup(func() {
		o.Close()
		server.Stop()
		network.Close()
		check(t, errors.Join(conn.Close(), s.Close())) // The store does not close if a reading has leaked.
	})
}

func (d *deployment) network() *peer.Network { return d.owners[leader].network }
func (d *deployment) store() *store.Store    { return d.owners[leader].store }
func (d *deployment) sender() *peer.Leader   { return &peer.Leader{Term: d.term, Address: leader} }

// log applies a command to the stores of some voters.
func (d *deployment) log(t testing.TB, command *store.Command, voters ...string) {
	t.Helper()
	encoded, err := proto.Marshal(command)
	check(t, err)
	d.index++
	for _, address := range voters {
		entry := new(store.Command)
		check(t, proto.Unmarshal(encoded, entry))
		check(t, errors.Join(d.owners[address].store.Apply(d.index, entry)))
	}
}

// load stores a new graph, and returns its id. A graph that is watched has that for a name too.
func (d *deployment) load(t testing.TB, edges []model.Edge, settings *wire.Settings, watched bool) string {
	t.Helper()
	part := &wire.LoadRequest{Id: fmt.Sprint("graph-", d.index), Last: true, Settings: settings}
	if watched {
		part.Graph = part.Id
	}
	numbers := map[string]uint32{}
	number := func(name string) uint32 {
		if _, known := numbers[name]; !known {
			numbers[name] = uint32(len(numbers))
			part.Vertices = append(part.Vertices, name)
		}
		return numbers[name]
	}
	for _, e := range edges {
		part.U = append(part.U, number(e.U))
		part.V = append(part.V, number(e.V))
		part.W = append(part.W, e.W)
		part.Slope = append(part.Slope, e.Slope)
		part.Key = append(part.Key, e.Key)
	}
	d.log(t, &store.Command{Kind: &store.Command_Load{Load: part}}, allVoters...)
	for _, address := range allVoters {
		s := d.owners[address].store
		check(t, s.AwaitIndex(t.Context(), s.Graph(part.Id)))
	}
	return part.Id
}
