package node

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// possibleHosts lists the nodes where the clusters of an owner's graphs may go, memory aside.
func possibleHosts(members []actors.Peer, owner actors.Peer) []actors.Peer {
	hosts := slices.DeleteFunc(slices.Clone(members), func(p actors.Peer) bool { return p.Draining })
	if len(hosts) < ManyNodes {
		return hosts
	}
	return slices.DeleteFunc(hosts, func(p actors.Peer) bool { return p.Id == owner.Id })
}

// hosts lists the nodes where the clusters of an owner's graphs go.
func (o *owners) hosts(owner actors.Peer) []actors.Peer {
	hosts, _ := o.engines.fit(owner, possibleHosts(o.members, owner))
	return hosts
}

const mostVerticesOfOwnersEra = 1 << 20

// roster lists the nodes that an owner may use for a large graph. The hosts with the least load come first.
func (lead *leadership) roster(g *store.Graph, owner actors.Peer, owners *owners) *peer.Roster {
	roster := &peer.Roster{SpreadFrom: int64(lead.config.SpreadFrom)}
	hosts := owners.hosts(owner)
	roster.Cramped = !owners.engines.maySolve(g, owner, true, max(len(hosts), 1))
	// Among many nodes, an owner hosts no clusters, to spare its memory. A modest era costs little of that, and it would otherwise be idle.
	hosting := slices.ContainsFunc(hosts, func(p actors.Peer) bool { return p.Id == owner.Id })
	if len(hosts) > 0 && !hosting && !roster.Cramped && g.GetProgress().GetVertices() <= mostVerticesOfOwnersEra {
		roster.Solvers = append(roster.Solvers, actorPort.of(owner).String())
	}
	for _, p := range hosts {
		roster.Hosts = append(roster.Hosts, actorPort.of(p).String())
		if owners.engines.maySolve(g, p, p.Id == owner.Id, len(hosts)) {
			roster.Solvers = append(roster.Solvers, actorPort.of(p).String())
		}
	}
	if roster.Hosts == nil { // Every node is draining.
		roster.Hosts = []string{actorPort.of(owner).String()}
	}
	hosted := lead.hosted()
	slices.SortStableFunc(roster.Hosts, func(a, b string) int { return cmp.Compare(hosted[a].Edges, hosted[b].Edges) })
	roster.Voters = lead.readers(owners)
	return roster
}

// readers lists the voters that a graph's edges may be read from, with the leader last.
func (lead *leadership) readers(owners *owners) (addresses []string) {
	for _, p := range owners.members {
		if owners.voters[p.Id] && p.Id != lead.replica.ID {
			addresses = append(addresses, actorPort.of(p).String())
		}
	}
	return append(addresses, lead.network.Address)
}

// helpers is the roster of a whole graph on the leader, or nil if it needs none. All graphs wait
// for the leader's processor, so it leaves the long sweeps of its own graphs to the workers.
func (lead *leadership) helpers(g *store.Graph, owners *owners) *peer.Roster {
	workers := owners.workersFor(g)
	if len(workers) < 2 {
		return nil
	}
	return &peer.Roster{SpreadFrom: int64(lead.config.SpreadFrom), Solvers: workers, Voters: lead.readers(owners)}
}

// workersFor lists the nodes that keep no copy of the graphs, and have the memory for an era of one.
func (o *owners) workersFor(g *store.Graph) (addresses []string) {
	for _, p := range o.candidates {
		if !o.voters[p.Id] && o.engines.maySolve(g, p, false, len(o.candidates)) {
			addresses = append(addresses, actorPort.of(p).String())
		}
	}
	return addresses
}

// hosted sums the shares of all graphs, by the actors' address.
func (lead *leadership) hosted() map[string]actors.Share {
	sums := map[string]actors.Share{}
	for _, t := range lead.tenures() {
		for _, share := range t.state.Load().GetShares() {
			sum := sums[share.Address]
			sums[share.Address] = actors.Share{Clusters: sum.Clusters + int(share.Clusters), Edges: sum.Edges + int(share.Edges)}
		}
	}
	return sums
}
