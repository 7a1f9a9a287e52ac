package node

import (
	"context"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/messages"
)

// After this, a node stops though it still has clusters. They are then rebuilt.
const drainPatience = 20 * time.Second

// drain waits until the others have taken over this node's lead, coordinators and clusters, if they can.
func (f *front) drain() {
	f.log.Info("draining")
	f.gossip.Load().Tell(func(m *messages.Member) { m.Draining = true })
	ctx, cancel := context.WithTimeout(context.Background(), drainPatience)
	defer cancel()
	if lead := f.leadership.Load(); lead != nil {
		lead.excuseBuilds(ctx)
	}
	for led := time.Now(); ctx.Err() == nil; {
		if f.replica.Leading() != 0 {
			possible, _ := f.replica.HandOver(ctx, f.candidates())
			if !possible {
				return
			}
			led = time.Now()
			time.Sleep(pollEvery)
			continue
		}
		leader, found := f.leader()
		if found && !leader.Draining {
			led = time.Now()
		}
		if time.Since(led) > leaderPatience || f.runtime.Hosts() == 0 && !f.owner.InUse() && !f.indispensable(leader, found) {
			return
		}
		time.Sleep(pollEvery)
	}
	f.log.Warn("stopping before the others have taken over", "waited", drainPatience)
}

// indispensable reports whether this node is one of just two voters. The leader will take its vote.
func (f *front) indispensable(leader actors.Peer, led bool) bool {
	voters, among := 0, false
	for _, s := range f.replica.Servers() {
		if s.Voter {
			voters++
			among = among || s.ID == f.replica.ID
		}
	}
	if two := among && voters == 2; !two || !led {
		return two
	}
	// Raft does not always send a node the entry that removes it.
	role, err := f.role.ask(f.askForRole, leader)
	return role == voter || err != nil
}
