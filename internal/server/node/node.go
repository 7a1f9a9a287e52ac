// Package node is a process of a deployment. Every node gossips, runs coordinators, hosts clusters
// and takes calls. Voters also keep the log and the store. The others pass calls on to the leader.
// That gives each graph an owner, sends it the graph's calls in groups, and commits what comes back.
// The jobs of a series or a track store nothing, so each node solves those without the leader.
package node

import (
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/engine/dial"
	"github.com/kinetic-mst/kmst/internal/engine/meter"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/internal/server/owner"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/replica"
	"github.com/kinetic-mst/kmst/internal/server/solver"
	"github.com/kinetic-mst/kmst/internal/server/statuspage"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// protocol rises with any change in the actors' messages, or in the calls between nodes, that another version would misread.
	protocol  = 6
	pollEvery = 20 * time.Millisecond
)

// node is one process of a deployment: a replica of the store, a runtime for clusters, and
// gossip. In this package a node is always such a process, never a node of a tree.
type node struct {
	config    Config
	addresses addresses
	log       *slog.Logger
	// These are nil without a secret.
	credential                        *trust.Credential
	apiServer, peerServer, peerClient *tls.Config

	replica    *replica.Replica
	runtime    *actors.Runtime
	network    *peer.Network
	owner      *owner.Owner
	solvers    *solver.Pool
	gossip     atomic.Pointer[actors.Gossip] // Raft may ask for it before it has started
	leadership atomic.Pointer[leadership]    // nil unless this node leads and is ready to serve
	metrics    *metrics
	outbox     outbox
}

// Run serves until the context ends, and then drains. An error that wraps
// model.ErrInvalid is about the configuration.
func Run(ctx context.Context, c Config) error {
	n := &node{config: c, log: c.Log}
	seeds, err := n.configure(ctx)
	if err != nil {
		return err
	}
	n.replica, err = replica.Open(replica.Config{
		Dir: c.Data, DiskReserve: c.DiskReserve, SnapshotAfter: c.SnapshotAfter, Log: n.log,
	})
	if err != nil {
		return err
	}
	defer n.replica.Close()
	clients, err := n.listen(clientPort, "clients")
	if err != nil {
		return err
	}
	defer clients.Close()
	n.runtime, err = actors.Listen(actorPort.after(n.addresses.bind), actorPort.after(n.addresses.advertised), n.peerServer, n.peerClient)
	if err != nil {
		return err
	}
	n.startOwner()
	defer n.stopOwner()
	n.solvers = solver.NewPool(solver.Processors(), n.config.Memory)
	defer n.solvers.Close()
	if err := n.startRaft(); err != nil {
		return err
	}
	if err := n.startGossip(seeds); err != nil {
		return err
	}
	defer n.gossip.Load().Close()
	return n.serve(ctx, clients)
}

func (n *node) configure(ctx context.Context) (seeds []string, err error) {
	c := &n.config
	if err := c.check(); err != nil {
		return nil, err
	}
	c.Memory = cmp.Or(c.Memory, machineMemory())
	collectWithin(c.Memory)
	n.outbox.most = answerLimits(c.Memory).Most
	n.addresses, err = c.addresses(ctx)
	if err != nil {
		return nil, err
	}
	if c.Secret != nil {
		identity, err := c.Secret.Identity(n.addresses.hosts)
		if err != nil {
			return nil, err
		}
		n.apiServer, n.peerServer, n.peerClient = identity.APIServer(), identity.PeerServer(), identity.PeerClient()
		n.credential, err = c.Secret.Credential()
		if err != nil {
			return nil, err
		}
	}
	return c.seeds(n.addresses)
}

func (n *node) listen(p port, purpose string) (net.Listener, error) {
	listener, err := net.Listen("tcp", p.after(n.addresses.bind).String())
	if err != nil {
		return nil, fmt.Errorf("the port for %s: %w (a node takes four ports in a row)", purpose, err)
	}
	return listener, nil
}

// startOwner serves the calls of other nodes.
func (n *node) startOwner() {
	n.runtime.HostLost = func(graph, address, cause string) {
		n.log.Warn("a host of clusters is lost", "graph", cmp.Or(n.replica.Store.Graph(graph).GetName(), graph), "actors", address, "cause", cause)
	}
	n.network = peer.NewNetwork(actorPort.after(n.addresses.advertised).String(), n.runtime.Connect)
	n.owner = owner.New(n.network, n.replica.Store, n.runtime.Start, n.log)
	n.runtime.HandleCalls(n.network.Handle)
}

// stopOwner also stops the runtime. It returns once nothing that they served is using the store.
func (n *node) stopOwner() {
	n.owner.Close()
	n.runtime.Close()
	n.network.Close()
}

func (n *node) startRaft() error {
	listener, err := n.listen(raftPort, "Raft")
	if err != nil {
		return err
	}
	locate := func(id string) (netip.AddrPort, bool) {
		if gossip := n.gossip.Load(); gossip != nil {
			peer, known := gossip.Peer(id)
			return raftPort.of(peer), known
		}
		return netip.AddrPort{}, false
	}
	return n.replica.Start(replica.Network{
		Listener: listener, Address: n.addresses.public, From: dial.From(n.addresses.bind.Addr()), Locate: locate, Server: n.peerServer, Client: n.peerClient,
	})
}

// startGossip also calls on the voters that this node remembers.
func (n *node) startGossip(seeds []string) error {
	for _, s := range n.replica.Servers() {
		if seed, err := gossipAddress(s.Address); err == nil && s.ID != n.replica.ID {
			seeds = append(seeds, seed)
		}
	}
	config := actors.GossipConfig{
		Bind: gossipPort.after(n.addresses.bind), Advertised: gossipPort.after(n.addresses.advertised), Seeds: seeds, Log: n.log,
		Died: func(p actors.Peer) { go n.runtime.Forget(actorPort.of(p).String()) },
	}
	if n.config.Secret != nil {
		config.Key = n.config.Secret.GossipKey()
	}
	gossip, err := actors.StartGossip(config, &messages.Member{
		Id: n.replica.ID, Boot: n.replica.Boot, Protocol: protocol, Address: n.addresses.public,
		Deployment: n.replica.Deployment(), Expect: uint32(n.config.Expect), MemoryBudget: uint64(n.config.Memory), DataFormat: replica.FormatVersion,
		Processors: uint32(n.solvers.Size()),
	})
	n.gossip.Store(gossip)
	return err
}

func (n *node) serve(ctx context.Context, clients net.Listener) error {
	n.metrics = newMetrics(n)
	running, stop := context.WithCancel(context.Background())
	var duties sync.WaitGroup
	failure := make(chan error, 2)
	duties.Go(func() { failure <- n.keepAddress(running) })
	duties.Go(func() { failure <- n.belong(running) })
	duties.Go(func() { n.lead(running) })
	duties.Go(func() { n.report(running) })
	front := n.openFront(meter.ClientPort.Listener(clients))
	defer func() {
		stop()
		duties.Wait()
		front.close()
		n.log.Info("stopped")
	}()
	n.log.Info("listening", "address", n.addresses.public, "data", n.config.Data, "tls", n.credential != nil, "memory", n.config.Memory,
		"status_page", statuspage.URL(n.addresses.public, n.credential != nil))

	select {
	case err := <-failure:
		return err
	case err := <-n.replica.Failure():
		return err
	case <-ctx.Done():
		front.drain()
		return nil
	}
}
