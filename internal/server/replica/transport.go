package replica

import (
	"io"
	"sync/atomic"
	"time"

	"github.com/hashicorp/raft"
)

const (
	resendEvery = 100 * time.Millisecond
	// callBytes bounds the entries of one call, unless there is just one. On a
	// slow link, a call that is cut off then loses little.
	callBytes = 2 << 20
	// Entries of more bytes than this are not sent to a follower that may well reject them.
	probeBytes = 64 << 10
)

// transport is Raft's own, with what a leader needs on slow and broken links. It
// also notes how each follower is doing, which Raft keeps to itself.
type transport struct {
	*raft.NetworkTransport
	stream *stream
	inbox  *inbox
	// follows reports whether this node still leads a server in a term.
	follows func(id raft.ServerID, term uint64) bool
	// isFollowerIn reports whether this node itself is a follower in a term.
	isFollowerIn func(term uint64) bool
	followers    followers
	// preVoteDelay is how long each request for a pre-vote is held back, in nanoseconds.
	preVoteDelay atomic.Int64
}

// Consumer gives Raft the calls of other nodes, by way of the inbox.
func (t *transport) Consumer() <-chan raft.RPC { return t.inbox.calls }

func isHeartbeat(request *raft.AppendEntriesRequest) bool {
	return request.PrevLogEntry == 0 && len(request.Entries) == 0
}

// lastIndex is the entry up to which a follower that accepts the request has the leader's log.
func lastIndex(request *raft.AppendEntriesRequest) uint64 {
	return request.PrevLogEntry + uint64(len(request.Entries))
}

// AppendEntries sends Raft's batch in calls of bounded size, until one is rejected.
func (t *transport) AppendEntries(id raft.ServerID, at raft.ServerAddress, batch *raft.AppendEntriesRequest, response *raft.AppendEntriesResponse) error {
	f := t.followers.note(id, batch.Term, func(*follower) {})
	if isHeartbeat(batch) {
		return t.heartbeat(id, at, batch, response)
	}
	// Raft looks for the end of a follower's log one entry at a time, and would send a batch with each try.
	if !f.inStep && entriesBytes(batch.Entries) > probeBytes {
		probe := *batch
		probe.Entries, probe.LeaderCommitIndex = nil, 0 // Given a commit index, an older kmst would commit whatever follows in its log.
		if err := t.deliver(id, at, &probe, response); err != nil || !response.Success {
			return err
		}
	}
	call := *batch
	for rest := batch.Entries; ; {
		call.Entries = leadingEntries(rest, callBytes)
		rest = rest[len(call.Entries):]
		if err := t.deliver(id, at, &call, response); err != nil {
			return err
		}
		t.followers.note(id, batch.Term, func(f *follower) {
			f.answered(response.Success, lastIndex(&call), max(batch.LeaderCommitIndex, lastIndex(batch)), time.Now())
		})
		if !response.Success || len(rest) == 0 {
			return nil
		}
		last := call.Entries[len(call.Entries)-1]
		call.PrevLogEntry, call.PrevLogTerm = last.Index, last.Term
	}
}

func entriesBytes(entries []*raft.Log) (bytes int) {
	for _, entry := range entries {
		bytes += len(entry.Data)
	}
	return bytes
}

// leadingEntries returns as many entries as fit in so many bytes, and at least the first.
func leadingEntries(entries []*raft.Log, bytes int) []*raft.Log {
	for i, entry := range entries {
		bytes -= len(entry.Data)
		if bytes < 0 {
			return entries[:max(i, 1)]
		}
	}
	return entries
}

// deliver keeps trying a follower that is down. Raft would back off for up to ten
// seconds, and commit nothing meanwhile if it then needed that follower.
func (t *transport) deliver(id raft.ServerID, at raft.ServerAddress, call *raft.AppendEntriesRequest, response *raft.AppendEntriesResponse) error {
	for {
		err := t.NetworkTransport.AppendEntries(id, at, call, response)
		if err == nil || t.IsShutdown() || !t.follows(id, call.Term) {
			return err
		}
		time.Sleep(resendEvery)
	}
}

// heartbeat ends all calls to a follower that has fallen silent. A large one is allowed
// minutes for a slow link, and would otherwise outlast a cut by that long.
func (t *transport) heartbeat(id raft.ServerID, at raft.ServerAddress, request *raft.AppendEntriesRequest, response *raft.AppendEntriesResponse) error {
	err := t.NetworkTransport.AppendEntries(id, at, request, response)
	f := t.followers.note(id, request.Term, func(f *follower) {
		if err == nil {
			f.heard = time.Now()
		}
	})
	if err != nil && time.Since(f.heard) >= callTimeout {
		t.stream.hangUp(func(other string) bool { return other == string(id) })
	}
	return err
}

// RequestPreVote waits for this node's turn. Raft ignores the answer if another node has stood meanwhile.
func (t *transport) RequestPreVote(id raft.ServerID, at raft.ServerAddress, request *raft.RequestPreVoteRequest, response *raft.RequestPreVoteResponse) error {
	time.Sleep(time.Duration(t.preVoteDelay.Load()))
	return t.NetworkTransport.RequestPreVote(id, at, request, response)
}

// InstallSnapshot notes how far a snapshot has brought a follower.
func (t *transport) InstallSnapshot(
	id raft.ServerID, at raft.ServerAddress, request *raft.InstallSnapshotRequest, response *raft.InstallSnapshotResponse, data io.Reader,
) error {
	err := t.NetworkTransport.InstallSnapshot(id, at, request, response, data)
	if err == nil && response.Success {
		t.followers.note(id, request.Term, func(f *follower) { f.match = request.LastLogIndex })
	}
	return err
}
