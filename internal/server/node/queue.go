package node

import (
	"slices"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/peer"
)

// A call joins a group only while that has at most so many operations. A longer one fills its own windows.
const mostGroupOps = 4096

// The next group waits for the clients of the last for this share of the time that that took, and at most for so long.
const gatherShare, mostGathering = 3, 10 * time.Millisecond

// call is an Apply on its way through the leader. Once done is closed, it has a response or an error.
type call struct {
	*peer.Call
	ops []model.Op
	// alone keeps it out of groups, since one that it was in has passed a limit.
	alone bool

	done     chan struct{}
	response []byte // an encoded ApplyResponse
	err      error
	repeat   bool // the response is that of an earlier copy
}

func (c *call) answer(response []byte, err error) {
	c.response, c.err = response, err
	close(c.done)
}

func (c *call) answered() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

// queue has the calls that wait for a graph, in the order in which they will run. While there are any, one goroutine serves it.
type queue struct {
	mu      sync.Mutex
	waiting []*call
	served  bool
	// expected is how many calls may be waiting by the deadline. While gather waits for them, gathered is closed once they are.
	expected int
	deadline time.Time
	gathered chan struct{}
}

// add reports whether it falls to the caller to have the queue served.
func (q *queue) add(c *call) (first bool, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.waiting) >= mostPending {
		return false, errGraphBusy
	}
	q.waiting = append(q.waiting, c)
	if q.gathered != nil && len(q.waiting) >= q.expected {
		close(q.gathered)
		q.gathered = nil
	}
	first = !q.served
	q.served = true
	return first, nil
}

// expect comes just before so many calls are answered, whose group took so long. Their clients are likely to call again at once.
func (q *queue) expect(answered int, took time.Duration) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.expected = min(len(q.waiting)+answered, mostPending)
	q.deadline = time.Now().Add(min(took/gatherShare, mostGathering))
}

// gather waits a little for the calls that are expected. Clients that each wait for their answer would
// otherwise fall into two groups that take turns, and pay for twice the commits. A lone client never waits.
func (q *queue) gather() {
	q.mu.Lock()
	if len(q.waiting) >= q.expected {
		q.mu.Unlock()
		return
	}
	gathered, patience := make(chan struct{}), time.Until(q.deadline)
	q.gathered = gathered
	q.mu.Unlock()
	select {
	case <-gathered:
	case <-time.After(patience):
	}
}

// withdraw reports whether the call was still waiting.
func (q *queue) withdraw(c *call) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	i := slices.Index(q.waiting, c)
	if i >= 0 {
		q.waiting = slices.Delete(q.waiting, i, i+1)
	}
	return i >= 0
}

// more reports whether any call is waiting. If none is, the queue is no longer served.
func (q *queue) more() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.served = len(q.waiting) > 0
	return q.served
}

// take returns the first call, if there is one, and with sharing those behind it that may run with it.
func (q *queue) take(sharing bool) (group []*call) {
	q.mu.Lock()
	defer q.mu.Unlock()
	ops := 0
	for _, c := range q.waiting {
		ops += len(c.ops)
		if len(group) > 0 && (!sharing || ops > mostGroupOps || !c.mayJoin(group)) {
			break
		}
		group = append(group, c)
	}
	q.waiting = slices.Delete(q.waiting, 0, len(group))
	return group
}

// mayJoin keeps two requests of one client apart, so that a repeat finds the first one's answer in the store.
// A call that is advancing must lead its group, since only the first operation of a batch can have begun.
func (c *call) mayJoin(group []*call) bool {
	sameClient := func(other *call) bool { return c.Request.Client != "" && other.Request.Client == c.Request.Client }
	return !c.alone && !group[0].alone && !c.Request.Advancing && !slices.ContainsFunc(group, sameClient)
}

// putBack returns the calls of a group that are still unanswered to the front.
func (q *queue) putBack(group []*call) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting = slices.Insert(q.waiting, 0, slices.DeleteFunc(group, (*call).answered)...)
}
