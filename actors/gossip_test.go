package actors

import (
	"log/slog"
	"math"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/memberlist"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/messages"
)

// gossiper is a node that gossips until the end of the test, unless it ends sooner.
type gossiper struct {
	*Gossip
	ended sync.Once
	died  chan Peer
}

// Each test has its own key, which also keeps it from whoever gets a port that it has freed.
func newKey() []byte { return trust.NewSecret().GossipKey() }

func gossipAt(t *testing.T, at netip.AddrPort, key []byte, self *messages.Member, seeds ...*gossiper) (*gossiper, error) {
	g := &gossiper{died: make(chan Peer, 64)}
	config := GossipConfig{Bind: at, Advertised: at, Key: key, Died: func(p Peer) { g.died <- p }, Log: slog.New(slog.DiscardHandler)}
	for _, seed := range seeds {
		config.Seeds = append(config.Seeds, seed.config.Advertised.String())
	}
	var err error
	g.Gossip, err = StartGossip(config, self)
	if err == nil {
		t.Cleanup(g.kill)
	}
	return g, err
}

func gossip(t *testing.T, key []byte, self *messages.Member, seeds ...*gossiper) *gossiper {
	t.Helper()
	g, err := onFreePort(func(at netip.AddrPort) (*gossiper, error) { return gossipAt(t, at, key, self, seeds...) })
	check(t, err)
	return g
}

func (g *gossiper) leave() { g.ended.Do(g.Close) }

func (g *gossiper) kill() {
	g.ended.Do(func() {
		g.stop()
		_ = g.list.Shutdown()
	})
}

// sees waits until the ids of the living are these.
func (g *gossiper) sees(t *testing.T, ids ...string) {
	t.Helper()
	eventually(t, "the living are "+strings.Join(ids, ", "), func() bool {
		alive := slices.DeleteFunc(g.Peers(), func(p Peer) bool { return !p.Alive })
		return slices.EqualFunc(alive, ids, func(p Peer, id string) bool { return p.Id == id })
	})
}

func (g *gossiper) hears(t *testing.T, want *messages.Member) {
	t.Helper()
	eventually(t, "a node is "+want.String(), func() bool {
		p, _ := g.Peer(want.Id)
		return p.Alive && proto.Equal(p.Member, want)
	})
}

func (g *gossiper) mourns(t *testing.T, id string) {
	t.Helper()
	eventually(t, id+" has died", func() bool { return len(g.died) > 0 && (<-g.died).Id == id })
}

func TestNodesMeetTellAndLeave(t *testing.T) {
	t.Parallel()
	key := newKey()
	a := gossip(t, key, &messages.Member{Id: "a", Deployment: "a"})
	b := gossip(t, key, &messages.Member{Id: "b"}, a)
	c := gossip(t, key, &messages.Member{Id: "c"}, b)
	for _, g := range []*gossiper{a, b, c} {
		g.sees(t, "a", "b", "c")
	}
	c.Tell(func(m *messages.Member) { m.Deployment, m.Draining = "a", true })
	for _, g := range []*gossiper{a, c} {
		g.hears(t, &messages.Member{Id: "c", Deployment: "a", Draining: true})
	}
	c.leave()
	a.mourns(t, "c")
	a.sees(t, "a", "b")
}

func TestWrongKeyCannotGossip(t *testing.T) {
	t.Parallel()
	a := gossip(t, newKey(), &messages.Member{Id: "a"})
	for id, key := range map[string][]byte{"wrong": newKey(), "none": nil} {
		stranger := gossip(t, key, &messages.Member{Id: id})
		stranger.call(t.Context(), a.config.Advertised.String())
		a.call(t.Context(), stranger.config.Advertised.String())
		if len(a.Peers()) != 1 || len(stranger.Peers()) != 1 {
			t.Errorf("with the key %s, they know %v and %v", id, a.Peers(), stranger.Peers())
		}
	}
}

func TestOtherDeploymentIsKeptOut(t *testing.T) {
	t.Parallel()
	key := newKey()
	a, x := gossip(t, key, &messages.Member{Id: "a", Deployment: "a"}), gossip(t, key, &messages.Member{Id: "x", Deployment: "x"})
	a.call(t.Context(), x.config.Advertised.String())
	if p, known := a.Peer("x"); known {
		t.Fatalf("a knows %v", p)
	}

	// A new node sees both, until it belongs to one.
	b := gossip(t, key, &messages.Member{Id: "b"}, a, x)
	b.sees(t, "a", "b", "x")
	x.sees(t, "b", "x")
	b.Tell(func(m *messages.Member) { m.Deployment = "a" })
	if p, known := b.Peer("x"); known {
		t.Fatalf("b still knows %v", p)
	}
	x.sees(t, "x")
	a.sees(t, "a", "b")
}

// The node that comes back has no seeds, so the other must call on it.
func TestKilledNodeIsFoundAgain(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits for a death to be noticed")
	}
	t.Parallel()
	key := newKey()
	a := gossip(t, key, &messages.Member{Id: "a"})
	b := gossip(t, key, &messages.Member{Id: "b", Boot: 1}, a)
	a.sees(t, "a", "b")
	b.kill()
	a.mourns(t, "b")
	at, again := b.config.Bind, &messages.Member{Id: "b", Boot: 2}
	eventually(t, "the port is free", func() bool {
		var err error
		b, err = gossipAt(t, at, key, again)
		return err == nil
	})
	a.hears(t, again)
	b.sees(t, "a", "b")
}

func TestDeathOfAFormerBootIsNotTheNodes(t *testing.T) {
	t.Parallel()
	key := newKey()
	a := gossip(t, key, &messages.Member{Id: "a"})
	former := gossip(t, key, &messages.Member{Id: "b", Boot: 1}, a)
	a.sees(t, "a", "b")
	present := gossip(t, key, &messages.Member{Id: "b", Boot: 2}, a)
	a.hears(t, &messages.Member{Id: "b", Boot: 2})
	former.leave()
	eventually(t, "the former has gone", func() bool { return a.list.NumMembers() == 2 })
	if p, _ := a.Peer("b"); !p.Alive || p.Gossip != present.config.Advertised || len(a.died) > 0 {
		t.Fatalf("b is %+v, after %d deaths", p, len(a.died))
	}
}

func TestLargestMemberFits(t *testing.T) {
	t.Parallel()
	largest := &messages.Member{
		Id: strings.Repeat("i", 26), Boot: math.MaxUint64, Protocol: math.MaxUint32, Address: strings.Repeat("a", 262),
		Deployment: strings.Repeat("d", 26), Leading: math.MaxUint64, Expect: math.MaxUint32, Draining: true, DiskFull: true,
		Memory: math.MaxUint64, MemoryBudget: math.MaxUint64, DiskUsed: math.MaxUint64, DiskFree: math.MaxUint64, DataFormat: math.MaxUint32,
		Processors: math.MaxUint32,
	}
	fields := largest.ProtoReflect().Descriptor().Fields()
	for i := range fields.Len() {
		if !largest.ProtoReflect().Has(fields.Get(i)) {
			t.Errorf("the test leaves out %s", fields.Get(i).Name())
		}
	}
	if size := proto.Size(largest); size > memberlist.MetaMaxSize {
		t.Fatalf("it takes %d bytes", size)
	}
	key := newKey()
	gossip(t, key, &messages.Member{Id: "a"}, gossip(t, key, largest)).hears(t, largest)
}
