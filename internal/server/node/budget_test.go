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

func TestHostsAreChosenByTheirBudgets(t *testing.T) {
	size := footprint{edges: 6000, vertices: 1000, nameBytes: 5000}
	all, tree := size.atHosts(), size.atOwner()
	for name, c := range map[string]struct {
		budgets      [3]uint64 // of a, which leads, b and c
		leaderHosts  bool
		hosts, short string
	}{
		"ample room":                  {[3]uint64{100 * all, all, all}, true, "abc", ""},
		"just enough":                 {[3]uint64{tree + all/3, all / 3, all / 3}, true, "abc", ""},
		"not quite":                   {[3]uint64{tree + all/3, all / 3, all/3 - 1}, true, "abc", "c"},
		"one small node":              {[3]uint64{10 * all, all / 2, 10 * all}, true, "ac", ""},
		"a leader with no more room":  {[3]uint64{tree, all, all}, true, "bc", ""},
		"a leader without room":       {[3]uint64{tree - 1, all, all}, true, "bc", "a"},
		"a leader that hosts nothing": {[3]uint64{100 * all, all / 3, all / 3}, false, "bc", "c"},
		"older nodes give no budget":  {[3]uint64{}, true, "abc", ""},
	} {
		var nodes []actors.Peer
		for i, id := range []string{"a", "b", "c"} {
			nodes = append(nodes, actors.Peer{Member: &messages.Member{Id: id, Address: id, MemoryBudget: c.budgets[i]}})
		}
		leader := nodes[0]
		if !c.leaderHosts {
			nodes = nodes[1:]
		}
		hosts, shortage := size.fit(leader, nodes)
		ids := ""
		for _, host := range hosts {
			ids += host.Id
		}
		if short, _, _ := strings.Cut(shortage, " "); ids != c.hosts || short != c.short {
			t.Errorf("%s: the hosts are %q and the shortage is %q, want %q and one at %q", name, ids, shortage, c.hosts, c.short)
		}
	}
}

func TestOutboxBoundsTheLargeAnswersUnderWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := &outbox{most: 10 * smallAnswer}
		first, end := context.WithCancel(t.Context())
		if err := errors.Join(o.take(first, 11*smallAnswer, false), o.take(first, smallAnswer-1, false), o.take(first, smallAnswer, true)); err != nil {
			t.Errorf("an answer on its own, a small one or an owed one gave %v", err)
		}
		if err := o.take(t.Context(), smallAnswer, false); !errors.Is(err, model.ErrUnavailable) {
			t.Errorf("one more gave %v", err)
		}
		if before, _, after := o.mayOwe(), o.take(first, 10*smallAnswer, true), o.mayOwe(); before != nil || after == nil {
			t.Errorf("as owed answers fill it twice over, it gives %v and then %v", before, after)
		}
		end()
		synctest.Wait()
		if err := o.take(t.Context(), 10*smallAnswer, false); err != nil {
			t.Errorf("after the others had gone, it gave %v", err)
		}
	})
}
