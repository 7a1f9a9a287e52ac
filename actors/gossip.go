package actors

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/hashicorp/memberlist"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/engine/dial"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// memberlist does not find its way back after a partition, so absent members are
	// called on this often, and this many at a time.
	rejoinEvery, rejoinAtOnce = time.Second, 8
	// So many dead members are remembered.
	mostDead = 256
)

// Peer is a member as gossip knows it. Its Member is not changed later.
type Peer struct {
	*messages.Member
	// Gossip is where it gossips.
	Gossip netip.AddrPort
	Alive  bool
	// Since is when it was found alive, or dead.
	Since time.Time
}

// GossipConfig configures a Gossip.
type GossipConfig struct {
	Bind, Advertised netip.AddrPort
	// Seeds are the gossip addresses, HOST:PORT, of members to join. A host may have many addresses.
	Seeds []string
	// Key encrypts and authenticates all traffic, unless it is nil.
	Key []byte
	// Died is told of each member that dies or leaves. It must not block, nor call the Gossip.
	Died func(Peer)
	Log  *slog.Logger
}

// Gossip says which members are alive, and what each says of itself. It is safe for
// concurrent use. A Member that it has handed out is replaced, never changed.
type Gossip struct {
	config GossipConfig
	list   *memberlist.Memberlist
	stop   context.CancelFunc

	telling sync.Mutex // keeps the changes of self in order

	mu      sync.Mutex
	self    *messages.Member
	peers   map[string]Peer // by id, this member included
	refused map[string]bool // ids of other deployments' members
	calling map[string]bool // the addresses to which a call is under way
}

// StartGossip starts to tell of this member, and to look for others.
func StartGossip(config GossipConfig, self *messages.Member) (*Gossip, error) {
	g := &Gossip{config: config, self: self, peers: map[string]Peer{}, refused: map[string]bool{}, calling: map[string]bool{}}
	c := memberlist.DefaultLANConfig()
	// Each start has its own name, so that a member may come back at another address.
	c.Name = fmt.Sprintf("%s.%d", self.Id, self.Boot)
	c.BindAddr = config.Bind.Addr().String()
	c.BindPort = int(config.Bind.Port())
	c.AdvertiseAddr = config.Advertised.Addr().String()
	c.AdvertisePort = int(config.Advertised.Port())
	c.SecretKey = config.Key
	c.Logger = slog.NewLogLogger(config.Log.With("part", "gossip").Handler(), slog.LevelDebug)
	c.ProbeInterval, c.ProbeTimeout, c.GossipInterval = 500*time.Millisecond, 250*time.Millisecond, 100*time.Millisecond
	c.SuspicionMult, c.SuspicionMaxTimeoutMult = 5, 2
	c.TCPTimeout, c.PushPullInterval = 3*time.Second, 5*time.Second
	c.Delegate, c.Events, c.Alive = delegate{g}, delegate{g}, delegate{g}
	sockets, err := memberlist.NewNetTransport(&memberlist.NetTransportConfig{BindAddrs: []string{c.BindAddr}, BindPort: c.BindPort, Logger: c.Logger})
	if err == nil {
		c.Transport = gossipTransport{sockets, dial.From(config.Bind.Addr())}
		g.list, err = memberlist.Create(c)
	}
	if err != nil {
		return nil, fmt.Errorf("gossip at %v: %w", config.Bind, err)
	}
	ctx, stop := context.WithCancel(context.Background())
	g.stop = stop
	go g.rejoin(ctx)
	return g, nil
}

type gossipTransport struct {
	*memberlist.NetTransport
	from dial.From
}

func (t gossipTransport) DialAddressTimeout(to memberlist.Address, timeout time.Duration) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	return t.from.Dial(ctx, to.Addr)
}

// Peers lists the known members by id, this one included.
func (g *Gossip) Peers() []Peer {
	g.mu.Lock()
	defer g.mu.Unlock()
	return slices.SortedFunc(maps.Values(g.peers), func(a, b Peer) int { return cmp.Compare(a.Id, b.Id) })
}

// Peer returns the member with an id, if it is known.
func (g *Gossip) Peer(id string) (Peer, bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	p, ok := g.peers[id]
	return p, ok
}

// Tell changes what this member says of itself.
func (g *Gossip) Tell(change func(*messages.Member)) {
	g.telling.Lock()
	defer g.telling.Unlock()
	g.mu.Lock()
	old, self := g.self, proto.CloneOf(g.self)
	change(self)
	p := g.peers[self.Id]
	g.self = self
	p.Member = self
	g.peers[self.Id] = p
	// Until this member had a deployment, it let everyone in.
	for _, p := range g.peers {
		if g.isForeign(p.Member) {
			g.keepOut(p.Member)
		}
	}
	g.mu.Unlock()
	if !proto.Equal(old, self) {
		_ = g.list.UpdateNode(time.Nanosecond) // The update is queued, and need not be waited for.
	}
}

// isForeign reports whether a member belongs to another deployment. The caller holds mu.
func (g *Gossip) isForeign(m *messages.Member) bool {
	return m.Deployment != "" && g.self.Deployment != "" && m.Deployment != g.self.Deployment
}

// keepOut forgets a foreign member, and logs it the first time. The caller holds mu.
func (g *Gossip) keepOut(m *messages.Member) {
	delete(g.peers, m.Id)
	if !g.refused[m.Id] && len(g.refused) < mostDead {
		g.refused[m.Id] = true
		g.config.Log.Error("ignoring a node of another deployment; to join this one it needs an empty data directory and --join", "address", m.Address)
	}
}

// Close tells the others that this member is leaving.
func (g *Gossip) Close() {
	g.stop()
	_ = g.list.Leave(time.Second) // If this fails, the others find out by probing.
	_ = g.list.Shutdown()
}

// rejoin keeps calling the seeds and the dead members, until ctx ends.
func (g *Gossip) rejoin(ctx context.Context) {
	for tick, round := time.Tick(rejoinEvery/4), 0; ; round++ {
		// The first calls are closer together, since members are often started at once.
		if round < 20 || round%4 == 0 {
			absent := slices.Clone(g.config.Seeds)
			for _, p := range g.Peers() {
				if !p.Alive {
					absent = append(absent, p.Gossip.String())
				}
			}
			rand.Shuffle(len(absent), func(i, j int) { absent[i], absent[j] = absent[j], absent[i] })
			for _, address := range absent[:min(len(absent), rejoinAtOnce)] {
				go g.call(ctx, address)
			}
		}
		select {
		case <-tick:
		case <-ctx.Done():
			return
		}
	}
}

// call joins whoever is at an address, unless they are known to be alive or are being called.
func (g *Gossip) call(ctx context.Context, address string) {
	g.mu.Lock()
	busy := g.calling[address]
	g.calling[address] = true
	g.mu.Unlock()
	if busy {
		return
	}
	defer func() {
		g.mu.Lock()
		defer g.mu.Unlock()
		delete(g.calling, address)
	}()
	host, digits, _ := net.SplitHostPort(address)
	port, _ := strconv.ParseUint(digits, 10, 16)
	ips, err := net.DefaultResolver.LookupNetIP(ctx, "ip", host)
	for _, ip := range ips {
		at := netip.AddrPortFrom(ip.Unmap(), uint16(port))
		if ctx.Err() == nil && !slices.ContainsFunc(g.Peers(), func(p Peer) bool { return p.Alive && p.Gossip == at }) {
			_, failed := g.list.Join([]string{at.String()})
			err = errors.Join(err, failed)
		}
	}
	if err != nil {
		g.config.Log.Debug("cannot join", "address", address, "error", err)
	}
}
