package actors

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"google.golang.org/protobuf/proto"
)

// network joins the runtimes of one test in memory. Like the real transport it
// encodes each message, delays it, and keeps the order between two nodes.
type network struct {
	t    *testing.T
	seed uint64

	mu    sync.Mutex
	nodes map[string]*Runtime
	links map[[2]string]chan letter
	// meddle sees each letter as it is sent, and returns those that travel.
	meddle func(letter) []letter
}

type letter struct {
	from       string
	to, sender *actor.PID
	message    proto.Message
}

// simulate runs a test on a simulated clock, where patience costs nothing. It
// fails if the test hangs, or leaves any actor but the stations behind.
func simulate(t *testing.T, seed uint64, addresses []string, test func(*testing.T, *network)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		n := &network{t: t, seed: seed, nodes: map[string]*Runtime{}, links: map[[2]string]chan letter{}}
		defer time.AfterFunc(time.Hour, func() { panic(t.Name() + " hangs") }).Stop()
		for _, address := range addresses {
			n.boot(address)
		}
		defer n.close()
		test(t, n)
	})
}

// boot starts a node, in place of any that has the address.
func (n *network) boot(address string) {
	rt := newRuntime()
	rt.system.ProcessRegistry.Address = address
	rt.system.ProcessRegistry.RegisterAddressResolver(func(*actor.PID) (actor.Process, bool) { return outlet{n: n, from: address}, true })
	check(n.t, rt.startStation())
	n.mu.Lock()
	old := n.nodes[address]
	n.nodes[address] = rt
	n.mu.Unlock()
	if old != nil {
		old.system.Root.Stop(stationAt(address))
	}
}

func (n *network) node(address string) *Runtime {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.nodes[address]
}

func (n *network) setMeddler(meddle func(letter) []letter) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.meddle = meddle
}

func (n *network) close() {
	time.Sleep(2 * hostPatience * pulseEvery)
	for address, rt := range n.nodes {
		for _, bucket := range rt.system.ProcessRegistry.LocalPIDs.LocalPIDs {
			if bucket.IsEmpty() {
				continue
			}
			for _, id := range bucket.Keys() {
				if !slices.Contains([]string{stationName, "deadletter", "eventstream"}, id) {
					n.t.Errorf("the actor %s is left on %s", id, address)
				}
			}
		}
		rt.system.Root.Stop(stationAt(address))
	}
	time.Sleep(time.Minute) // for the library's own timers
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, link := range n.links {
		close(link)
	}
}

// outlet stands for every actor of another node.
type outlet struct {
	actor.Process
	n    *network
	from string
}

func (o outlet) SendUserMessage(to *actor.PID, envelope any) {
	_, message, sender := actor.UnwrapEnvelope(envelope)
	sent := message.(proto.Message)
	l := letter{from: o.from, to: to, sender: sender, message: sent.ProtoReflect().New().Interface()}
	encoded, err := proto.Marshal(sent)
	if err != nil || proto.Unmarshal(encoded, l.message) != nil {
		o.n.t.Errorf("a %T cannot travel: %v", sent, err)
	}
	o.n.post(l)
}

func (n *network) post(l letter) {
	n.mu.Lock()
	defer n.mu.Unlock()
	letters := []letter{l}
	if n.meddle != nil {
		letters = n.meddle(l)
	}
	for _, l := range letters {
		pair := [2]string{l.from, l.to.Address}
		if n.links[pair] == nil {
			n.links[pair] = make(chan letter, 1<<10)
			go n.carry(n.links[pair], rand.New(rand.NewPCG(n.seed, uint64(len(n.links)))))
		}
		n.links[pair] <- l
	}
}

func (n *network) carry(link <-chan letter, r *rand.Rand) {
	for l := range link {
		time.Sleep(time.Duration(pick(r, 0, 1, 1, 2, 40)) * time.Millisecond)
		envelope := &actor.MessageEnvelope{Message: l.message}
		if l.sender != nil { // a PID remembers its way, which differs on each node
			envelope.Sender = actor.NewPID(l.sender.Address, l.sender.Id)
		}
		if rt := n.node(l.to.Address); rt != nil {
			rt.system.Root.Send(actor.NewPID(l.to.Address, l.to.Id), envelope)
		}
	}
}
