package replica

import (
	"sync"
	"time"

	"github.com/hashicorp/raft"
)

// lagTime is how far behind the leader a node may be, and still be counted on for a commit.
const lagTime = 3 * time.Second

// freshness measures lag in time, since entries differ a millionfold in size.
// The node holds all that the leader had at asOf. It was short of goal at goalSet.
type freshness struct {
	asOf    time.Time
	goal    uint64
	goalSet time.Time
}

// note records that the node now has the log up to one entry, and the leader up to another.
func (f *freshness) note(has, leaderHas uint64, now time.Time) {
	if has < f.goal && has < leaderHas {
		return
	}
	f.asOf = f.goalSet
	if has >= leaderHas {
		f.asOf = now
	}
	f.goal, f.goalSet = leaderHas, now
}

// lagging is also true of a node that has not yet been seen to catch up.
func (f *freshness) lagging(now time.Time) bool { return now.Sub(f.asOf) > lagTime }

// follower is what a leader knows of a node that gets the log.
type follower struct {
	// heard is when it last answered, or else when it was first called.
	heard time.Time
	// match is the entry up to which it has the log, or 0 if that is not known.
	match uint64
	// inStep says that it accepted the last entries that it was sent.
	inStep bool
	freshness
}

// answered records the answer to a call that carried the log up to sent.
func (f *follower) answered(accepted bool, sent, leaderHas uint64, now time.Time) {
	f.heard, f.inStep = now, accepted
	if accepted {
		f.match = sent
		f.note(sent, leaderHas, now)
	}
}

// followers holds the followers of the latest term in which this node has called any.
type followers struct {
	mu   sync.Mutex
	term uint64
	byID map[raft.ServerID]follower
}

// note changes a follower, and returns it. A note about a past term is not kept.
func (fs *followers) note(id raft.ServerID, term uint64, change func(*follower)) follower {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	if term > fs.term {
		fs.term = term
		fs.byID = map[raft.ServerID]follower{}
	}
	f, known := fs.byID[id]
	if !known {
		f.heard = time.Now()
	}
	if term == fs.term {
		change(&f)
		fs.byID[id] = f
	}
	return f
}

// get returns what is known of a server in a term.
func (fs *followers) get(id raft.ServerID, term uint64) (f follower, known bool) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	f, known = fs.byID[id]
	return f, known && term == fs.term
}

func (fs *followers) forget(id raft.ServerID) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	delete(fs.byID, id)
}
