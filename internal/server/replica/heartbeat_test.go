package replica

import (
	"errors"
	"testing"

	"github.com/hashicorp/raft"

	"github.com/kinetic-mst/kmst/internal/model"
)

// An entry is known by its index and term alone. So one that a deposed leader wrote in its successor's
// term would pass for the successor's own, and that node's store would differ from the others for good.
func TestLeaderThatAHeartbeatDeposesWritesNothingInTheNewTerm(t *testing.T) {
	t.Parallel()
	s := &script{t: t, network: new(directory)}
	s.follower, _ = s.network.lead(t, testConfig(t.TempDir()))
	s.caller, _ = s.network.start(t, testConfig(t.TempDir()))
	must(t, s.caller.Adopt(s.follower.Deployment()))
	must(t, s.follower.Barrier(t.Context()))
	before, newTerm := s.follower.raft.LastIndex(), s.follower.Leading()+1

	if !s.send(newTerm, position{}, position{}, 0) {
		t.Fatal("the heartbeat was rejected")
	}
	// The node is the only voter, so it may have been elected again, in a still later term.
	if err := s.follower.Commit(t.Context(), loadPath("g", 1)); err != nil && !errors.Is(err, model.ErrUnavailable) {
		t.Fatal(err)
	}
	for index := before + 1; index <= s.follower.raft.LastIndex(); index++ {
		var entry raft.Log
		must(t, s.follower.entries.GetLog(index, &entry))
		if entry.Term == newTerm {
			t.Errorf("the deposed leader wrote entry %d in term %d", index, newTerm)
		}
	}
}

// Raft's main goroutine takes in a whole snapshot at a time, and the leader must hear from the follower meanwhile.
func TestFollowerAnswersItsLeadersHeartbeatsWhileItIsBusy(t *testing.T) {
	t.Parallel()
	s := newScript(t)
	s.send(2, position{}, position{1, 2}, 0)
	s.follower.entries.mu.Lock() // An entry that conflicts with the log waits for this.
	stored := make(chan bool)
	go func() { stored <- s.send(3, position{}, position{1, 3}, 0) }()
	defer func() {
		s.follower.entries.mu.Unlock()
		<-stored
	}()
	eventually(t, "the follower is in the new term", func() bool { return s.follower.raft.CurrentTerm() == 3 })
	if !s.send(3, position{}, position{}, 0) {
		t.Error("the heartbeat was rejected")
	}
}
