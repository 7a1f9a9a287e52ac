package node

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

const (
	// ManyNodes is the number from which the owner of a large graph hosts none of its clusters.
	// Its coordinator is then the bottleneck, and its share would add little to the others'.
	ManyNodes = 8
	// A node whose engine has failed gets no other for this long, lest a bad link fail one after another.
	shunTime = 10 * time.Second
	// However small it is, a graph counts as this many edges toward its owner's load.
	leastLoad = 1000
)

// owners is the nodes that could run coordinators, with those that they have, at one moment.
type owners struct {
	leader string
	voters map[string]bool
	// members are alive. The candidates among them are neither draining nor shunned.
	members, candidates []actors.Peer
	// These are by the node's id. A load counts edges, and memory the bytes that coordinators and whole graphs take.
	loads, memory map[string]uint64
	// engines sums the graphs that have an engine.
	engines footprint
}

func (lead *leadership) owners() *owners {
	o := &owners{leader: lead.replica.ID, voters: lead.voters(), members: lead.peersOfProtocol(), loads: map[string]uint64{}, memory: map[string]uint64{}}
	lead.mu.Lock()
	for _, p := range o.members {
		if !p.Draining && time.Now().After(lead.shunned[p.Id]) {
			o.candidates = append(o.candidates, p)
		}
	}
	lead.mu.Unlock()
	for _, t := range lead.tenures() {
		if g := lead.replica.Store.Graph(t.engine.Graph); g != nil {
			o.loads[t.owner.Id] += loadOf(g)
			o.memory[t.owner.Id] += memoryAtOwner(g, lead.spreads(g))
			o.engines = o.engines.plus(footprintOf(g))
		}
	}
	return o
}

func loadOf(g *store.Graph) uint64 { return uint64(max(g.Progress.Edges, leastLoad)) }

func memoryAtOwner(g *store.Graph, spread bool) uint64 {
	size := footprintOf(g)
	if spread {
		return size.atOwner()
	}
	return size.atOwner() + size.atHosts()
}

// choose returns the best owner for a graph that has no engine, or false if there is no candidate.
func (o *owners) choose(g *store.Graph, spread bool) (actors.Peer, bool) {
	return o.chooseAfresh(g, "", spread)
}

// chooseAfresh is choose as it will be once the node with an id has given up the graph's engine. The best owner is one
// with the memory for the graph, and then with the least load. Loads that differ by under half of the graph count as equal.
func (o *owners) chooseAfresh(g *store.Graph, from string, spread bool) (actors.Peer, bool) {
	if len(o.candidates) == 0 {
		return actors.Peer{}, false
	}
	besides := func(sums map[string]uint64, own uint64, p actors.Peer) uint64 {
		if p.Id == from {
			return sums[p.Id] - min(own, sums[p.Id])
		}
		return sums[p.Id]
	}
	edges, bytes := loadOf(g), memoryAtOwner(g, spread)
	least := uint64(math.MaxUint64)
	for _, p := range o.candidates {
		least = min(least, besides(o.loads, edges, p))
	}
	load := func(p actors.Peer) uint64 { return (besides(o.loads, edges, p) - least + edges/2) / edges }
	lack := func(p actors.Peer) uint64 {
		need := ample * (besides(o.memory, bytes, p) + bytes)
		return need - min(need, cmp.Or(p.MemoryBudget, boundless))
	}
	return slices.MinFunc(o.candidates, func(a, b actors.Peer) int {
		return cmp.Or(cmp.Compare(lack(a), lack(b)), cmp.Compare(load(a), load(b)), cmp.Compare(o.rank(a, spread), o.rank(b, spread)))
	}), true
}

// rank orders the nodes that are otherwise equal, the lowest first.
//
// A small graph is best on the leader, which saves each call two round trips. A large one is best elsewhere, so
// that it outlives the leader. A voter reads it from its own disk, but among many nodes a worker has more memory to spare.
func (o *owners) rank(p actors.Peer, spread bool) int {
	switch {
	case p.Id == o.leader && !spread:
		return 0
	case p.Id == o.leader:
		return 3
	case o.voters[p.Id] == (len(o.members) < ManyNodes):
		return 1
	}
	return 2
}

// has reports whether the very process that took an engine is alive.
func (o *owners) has(owner actors.Peer) bool {
	return slices.ContainsFunc(o.members, func(p actors.Peer) bool { return p.Id == owner.Id && p.Boot == owner.Boot })
}

// shouldMove reports whether a graph's owner is draining, or has so much more load than another that the move would narrow the gap well.
func (o *owners) shouldMove(g *store.Graph, from actors.Peer, spread bool) bool {
	// The choice must be the one that will be made once the engine is gone, or the graph could come straight back.
	to, found := o.chooseAfresh(g, from.Id, spread)
	if !found || to.Id == from.Id {
		return false
	}
	gap := o.loads[from.Id] - min(o.loads[to.Id], o.loads[from.Id])
	return o.isDraining(from) || 2*gap > 3*loadOf(g) && 10*gap > o.loads[from.Id]
}

func (o *owners) isDraining(node actors.Peer) bool {
	return slices.ContainsFunc(o.members, func(p actors.Peer) bool { return p.Id == node.Id && p.Draining })
}

// place gives the graph the tenure of a new engine. If no node is a candidate, the leader stands in.
func (s *served) place(g *store.Graph) *tenure {
	lead := s.leadership
	lead.placing.Lock()
	defer lead.placing.Unlock()
	owner, found := lead.owners().choose(g, lead.spreads(g))
	if !found {
		owner = lead.self()
	}
	t := &tenure{owner: owner, engine: &peer.Engine{Graph: g.Id, Epoch: lead.term.Load()<<32 | uint64(lead.epochs.Add(1))}}
	s.tenure.Store(t)
	return t
}

func (lead *leadership) shun(p actors.Peer) {
	lead.mu.Lock()
	defer lead.mu.Unlock()
	if p.Id != lead.replica.ID {
		lead.shunned[p.Id] = time.Now().Add(shunTime)
	}
}

// spreads reports whether a graph is large enough for its clusters to be spread over the nodes.
func (lead *leadership) spreads(g *store.Graph) bool {
	return int(g.Progress.Edges) >= lead.config.SpreadFrom
}

// outgrown reports whether an engine is of the wrong kind for its graph. A spread graph must shrink by half, so that none goes back and forth.
func (lead *leadership) outgrown(g *store.Graph, state *peer.State) bool {
	if state.Whole {
		return lead.spreads(g)
	}
	return 2*int(g.Progress.Edges) < lead.config.SpreadFrom
}

func (lead *leadership) voters() map[string]bool {
	voters := map[string]bool{}
	for _, s := range lead.replica.Servers() {
		voters[s.ID] = s.Voter
	}
	return voters
}

// peersOfProtocol lists the members that can work with this node's engines.
func (n *node) peersOfProtocol() []actors.Peer {
	return slices.DeleteFunc(n.members(), func(p actors.Peer) bool { return p.Protocol != protocol })
}
