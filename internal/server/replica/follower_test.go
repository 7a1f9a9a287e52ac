package replica

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/raft"
	"google.golang.org/protobuf/proto"
)

// emptySnapshot is that of a store without graphs.
var emptySnapshot = []byte{0, 0}

// script plays the leaders of one follower, call by call.
type script struct {
	t        *testing.T
	network  *directory
	config   Config
	caller   *Replica
	follower *Replica
	stop     func()
}

func newScript(t *testing.T) *script {
	s := &script{t: t, network: new(directory), config: testConfig(t.TempDir())}
	s.caller, _ = s.network.start(t, testConfig(t.TempDir()))
	s.follower, s.stop = s.network.start(t, s.config)
	must(t, s.caller.Adopt("deployment"))
	must(t, s.follower.Adopt("deployment"))
	return s
}

func (s *script) restart() {
	s.stop()
	s.follower, s.stop = s.network.start(s.t, s.config)
	s.caller.transport.CloseStreams()
}

func (s *script) header() raft.RPCHeader {
	return raft.RPCHeader{ProtocolVersion: raft.ProtocolVersionMax, ID: []byte(s.caller.ID), Addr: []byte("a")}
}

func (s *script) target() (raft.ServerID, raft.ServerAddress) {
	return raft.ServerID(s.follower.ID), serverAddress(s.follower.ID, "node:1")
}

func graphAt(at position) string { return fmt.Sprintf("g%d.%d", at.index, at.term) }

// send gives the follower the entries after one, up to a last that names their term. Each loads a graph.
func (s *script) send(term uint64, after, last position, commit uint64) (accepted bool) {
	s.t.Helper()
	request := &raft.AppendEntriesRequest{RPCHeader: s.header(), Term: term, PrevLogEntry: after.index, PrevLogTerm: after.term, LeaderCommitIndex: commit}
	for index := after.index + 1; index <= last.index; index++ {
		data, err := proto.Marshal(loadPath(graphAt(position{index, last.term}), 1))
		must(s.t, err)
		request.Entries = append(request.Entries, &raft.Log{Index: index, Term: last.term, Data: data})
	}
	var response raft.AppendEntriesResponse
	id, at := s.target()
	must(s.t, s.caller.transport.NetworkTransport.AppendEntries(id, at, request, &response))
	return response.Success
}

func (s *script) install(last position, size int, data io.Reader) error {
	request := &raft.InstallSnapshotRequest{
		RPCHeader: s.header(), SnapshotVersion: 1, Term: last.term, LastLogIndex: last.index, LastLogTerm: last.term,
		Configuration: raft.EncodeConfiguration(raft.Configuration{}), Size: int64(size),
	}
	id, at := s.target()
	return s.caller.transport.InstallSnapshot(id, at, request, new(raft.InstallSnapshotResponse), data)
}

// awaitGraphs waits for the last of these, and then wants no others.
func (s *script) awaitGraphs(entries ...position) {
	s.t.Helper()
	var got, want []string
	for _, at := range entries {
		want = append(want, graphAt(at))
	}
	eventually(s.t, "the last entry is applied", func() bool { return s.follower.Store.Named(want[len(want)-1]) != nil })
	for _, g := range s.follower.Store.Graphs() {
		got = append(got, g.Name)
	}
	slices.Sort(want)
	if !slices.Equal(got, want) {
		s.t.Errorf("the graphs are %v, want %v", got, want)
	}
}

// The follower led in term 2, and died with entries up to 60 that were never committed.
func TestDeposedLeaderCatchesUpAfterASnapshot(t *testing.T) {
	t.Parallel()
	for _, covered := range []uint64{30, 59, 60, 90} {
		for _, restart := range []bool{false, true} {
			t.Run(fmt.Sprint(covered, restart), func(t *testing.T) {
				t.Parallel()
				s, snapshot, next := newScript(t), position{covered, 3}, position{covered + 1, 4}
				s.send(2, position{}, position{60, 2}, 0)
				must(t, s.install(snapshot, len(emptySnapshot), bytes.NewReader(emptySnapshot)))
				if restart {
					s.restart()
				}
				if !s.send(4, snapshot, next, next.index) {
					t.Fatal("the entry after the snapshot was rejected")
				}
				s.awaitGraphs(next)
				if first, _ := s.follower.bolt.FirstIndex(); first != covered {
					t.Errorf("the log starts at %d, so as leader this node could pass on entries that were never committed", first)
				}
				s.restart()
			})
		}
	}
}

// A release without the anchor leaves a directory like this one, in which it installs the snapshot again and again.
func TestLogWithoutItsAnchorIsMendedAtTheStart(t *testing.T) {
	t.Parallel()
	s, snapshot, next := newScript(t), position{30, 3}, position{31, 4}
	s.send(2, position{}, position{60, 2}, 0)
	must(t, s.install(snapshot, len(emptySnapshot), bytes.NewReader(emptySnapshot)))
	must(t, s.follower.bolt.DeleteRange(0, snapshot.index))
	s.restart()
	if !s.send(4, snapshot, next, next.index) {
		t.Fatal("the entry after the snapshot was rejected")
	}
	s.awaitGraphs(next)
}

// The leader has not heard that its call arrived, and the follower has since replaced those entries by a snapshot.
func TestEntriesThatASnapshotCoversAreAccepted(t *testing.T) {
	t.Parallel()
	s := newScript(t)
	must(t, s.install(position{30, 3}, len(emptySnapshot), bytes.NewReader(emptySnapshot)))
	if !s.send(3, position{10, 3}, position{20, 3}, 32) || !s.send(3, position{20, 3}, position{32, 3}, 32) {
		t.Fatal("they were rejected")
	}
	s.awaitGraphs(position{31, 3}, position{32, 3})
}

func TestOnlyWhatTheLeaderHasSentIsCommitted(t *testing.T) {
	t.Parallel()
	s := newScript(t)
	s.send(2, position{}, position{3, 2}, 0)
	s.send(3, position{}, position{1, 2}, 2)
	s.send(3, position{1, 2}, position{2, 3}, 2)
	s.awaitGraphs(position{1, 2}, position{2, 3})
}

func TestFollowerLagsUntilItHasCaughtUp(t *testing.T) {
	t.Parallel()
	s := newScript(t)
	s.send(2, position{}, position{5, 2}, 9)
	s.send(2, position{5, 2}, position{5, 2}, 9)
	if !s.follower.Lagging() {
		t.Error("it does not lag at entry 5 of 9")
	}
	s.send(2, position{5, 2}, position{9, 2}, 9)
	eventually(t, "it has caught up", func() bool { return s.send(2, position{9, 2}, position{9, 2}, 9) && !s.follower.Lagging() })
}

func TestFollowerVotesThoughASnapshotHangs(t *testing.T) {
	t.Parallel()
	s := newScript(t)
	frozen, thaw := io.Pipe()
	defer thaw.Close()
	go func() { _ = s.install(position{30, 3}, 2<<20, frozen) }()
	_, err := thaw.Write(make([]byte, 1<<20))
	must(t, err)
	eventually(t, "the snapshot is on its way", func() bool { return s.follower.raft.CurrentTerm() == 3 })

	eventually(t, "it has voted", func() bool {
		var response raft.RequestVoteResponse
		id, at := s.target()
		_ = s.caller.transport.RequestVote(id, at, &raft.RequestVoteRequest{RPCHeader: s.header(), Term: 4}, &response)
		return response.Granted
	})
}

func TestLargeEntriesReachAFollowerInSeveralCalls(t *testing.T) {
	t.Parallel()
	d := new(directory)
	leader, _ := d.lead(t, testConfig(t.TempDir()))
	const graphs = 5
	for i := range graphs {
		command := loadPath(fmt.Sprint("g", i), 1)
		command.GetLoad().Vertices[0] = strings.Repeat("x", callBytes/3)
		must(t, leader.Commit(t.Context(), command))
	}
	joiner, _ := d.start(t, testConfig(t.TempDir()))
	must(t, joiner.Adopt(leader.ID))
	eventually(t, "the joiner votes", func() bool {
		_ = leader.Govern(t.Context(), []Candidate{asCandidate(leader), asCandidate(joiner)}, 3)
		return slices.ContainsFunc(leader.Servers(), func(s Server) bool { return s.ID == joiner.ID && s.Voter && s.Lag == 0 && !s.Lagging })
	})
	eventually(t, "it has every graph", func() bool { return len(joiner.Store.Graphs()) == graphs })
}

func TestFreshnessFollowsALeaderThatNeverRests(t *testing.T) {
	var near, slow freshness
	now := time.Now()
	for step := uint64(1); step <= 100; step++ {
		now = now.Add(lagTime / 10)
		near.note(100*step, 100*step+150, now)
		slow.note(50*step, 100*step+150, now)
	}
	if near.lagging(now) || !slow.lagging(now) {
		t.Errorf("a node two steps behind lags: %v; one at half the speed: %v", near.lagging(now), slow.lagging(now))
	}
}
