package node

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/server/replica"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	belongEvery = 50 * time.Millisecond
	// Nodes found a deployment once none has come or gone for this long, so that all agree on the founder.
	settleTime = 750 * time.Millisecond
	// A node that has no deployment yet says why this often.
	complainEvery = 10 * time.Second
	// A node says that its disk is full when it could not take this much, the size of a part of a load.
	typicalCommand = 1 << 20
)

// belong joins or founds a deployment, keeps the others informed of this node's disk, and paces its elections.
func (n *node) belong(ctx context.Context) error {
	full := false
	for tick, complained := time.Tick(belongEvery), time.Now(); ; {
		if n.replica.Deployment() == "" {
			if err := n.join(); err != nil {
				return fmt.Errorf("cannot record the deployment in %s: %w", n.config.Data, err)
			}
			if time.Since(complained) > complainEvery {
				complained = time.Now()
				n.log.Warn("waiting for other nodes; check --join, --expect and that all have the same secret", "met", len(n.alive()), "expect", n.config.Expect)
			}
		}
		if was := full; n.replica.Takes(typicalCommand) == full {
			full = !was
			if full {
				n.log.Error("the disk is full", "free", n.replica.FreeSpace(), "reserve", n.config.DiskReserve)
			} else {
				n.log.Info("the disk has room again")
			}
		}
		n.replica.Pace(n.foundDead)
		n.gossip.Load().Tell(func(m *messages.Member) {
			m.Deployment = n.replica.Deployment()
			m.DiskFull = full
		})
		select {
		case <-tick:
		case <-ctx.Done():
			return nil
		}
	}
}

func (n *node) join() error {
	peers := n.gossip.Load().Peers()
	if i := slices.IndexFunc(peers, func(p actors.Peer) bool { return p.Alive && p.Deployment != "" }); i >= 0 {
		n.log.Info("joining the deployment", "through", peers[i].Address)
		return n.replica.Adopt(peers[i].Deployment)
	}
	voters := founders(&n.config, n.replica.ID, peers)
	if voters == nil {
		return nil
	}
	n.log.Info("founding a deployment", "voters", len(voters))
	return n.replica.Found(voters)
}

// founders returns the first voters, if it falls to this node to found the
// deployment now: it has the lowest id of those that have met. The peers are by id.
func founders(c *Config, self string, peers []actors.Peer) (voters []replica.Candidate) {
	alone, expect := len(c.Join) == 0 && c.Expect == 1, 2
	for _, p := range peers {
		switch {
		case alone && p.Id == self:
			return []replica.Candidate{{ID: p.Id, Address: p.Address}}
		case alone:
		case time.Since(p.Since) < settleTime:
			return nil
		case p.Alive:
			voters = append(voters, replica.Candidate{ID: p.Id, Address: p.Address})
			expect = max(expect, int(p.Expect))
		}
	}
	if len(voters) < expect || voters[0].ID != self {
		return nil
	}
	return voters[:min(len(voters), c.Voters)]
}

// alive lists the live nodes by id. Of those at one address, only the latest can be.
func (n *node) alive() []actors.Peer {
	peers := slices.DeleteFunc(n.gossip.Load().Peers(), func(p actors.Peer) bool { return !p.Alive })
	return slices.DeleteFunc(slices.Clone(peers), func(p actors.Peer) bool {
		return p.Id != n.replica.ID && slices.ContainsFunc(peers, func(q actors.Peer) bool {
			return q.Gossip == p.Gossip && (q.Since.After(p.Since) || q.Id == n.replica.ID)
		})
	})
}

// foundDead reports whether gossip knows a node, and knows that it has died or left.
func (n *node) foundDead(id string) bool {
	peer, known := n.gossip.Load().Peer(id)
	return known && !peer.Alive
}

// members lists the live nodes that have joined the deployment.
func (n *node) members() []actors.Peer {
	return slices.DeleteFunc(n.alive(), func(p actors.Peer) bool { return p.Id != n.replica.ID && p.Deployment != n.replica.Deployment() })
}

func (n *node) candidates() (candidates []replica.Candidate) {
	for _, p := range n.members() {
		candidates = append(candidates, replica.Candidate{ID: p.Id, Address: p.Address, Draining: p.Draining, DiskFull: p.DiskFull})
	}
	return candidates
}

// leader is the other node that leads. A voter hears of it first from Raft, and the rest from gossip.
func (n *node) leader() (leader actors.Peer, found bool) {
	id := n.replica.Leader()
	for _, p := range n.members() {
		switch {
		case p.Id == n.replica.ID:
		case p.Id == id:
			return p, true
		case p.Leading > leader.GetLeading():
			leader, found = p, true
		}
	}
	return leader, found
}

func (n *node) self() actors.Peer {
	self, _ := n.gossip.Load().Peer(n.replica.ID)
	return self
}

func (n *node) draining() bool { return n.self().GetDraining() }
