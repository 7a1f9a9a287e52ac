package replica

import "github.com/hashicorp/raft"

// SetHeartbeatHandler lets Raft answer a heartbeat beside its main goroutine only if that changes neither its term nor its state.
//
// Otherwise the main goroutine would not notice the change. A deposed leader would write its next entry
// in its successor's term, where it passes for the successor's own entry, and is applied in place of that.
func (t *transport) SetHeartbeatHandler(answer func(raft.RPC)) {
	t.NetworkTransport.SetHeartbeatHandler(func(call raft.RPC) {
		if request, ok := call.Command.(*raft.AppendEntriesRequest); ok && t.isFollowerIn(request.Term) {
			answer(call)
			return
		}
		t.inbox.pass(call)
	})
}

// isFollowerIn reports whether this node is already a follower in a term.
func (r *Replica) isFollowerIn(term uint64) bool {
	select {
	case <-r.started:
		return r.raft.CurrentTerm() == term && r.raft.State() == raft.Follower
	default:
		return false
	}
}
