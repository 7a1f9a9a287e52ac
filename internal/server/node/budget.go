package node

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// An engine takes at least so many bytes for each edge, at the nodes that host its
// clusters, and for each vertex at its owner. That was measured with the collector at
// its keenest; left alone, a build takes about twice as much. So what these refuse has no chance.
const bytesPerEdge, bytesPerVertex = 100, 80

// An era takes about so many bytes for each vertex of its graph, while it is solved.
const eraBytesPerVertex = 200

// A node with this many times the least memory has ample room. One that gives no budget counts as boundless.
const ample, boundless = 3, 1 << 50

// footprint is the size of one graph or of several, as far as memory goes.
type footprint struct{ edges, vertices, nameBytes uint64 }

func footprintOf(g *store.Graph) footprint {
	return footprint{uint64(g.GetProgress().GetEdges()), uint64(g.GetProgress().GetVertices()), g.GetNameBytes()}
}

// growthOf takes every edge or vertex that some operations could add for a new one.
func growthOf(ops []model.Op) (growth footprint) {
	for i := range ops {
		switch op := &ops[i]; op.Kind {
		case model.OpAdd, model.OpSet:
			growth.edges++
		case model.OpAddVertex:
			growth.vertices++
			growth.nameBytes += uint64(len(op.U))
		}
	}
	return growth
}

func (f footprint) plus(other footprint) footprint {
	return footprint{f.edges + other.edges, f.vertices + other.vertices, f.nameBytes + other.nameBytes}
}

func (f footprint) atOwner() uint64 { return f.vertices*bytesPerVertex + f.nameBytes }
func (f footprint) atHosts() uint64 { return f.edges * bytesPerEdge }

// inAStream is what a reader of the graph's edges keeps: the names, with a header and about one number for each.
func (f footprint) inAStream() int { return int(f.vertices*(16+8) + f.nameBytes) }

// fit chooses the hosts of some engines, and says which budget is too small if even those cannot hold them.
//
// Clusters are spread evenly, so the host with the least room decides what a set of hosts can take. It
// chooses as many as have ample room, and failing that the set that can take the most.
func (f footprint) fit(owner actors.Peer, candidates []actors.Peer) (hosts []actors.Peer, shortage string) {
	besides := func(p actors.Peer) uint64 {
		if p.Id == owner.Id {
			return f.atOwner()
		}
		return 0
	}
	room := func(p actors.Peer) uint64 {
		budget := min(cmp.Or(p.MemoryBudget, boundless), boundless)
		return budget - min(besides(p), budget)
	}
	tooSmall := func(p actors.Peer, share uint64) string {
		if need := besides(p) + share; p.MemoryBudget > 0 && need > p.MemoryBudget {
			return fmt.Sprintf("%s would need over %d MiB, and its --memory is %d MiB", p.Address, need>>20, p.MemoryBudget>>20)
		}
		return ""
	}
	if len(candidates) == 0 { // Every node is draining, so the owner stands in.
		return nil, tooSmall(owner, f.atHosts())
	}
	byRoom := slices.SortedStableFunc(slices.Values(candidates), func(a, b actors.Peer) int { return cmp.Compare(room(b), room(a)) })
	count, most := 0, uint64(0)
	for i, least := range byRoom {
		takes := uint64(i+1) * room(least)
		if takes >= most || takes >= ample*f.atHosts() {
			count = i + 1
		}
		most = max(most, takes)
	}
	hosts = slices.DeleteFunc(slices.Clone(candidates), func(p actors.Peer) bool { return room(p) < room(byRoom[count-1]) })
	return hosts, cmp.Or(tooSmall(owner, 0), tooSmall(byRoom[count-1], f.atHosts()/uint64(len(hosts))))
}

// maySolve reports whether a host has the memory for an era of a graph, beside the peak of its share of these engines.
func (f footprint) maySolve(g *store.Graph, host actors.Peer, owns bool, hosts int) bool {
	need := f.atHosts() / uint64(hosts)
	if owns {
		need += f.atOwner()
	}
	const peak = 2
	return peak*need+uint64(g.Progress.Vertices)*eraBytesPerVertex+g.NameBytes <= cmp.Or(host.MemoryBudget, boundless)
}
