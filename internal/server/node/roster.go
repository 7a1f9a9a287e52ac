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

// roster lists the nodes that an owner may use for a large graph. The hosts with the least load come first.
func (lead *leadership) roster(g *store.Graph, owner actors.Peer, owners *owners) *peer.Roster {
	roster := &peer.Roster{SpreadFrom: int64(lead.config.SpreadFrom)}
	hosts := owners.hosts(owner)
	roster.Cramped = !owners.engines.maySolve(g, owner, owner, max(len(hosts), 1))
	for _, p := range hosts {
		roster.Hosts = append(roster.Hosts, actorPort.of(p).String())
		if owners.engines.maySolve(g, p, owner, len(hosts)) {
			roster.Solvers = append(roster.Solvers, actorPort.of(p).String())
		}
	}
	if roster.Hosts == nil { // Every node is draining.
		roster.Hosts = []string{actorPort.of(owner).String()}
	}
	hosted := lead.hosted()
	slices.SortStableFunc(roster.Hosts, func(a, b string) int { return cmp.Compare(hosted[a].Edges, hosted[b].Edges) })
	for _, p := range owners.members {
		if owners.voters[p.Id] && p.Id != lead.replica.ID {
			roster.Voters = append(roster.Voters, actorPort.of(p).String())
		}
	}
	roster.Voters = append(roster.Voters, lead.network.Address)
	return roster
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
