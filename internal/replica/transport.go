package replica

import (
	"sync"
	"time"

	"github.com/hashicorp/raft"
)

const resendEvery = 100 * time.Millisecond

// transport notes how each follower is doing, which Raft keeps to itself.
type transport struct {
	*raft.NetworkTransport
	// follows reports whether this node still leads a server in a term.
	follows func(id raft.ServerID, term uint64) bool

	mu        sync.Mutex
	term      uint64
	followers map[raft.ServerID]follower
}

type follower struct {
	heard time.Time // or else first called
	match uint64    // it has the log up to here
}

// AppendEntries keeps trying a follower that is down. Raft would back off for up
// to ten seconds, and commit nothing meanwhile if it then needed that follower.
func (t *transport) AppendEntries(id raft.ServerID, at raft.ServerAddress, req *raft.AppendEntriesRequest, resp *raft.AppendEntriesResponse) error {
	heartbeat := req.PrevLogEntry == 0 && len(req.Entries) == 0
	t.note(id, req.Term, func(*follower) {})
	err := t.NetworkTransport.AppendEntries(id, at, req, resp)
	for err != nil && !heartbeat && !t.IsShutdown() && t.follows(id, req.Term) {
		time.Sleep(resendEvery)
		err = t.NetworkTransport.AppendEntries(id, at, req, resp)
	}
	if err == nil {
		t.note(id, req.Term, func(f *follower) {
			if f.heard = time.Now(); resp.Success && !heartbeat {
				f.match = req.PrevLogEntry + uint64(len(req.Entries))
			}
		})
	}
	return err
}

func (t *transport) note(id raft.ServerID, term uint64, change func(*follower)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if term > t.term {
		t.term, t.followers = term, map[raft.ServerID]follower{}
	} else if term < t.term {
		return
	}
	f, known := t.followers[id]
	if !known {
		f.heard = time.Now()
	}
	change(&f)
	t.followers[id] = f
}

// follower returns what is known of a server in a term.
func (t *transport) follower(id raft.ServerID, term uint64) (f follower, known bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	f, known = t.followers[id]
	return f, known && term == t.term
}

func (t *transport) forget(id raft.ServerID) {
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.followers, id)
}
