package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst"
)

// A node may pass a question on to a leader that is frozen.
const askTimeout = 3 * time.Second

// Await returns the leader, once all running nodes name the same one, it counts
// them all as alive and so many of them as voters, and a majority follows it.
// A frozen node is not running.
func (f *Fleet) Await(ctx context.Context, voters int) (*Node, error) {
	var obstacle error
	for {
		leader, err := f.settled(ctx, voters)
		if err == nil {
			return leader, nil
		} else if ctx.Err() != nil {
			return nil, fmt.Errorf("no leader with %d voters: %w", voters, cmp.Or(obstacle, err))
		}
		obstacle = err
		time.Sleep(pollEvery)
	}
}

func (f *Fleet) settled(ctx context.Context, voters int) (leader *Node, err error) {
	running := slices.DeleteFunc(slices.Clone(f.Nodes), func(n *Node) bool { return !n.running() })
	if len(running) == 0 {
		return nil, errors.New("no node is running")
	}
	for _, n := range running {
		status, err := ask(ctx, n, (*kmst.Deployment).Status)
		if err != nil {
			return nil, err
		}
		named := leaderOf(status, running, voters)
		leader = cmp.Or(leader, named)
		if named == nil || named != leader {
			return nil, fmt.Errorf("%s reports %+v", n.Address, status)
		}
	}
	// Status shows a vote that is not yet committed. A read waits for it.
	_, err = ask(ctx, leader, (*kmst.Deployment).Graphs)
	return leader, err
}

// leaderOf returns nil unless the status is as Await wants it.
func leaderOf(status []kmst.Node, running []*Node, voters int) (leader *Node) {
	for _, n := range running {
		i := slices.IndexFunc(status, func(s kmst.Node) bool { return s.Address == n.Address && s.Alive })
		if i < 0 {
			return nil
		}
		if status[i].Voter {
			voters--
		}
		if status[i].Leader {
			leader = n
		}
	}
	if voters != 0 {
		return nil
	}
	return leader
}

func ask[Answer any](ctx context.Context, n *Node, question func(*kmst.Deployment, context.Context) (Answer, error)) (answer Answer, err error) {
	d, err := kmst.Connect([]string{n.Address}, kmst.ConnectOptions{Credential: n.fleet.config.Credential, Patience: pollEvery})
	if err != nil {
		return answer, err
	}
	defer d.Close()
	ctx, cancel := context.WithTimeout(ctx, askTimeout)
	defer cancel()
	return question(d, ctx)
}
