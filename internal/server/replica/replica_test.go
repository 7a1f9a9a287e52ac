package replica

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/hashicorp/raft"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

func TestSnapshotsBoundTheLogAndServeNewVoters(t *testing.T) {
	t.Parallel()
	d, c := new(directory), testConfig(t.TempDir())
	c.SnapshotAfter = 1 << 10
	leader, _ := d.lead(t, c)
	for i := range 100 {
		must(t, leader.Commit(t.Context(), loadPath(fmt.Sprint("g", i), 10)))
	}
	eventually(t, "the log has been cut", func() bool { first, _ := leader.bolt.FirstIndex(); return first > 1 })

	joiner, _ := d.start(t, testConfig(t.TempDir()))
	must(t, joiner.Adopt(leader.ID))
	candidates := []Candidate{asCandidate(leader), asCandidate(joiner)}
	eventually(t, "the joiner leads", func() bool {
		_ = leader.Govern(t.Context(), candidates, 3)
		_, _ = leader.HandOver(t.Context(), candidates)
		return joiner.Barrier(t.Context()) == nil
	})
	for _, name := range []string{"g0", "g99"} {
		if got, want := edgesOf(t, joiner, name), edgesOf(t, leader, name); len(got) != 10 || !slices.Equal(got, want) {
			t.Errorf("the joiner has %q, want %q", got, want)
		}
	}
	if err := leader.Commit(t.Context(), loadPath("late", 1)); !errors.Is(err, model.ErrUnavailable) {
		t.Errorf("the deposed leader's commit gave %v", err)
	}
}

func TestFullDiskRefusesAllButDrops(t *testing.T) {
	t.Parallel()
	c := testConfig(usedDirectory(t))
	c.DiskReserve = 1 << 62
	r, _ := new(directory).lead(t, c)
	if r.Takes(0) {
		t.Skip("free space is not known on this system")
	}
	if err := r.Commit(t.Context(), loadPath("more", 1)); !errors.Is(err, model.ErrLimit) {
		t.Errorf("a load gave %v", err)
	}
	follower := logStore{raft.NewInmemStore(), r.disk}
	if err := follower.StoreLog(&raft.Log{Index: 1, Type: raft.LogCommand, Data: []byte("x")}); !errors.Is(err, errDiskFull) {
		t.Errorf("a follower's log gave %v", err)
	}
	must(t, r.Commit(t.Context(), &store.Command{Kind: &store.Command_Drop{Drop: "id-late"}}))
	if r.raft.Snapshot().Error() == nil {
		t.Error("a snapshot was written")
	}
	if early, late := edgesOf(t, r, "early"), edgesOf(t, r, "late"); len(early) != 500 || late != nil || edgesOf(t, r, "more") != nil {
		t.Errorf("the graphs have %d and %d edges", len(early), len(late))
	}
}

// A node with an empty disk, at the address of a voter, must not vote in its name.
func TestCallsReachOnlyTheNodeTheyAreFor(t *testing.T) {
	t.Parallel()
	d := new(directory)
	caller, _ := d.lead(t, testConfig(t.TempDir()))
	member, _ := d.start(t, testConfig(t.TempDir()))
	must(t, member.Adopt(caller.ID))
	stranger, _ := d.start(t, testConfig(t.TempDir()))
	must(t, stranger.Adopt("another deployment"))
	at, _ := d.locate(member.ID)
	d.enter("its predecessor", at)

	for id, want := range map[string]bool{member.ID: true, stranger.ID: false, "its predecessor": false} {
		request := &raft.RequestVoteRequest{RPCHeader: raft.RPCHeader{ProtocolVersion: raft.ProtocolVersionMax, ID: []byte(caller.ID), Addr: []byte("a")}, Term: 9}
		var response raft.RequestVoteResponse
		if err := caller.transport.RequestVote(raft.ServerID(id), serverAddress(id, "node:1"), request, &response); response.Granted != want {
			t.Errorf("%s: the vote is %v, with the error %v", id, response.Granted, err)
		}
	}
}

func TestUnknownCommandStopsTheStore(t *testing.T) {
	t.Parallel()
	r, _ := new(directory).lead(t, testConfig(t.TempDir()))
	for _, command := range []*store.Command{{}, loadPath("after", 1)} {
		if err := r.Commit(t.Context(), command); !errors.Is(err, model.ErrUnavailable) {
			t.Errorf("the commit gave %v", err)
		}
	}
	if err := <-r.Failure(); err == nil || edgesOf(t, r, "after") != nil || r.raft.Snapshot().Error() == nil {
		t.Errorf("the store went on after %v", err)
	}
}
