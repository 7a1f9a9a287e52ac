package node

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

func TestShortageNamesTheNodeThatIsTooSmall(t *testing.T) {
	node := func(id string, budget uint64) actors.Peer {
		return actors.Peer{Member: &messages.Member{Id: id, Address: id + ":1", MemoryBudget: budget}}
	}
	size := footprint{edges: 3000, vertices: 1000, nameBytes: 5000}
	share, tree := size.atHosts()/3, size.atLeader()
	for name, c := range map[string]struct {
		leader, worker uint64
		leaderHosts    bool
		want           string
	}{
		"just enough":               {tree + share, share, true, ""},
		"the leader's tree":         {tree + share - 1, share, true, "leader:1"},
		"a worker's share":          {tree + share, share - 1, true, "worker:1"},
		"a leader without clusters": {tree, 3 * share / 2, false, ""},
		"and so larger shares":      {tree, share, false, "worker:1"},
	} {
		// An older node does not say what its budget is.
		leader, hosts := node("leader", c.leader), []actors.Peer{node("older", 0), node("worker", c.worker)}
		if c.leaderHosts {
			hosts = append(hosts, leader)
		}
		if got, _, _ := strings.Cut(size.shortage(leader, hosts), " "); got != c.want {
			t.Errorf("%s: got %q, want %q", name, size.shortage(leader, hosts), c.want)
		}
	}
}

func TestOutboxBoundsTheLargeAnswersUnderWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := &outbox{most: 10 * smallAnswer}
		first, end := context.WithCancel(t.Context())
		if err := errors.Join(o.take(first, 11*smallAnswer, false), o.take(first, smallAnswer-1, false), o.take(first, smallAnswer, true)); err != nil {
			t.Errorf("an answer on its own, a small one or a committed one gave %v", err)
		}
		if err := o.take(t.Context(), smallAnswer, false); !errors.Is(err, model.ErrUnavailable) {
			t.Errorf("one more gave %v", err)
		}
		end()
		synctest.Wait()
		if err := o.take(t.Context(), 10*smallAnswer, false); err != nil {
			t.Errorf("after the others had gone, it gave %v", err)
		}
	})
}
