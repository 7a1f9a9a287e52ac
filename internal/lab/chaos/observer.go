package chaos

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	lookEvery, lookTimeout = 100 * time.Millisecond, 700 * time.Millisecond
	// A voter that still counts as alive this long after a change of the voters has heard of it.
	spreadTime = 2500 * time.Millisecond
)

// view is the deployment as its leader saw it, confirmed by a majority.
type view struct {
	leader *member
	voters []*member
	nodes  []*wire.NodeStatus
	graphs []*wire.GraphInfo
	at     time.Time
	// sturdy says that all voters know who they are, and could do without any one of them for good.
	sturdy bool
}

// namesOwners is false if the leader is of a release in which it runs every coordinator itself.
// Any other has an owner to name, since clients keep the shared graphs awake.
func (v *view) namesOwners() bool {
	return slices.ContainsFunc(v.graphs, func(g *wire.GraphInfo) bool { return g.Owner != "" })
}

func voterIDs(nodes []*wire.NodeStatus) string {
	var ids []string
	for _, n := range nodes {
		if n.Voter {
			ids = append(ids, n.Id)
		}
	}
	return strings.Join(ids, " ")
}

// look asks one node. The read between two equal answers shows that they are not a deposed leader's.
func (r *run) look(ctx context.Context, m *member) (v view, ok bool) {
	ctx, cancel := context.WithTimeout(ctx, lookTimeout)
	defer cancel()
	v.at = time.Now()
	before, err := m.client.Status(ctx)
	if err != nil || !slices.ContainsFunc(before, (*wire.NodeStatus).GetLeader) {
		return v, false
	}
	v.graphs, err = m.client.List(ctx)
	if err != nil {
		return v, false
	}
	v.nodes, _ = m.client.Status(ctx)
	for _, n := range v.nodes {
		at := r.memberAt(n.Address)
		if n.Leader {
			v.leader = at
		}
		if n.Voter {
			v.voters = append(v.voters, at)
		}
	}
	return v, v.leader != nil && voterIDs(before) == voterIDs(v.nodes)
}

// observe keeps the view current, and tells of changes in it.
func (r *run) observe(ctx context.Context) {
	var last view
	var changed time.Time
	for next := 0; sleep(ctx, lookEvery); {
		v, ok := r.look(ctx, r.members[next])
		if !ok {
			next = (next + 1) % len(r.members)
			continue
		}
		next = slices.Index(r.members, v.leader)
		if v.leader != last.leader {
			r.tell("%s leads", v.leader.name)
		}
		if voterIDs(v.nodes) != voterIDs(last.nodes) {
			changed, last.sturdy = time.Now(), false
			r.tell("the voters are %s", names(v.voters))
		}
		allAlive := !slices.ContainsFunc(v.nodes, func(n *wire.NodeStatus) bool { return n.Voter && !n.Alive })
		v.sturdy = last.sturdy || len(v.voters) >= 3 && allAlive && v.at.Sub(changed) > spreadTime
		last = v
		r.view.Store(&v)
	}
}

// freshView waits for a view that is taken after the call and suits the caller.
func (r *run) freshView(ctx context.Context, patience time.Duration, suits func(*view) bool) (v *view, ok bool) {
	for start := time.Now(); time.Since(start) < patience && sleep(ctx, pollEvery); {
		v = r.view.Load()
		if v != nil && v.at.After(start) && suits(v) {
			return v, true
		}
	}
	return nil, false
}

// sleep waits for d, and reports false if the context ended first.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
