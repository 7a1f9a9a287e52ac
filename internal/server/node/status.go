package node

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/replica"
)

// A dead node without a vote is listed for this long at most.
const mourningTime = 10 * time.Minute

func (s service) Status(ctx context.Context, _ *wire.StatusRequest) (*wire.StatusResponse, error) {
	return &wire.StatusResponse{Nodes: s.status(leadershipOf(ctx))}, nil
}

// status lists the nodes by address. If lead is nil, it is what gossip and this node's log say.
func (n *node) status(lead *leadership) (nodes []*wire.NodeStatus) {
	var hosted map[string]actors.Share
	var enrolling []string
	coordinators := map[string]uint32{}
	if lead != nil {
		for _, t := range lead.tenures() {
			coordinators[t.owner.Id]++
		}
		hosted = lead.hosted()
		enrolling = replica.Enrolling(n.replica.Servers(), n.candidates(), n.config.Voters)
	}
	entry := func(id, address string) *wire.NodeStatus {
		if i := slices.IndexFunc(nodes, func(s *wire.NodeStatus) bool { return s.Id == id }); i >= 0 {
			return nodes[i]
		}
		nodes = append(nodes, &wire.NodeStatus{Id: id, Address: address, Leader: lead != nil && id == n.replica.ID})
		return nodes[len(nodes)-1]
	}
	for _, p := range n.alive() {
		s, share := entry(p.Id, p.Address), hosted[actorPort.of(p).String()]
		s.Alive = true
		s.Draining = p.Draining
		s.DiskFull = p.DiskFull
		s.Coordinators = coordinators[p.Id]
		s.Clusters = uint32(share.Clusters)
		s.Edges = uint32(share.Edges)
		s.Enrolling = slices.Contains(enrolling, p.Id)
		s.Memory, s.MemoryBudget, s.DiskUsed, s.DiskFree = p.Memory, p.MemoryBudget, p.DiskUsed, p.DiskFree
	}
	for _, server := range n.replica.Servers() {
		if server.Voter {
			s := entry(server.ID, server.Address)
			s.Voter = true
			s.Alive = s.Alive && server.Responsive()
			s.Lagging = s.Alive && server.Lagging
			if server.Lag != replica.UnknownLag {
				s.Lag = new(server.Lag)
			}
		}
	}
	for _, p := range n.gossip.Load().Peers() {
		superseded := slices.ContainsFunc(nodes, func(s *wire.NodeStatus) bool { return s.Address == p.Address })
		if !superseded && time.Since(p.Since) < mourningTime && (lead == nil || lead.listsAsDead(p)) {
			entry(p.Id, p.Address)
		}
	}
	slices.SortStableFunc(nodes, func(a, b *wire.NodeStatus) int { return cmp.Compare(a.Address, b.Address) })
	return nodes
}

// listsAsDead reports whether the status should show a dead node. It leaves out one that died
// before this node began to lead, since an earlier leader may have been told to remove it.
func (lead *leadership) listsAsDead(dead actors.Peer) bool {
	lead.mu.Lock()
	defer lead.mu.Unlock()
	return dead.Since.After(lead.began) && !lead.removed[dead.Id]
}

func (service) Remove(ctx context.Context, request *wire.RemoveRequest) (*wire.RemoveResponse, error) {
	lead := leadershipOf(ctx)
	refusal := model.Invalidf("no node has the address %s; kmst status lists them", model.Quote(request.Address))
	for _, s := range lead.status(lead) {
		switch {
		case s.Address != request.Address:
		case s.Alive:
			refusal = model.Invalidf("the node at %s is alive; stop it first", s.Address)
		default:
			if err := lead.replica.Remove(ctx, s.Id); err != nil {
				return nil, err
			}
			lead.log.Info("removed a node", "address", s.Address)
			lead.mu.Lock()
			lead.removed[s.Id] = true
			lead.mu.Unlock()
			return new(wire.RemoveResponse), nil
		}
	}
	return nil, refusal
}
