package replica

import (
	"sync"
	"time"

	"github.com/hashicorp/raft"
)

// inbox stands between the network and Raft. It mends the leader's calls where Raft
// would mishandle them, and learns from them how far this node is behind.
// Only the heartbeats that bring news pass through it.
type inbox struct {
	calls   chan raft.RPC
	closing <-chan struct{}

	mu        sync.Mutex
	term      uint64
	freshness freshness
}

// receive passes calls on to Raft until the replica closes.
func (r *Replica) receive(network <-chan raft.RPC) {
	in := r.transport.inbox
	for {
		var call raft.RPC
		select {
		case call = <-network:
		case <-r.closing:
			return
		}
		if request, ok := call.Command.(*raft.AppendEntriesRequest); ok && !isHeartbeat(request) {
			in.note(request, r.raft.AppliedIndex(), time.Now())
			startAtAnchor(request, r.entries.anchor(), r.raft.LastIndex())
			limitCommit(request)
		}
		in.pass(call)
	}
}

// pass gives a call to Raft's main goroutine, unless the replica closes first.
func (in *inbox) pass(call raft.RPC) {
	select {
	case in.calls <- call:
	case <-in.closing:
	}
}

// note counts this node as fresh once it has applied all that it was told of. So it
// also lags while it holds entries that the leader cannot commit.
func (in *inbox) note(request *raft.AppendEntriesRequest, applied uint64, now time.Time) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if request.Term >= in.term && request.LeaderCommitIndex > 0 { // A probe does not say how far the leader is.
		in.term = request.Term
		in.freshness.note(applied, max(request.LeaderCommitIndex, lastIndex(request)), now)
	}
}

func (in *inbox) lagging(now time.Time) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.freshness.lagging(now)
}

// startAtAnchor drops the entries that this node's snapshot covers. They are committed, so
// they agree with the leader's. Raft would reject them for want of a copy to compare, and
// the leader would go back until it sent its own snapshot, which may be the older.
func startAtAnchor(request *raft.AppendEntriesRequest, a anchor, endOfLog uint64) {
	if request.PrevLogEntry > a.index {
		return
	}
	covered := min(a.index, lastIndex(request)) - request.PrevLogEntry
	request.Entries = request.Entries[covered:]
	request.PrevLogEntry, request.PrevLogTerm = a.index, a.term
	// Raft keeps the term of its last entry in memory, where the anchor has not replaced it.
	if a.displaced != 0 && endOfLog == a.index {
		request.PrevLogTerm = a.displaced
	}
}

// limitCommit keeps Raft from committing entries beyond those that the request vouches
// for. It would go on to the end of this node's log, where a deposed leader's may remain.
func limitCommit(request *raft.AppendEntriesRequest) {
	request.LeaderCommitIndex = min(request.LeaderCommitIndex, lastIndex(request))
}
