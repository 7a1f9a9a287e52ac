package replica

import (
	"context"
	"errors"
	"sync"
	"testing"
	"time"

	"github.com/hashicorp/raft"

	"github.com/kinetic-mst/kmst/internal/model"
)

// freezeHeartbeats keeps a replica from answering heartbeats until the test ends. It still takes
// the leader's other calls, so the leader keeps its lease.
func freezeHeartbeats(t *testing.T, r *Replica) {
	r.transport.SetHeartbeatHandler(func(call raft.RPC) {
		<-t.Context().Done()
		call.Respond(nil, raft.ErrRaftShutdown)
	})
}

func mustConfirm(t *testing.T, r *Replica) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if err := r.Confirm(ctx); err != nil {
		t.Errorf("the lead was not confirmed: %v", err)
	}
}

func mustNotConfirm(t *testing.T, r *Replica) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*resendEvery)
	defer cancel()
	if err := r.Confirm(ctx); !errors.Is(err, model.ErrUnavailable) {
		t.Errorf("Confirm gave %v", err)
	}
}

func TestConfirmWritesNoEntry(t *testing.T) {
	t.Parallel()
	for _, voters := range []int{1, 3} {
		leader := newGroup(t, voters, 0).replicas[0]
		before := leader.raft.LastIndex()
		var reads sync.WaitGroup
		for range 50 {
			reads.Go(func() { mustConfirm(t, leader) })
		}
		reads.Wait()
		if after := leader.raft.LastIndex(); after != before {
			t.Errorf("with %d voters the log grew from %d to %d", voters, before, after)
		}
	}
}

func TestFollowerDoesNotConfirm(t *testing.T) {
	t.Parallel()
	mustNotConfirm(t, newGroup(t, 2, 0).replicas[1])
}

func TestLeaderWithoutItsMajorityNeverConfirms(t *testing.T) {
	t.Parallel()
	g := newGroup(t, 3, 0)
	mustConfirm(t, g.replicas[0])
	g.stops[1]()
	g.stops[2]()
	// Only the loss of the lead can end this call.
	if err := g.replicas[0].Confirm(t.Context()); !errors.Is(err, model.ErrUnavailable) {
		t.Errorf("Confirm gave %v", err)
	}
}

func TestVoterInALaterTermDoesNotConfirm(t *testing.T) {
	t.Parallel()
	s := newScript(t)
	s.send(3, position{}, position{1, 3}, 0)
	id, at := s.target()
	for _, term := range []uint64{2, 3} {
		if accepted := s.caller.sendHeartbeat(raft.Server{ID: id, Address: at}, term); accepted != (term == 3) {
			t.Errorf("a voter in term 3 accepts a heartbeat of term %d: %v", term, accepted)
		}
	}
}

func TestNonVotersDoNotConfirm(t *testing.T) {
	t.Parallel()
	g := newGroup(t, 2, 2)
	mustConfirm(t, g.replicas[0])
	freezeHeartbeats(t, g.replicas[1])
	mustNotConfirm(t, g.replicas[0])
}

func TestOneFrozenVoterOfThreeDoesNotBlockConfirm(t *testing.T) {
	t.Parallel()
	g := newGroup(t, 3, 0)
	freezeHeartbeats(t, g.replicas[1])
	for range 50 {
		mustConfirm(t, g.replicas[0])
	}
}

func TestConfirmNeedsNoDisk(t *testing.T) {
	t.Parallel()
	g := newGroup(t, 3, 0)
	leader := g.replicas[0]
	for _, r := range g.replicas[1:] {
		r.bolt.writing.Lock()
		defer r.bolt.writing.Unlock()
	}
	before := leader.raft.LastIndex()
	go func() { _ = leader.Commit(t.Context(), loadPath("stuck", 1000)) }()
	eventually(t, "the entry is on its way", func() bool { return leader.raft.LastIndex() > before })
	mustConfirm(t, leader)
}
