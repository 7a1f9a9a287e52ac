package replica

import (
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/raft"
)

// ticket is a read's place among those that have asked this node to confirm its lead in a term.
type ticket struct{ term, number uint64 }

// covers reports whether a heartbeat that bears this ticket can confirm a read that holds the other.
func (t ticket) covers(read ticket) bool { return t.term == read.term && t.number >= read.number }

// rounds shares heartbeats among the reads that wait for them.
//
// A heartbeat bears the number of the last ticket issued before it was sent, so it covers
// no read that began later. At most one is on its way to each voter, however many reads wait.
type rounds struct {
	// send reports whether a voter has accepted a heartbeat of a term.
	send func(voter raft.Server, term uint64) bool

	mu     sync.Mutex
	issued uint64
	// busy has the voters that have yet to answer, or that failed a moment ago.
	busy map[raft.ServerID]bool
	// accepted has the ticket of the last heartbeat that each voter accepted.
	accepted map[raft.ServerID]ticket
	// freed is closed and replaced whenever a voter ceases to be busy.
	freed chan struct{}
}

func newRounds(send func(voter raft.Server, term uint64) bool) *rounds {
	return &rounds{send: send, busy: map[raft.ServerID]bool{}, accepted: map[raft.ServerID]ticket{}, freed: make(chan struct{})}
}

func (rs *rounds) issue(term uint64) ticket {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	rs.issued++
	return ticket{term, rs.issued}
}

// count says how many of the voters have confirmed a read. The channel is closed when it is worth counting again.
func (rs *rounds) count(read ticket, voters []raft.Server) (confirmed int, again <-chan struct{}) {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	for _, voter := range voters {
		if rs.accepted[voter.ID].covers(read) {
			confirmed++
		}
	}
	return confirmed, rs.freed
}

// ask sends a heartbeat to each of the voters that has not confirmed a read and is not busy.
// It forgets the answers of servers that are no longer among them.
func (rs *rounds) ask(read ticket, voters []raft.Server) {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	maps.DeleteFunc(rs.accepted, func(id raft.ServerID, _ ticket) bool { return !slices.ContainsFunc(voters, hasID(id)) })
	for _, voter := range voters {
		if !rs.busy[voter.ID] && !rs.accepted[voter.ID].covers(read) {
			rs.busy[voter.ID] = true
			go rs.call(voter, ticket{read.term, rs.issued})
		}
	}
}

// call keeps a voter busy for a while after a failure, which bounds the rate of calls to one that is down.
func (rs *rounds) call(voter raft.Server, borne ticket) {
	accepted := rs.send(voter, borne.term)
	if !accepted {
		time.Sleep(resendEvery)
	}
	rs.mu.Lock()
	defer rs.mu.Unlock()
	if accepted {
		rs.accepted[voter.ID] = borne
	}
	delete(rs.busy, voter.ID)
	close(rs.freed)
	rs.freed = make(chan struct{})
}
