package node

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/store"
)

// An engine takes at least so many bytes for each edge, at the nodes that host its
// clusters, and for each vertex at the leader. That was measured with the collector at
// its keenest; left alone, a build takes about twice as much. So what these refuse has no chance.
const bytesPerEdge, bytesPerVertex = 100, 80

// machineMemory is the limit of this process's cgroup, or else the machine's memory. It is 0 if neither is known.
func machineMemory() int64 {
	least := uint64(math.MaxInt64)
	for _, find := range []memlimit.Provider{memlimit.FromCgroup, memlimit.FromSystem} {
		if bytes, err := find(); err == nil && bytes > 0 {
			least = min(least, bytes)
		}
	}
	if least == math.MaxInt64 {
		return 0
	}
	return int64(least)
}

// collectWithin makes the collector work harder as the heap nears the budget, unless GOMEMLIMIT is set.
func collectWithin(budget int64) {
	// The store's cache and the log's mapping are outside the heap. Under the least, it would do little but collect.
	const outsideHeap, leastHeap = 96 << 20, 96 << 20
	if budget > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(budget/10*9-outsideHeap, leastHeap))
	}
}

// footprint is the size of one graph or of several, as far as memory goes.
type footprint struct{ edges, vertices, nameBytes uint64 }

func footprintOf(g *store.Graph) footprint {
	return footprint{uint64(g.GetProgress().GetEdges()), uint64(g.GetProgress().GetVertices()), g.GetNameBytes()}
}

func (f footprint) plus(other footprint) footprint {
	return footprint{f.edges + other.edges, f.vertices + other.vertices, f.nameBytes + other.nameBytes}
}

func (f footprint) atLeader() uint64 { return f.vertices*bytesPerVertex + f.nameBytes }
func (f footprint) atHosts() uint64  { return f.edges * bytesPerEdge }

// shortage says which node's budget is too small for the engines, or is "" if they may fit.
// Clusters are spread evenly over the hosts, whatever their budgets.
func (f footprint) shortage(leader actors.Peer, hosts []actors.Peer) string {
	needs := map[string]uint64{leader.Id: f.atLeader()}
	for _, host := range hosts {
		needs[host.Id] += f.atHosts() / uint64(len(hosts))
	}
	for _, p := range append([]actors.Peer{leader}, hosts...) {
		if p.MemoryBudget > 0 && needs[p.Id] > p.MemoryBudget {
			return fmt.Sprintf("%s would need over %d MiB, and its --memory is %d MiB", p.Address, needs[p.Id]>>20, p.MemoryBudget>>20)
		}
	}
	return ""
}

func (r *reign) shortage(f footprint) string {
	self, _ := r.gossip.Load().Peer(r.replica.ID)
	return f.shortage(self, r.hosts())
}

// footprintOfOthers sums the graphs that have an engine, but for the one with an id.
func (r *reign) footprintOfOthers(id string) (sum footprint) {
	for _, s := range r.allServed() {
		if s.id != id && s.engaged.Load() {
			sum = sum.plus(footprintOf(r.replica.Store.Graph(s.id)))
		}
	}
	return sum
}
