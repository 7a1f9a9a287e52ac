package chaos

import (
	"context"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/node"
)

// heal waits until every node is up and hosts clusters, the lost voters have been replaced,
// and each shared graph answers an update. It notes in the report how long that took.
func (r *run) heal(ctx context.Context, report *Report) error {
	ctx, cancel := context.WithTimeout(ctx, healPatience)
	defer cancel()
	lifted := r.now()
	defer func() { report.Healing = max(report.Healing, r.now()-lifted) }()
	if _, err := r.fleet.Await(ctx, min(r.Nodes, r.Voters)); err != nil {
		return err
	}
	_, whole := r.freshView(ctx, healPatience, func(v *view) bool {
		_, err := r.storedBallast.Summary(ctx) // A graph that sleeps has no clusters to spread.
		return err == nil && r.updatedSince(lifted) && r.allHosting(v) && r.allVotersUp(v)
	})
	if !whole {
		return fmt.Errorf("after %v the nodes are %v", healPatience, r.lastNodes())
	}
	r.tell("healed")
	return nil
}

// allHosting reports whether all nodes are up, and each that should has a share of the spread graphs.
// The whole graph has too few edges to pass for such a share.
func (r *run) allHosting(v *view) bool {
	good := 0
	for _, n := range v.nodes {
		coordinates := r.Nodes >= node.ManyNodes && (n.Coordinators > 0 || n.Leader)
		// Two releases need not be able to work on one engine.
		otherRelease := r.memberAt(n.Address).Binary != v.leader.Binary
		if n.Alive && (n.Edges >= spreadFrom || coordinates || otherRelease) {
			good++
		}
	}
	return good == r.Nodes
}

func (r *run) allVotersUp(v *view) bool {
	absent := func(n *wire.NodeStatus) bool { return n.Voter && !n.Alive || r.lostVoter(n) }
	return len(v.voters) == min(r.Nodes, r.Voters) && !slices.ContainsFunc(v.nodes, absent)
}

// lastNodes is what a leader last said of the nodes, if any has been heard.
func (r *run) lastNodes() []*wire.NodeStatus {
	if v := r.view.Load(); v != nil {
		return v.nodes
	}
	return nil
}

// steadyView waits for a view in which the leader hears all the voters that it should have.
func (r *run) steadyView(ctx context.Context) (*view, error) {
	v, ok := r.freshView(ctx, healPatience, r.allVotersUp)
	if !ok {
		return nil, fmt.Errorf("after %v the nodes are %v", healPatience, r.lastNodes())
	}
	return v, nil
}
