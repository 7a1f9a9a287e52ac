package replica

import (
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/raft"
)

const (
	// A leader that is silent for this long, or up to three times that, is replaced.
	heartbeatTimeout = time.Second
	// A new leader must rebuild every engine, and the work of large ones can stall a
	// busy machine. So the time-out grows with the edges, lest each leader be
	// deposed before it has finished.
	edgesPerSecond, mostTimeout = 2_000_000, 10 * time.Second
	// Counting the edges sorts the whole catalogue, so it is done only this often.
	recountEvery = 2 * time.Second

	// The voters give up on a leader that is gone at nearly the same moment. The first of them
	// waits for firstTurn before it asks for pre-votes, since a voter that has not yet given up
	// would refuse. Each of the others waits for turnLength more, lest they split the vote.
	firstTurn, turnLength = 150 * time.Millisecond, 250 * time.Millisecond
)

// pacer is what Pace remembers between calls. Its lock guards all of it.
type pacer struct {
	mu sync.Mutex
	// leader is the last node that was heard to lead. Unlike Raft's, it outlasts a time-out.
	leader string
	// edges is the number that the store held when they were last counted.
	edges   int64
	counted time.Time
	lookout lookout
}

func (r *Replica) reload(change func(*raft.ReloadableConfig)) {
	r.reloading.Lock()
	defer r.reloading.Unlock()
	old := r.raft.ReloadableConfig()
	c := old
	change(&c)
	if c != old {
		_ = r.raft.ReloadConfig(c) // This fails only for time-outs below the leader's lease.
	}
}

// campaign starts an election at once, as lowering the time-out does if no leader has been heard.
func (r *Replica) campaign() {
	r.reload(func(c *raft.ReloadableConfig) { c.HeartbeatTimeout = heartbeatTimeout })
}

// Pace sets how long this node waits for a silent leader. It must be called often.
// The last leader waits least, so that it wins if it has only stalled. A voter waits as little
// once it knows that the leader is gone: its port refuses connections, or dead says so.
func (r *Replica) Pace(dead func(id string) bool) {
	p := &r.pacer
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	if leader := r.Leader(); leader != "" {
		p.leader = leader
	}
	if now.Sub(p.counted) >= recountEvery {
		p.edges = r.storedEdges()
		p.counted = now
	}
	turn, gone := r.succession(dead, now)
	r.transport.preVoteDelay.Store(int64(turn))

	timeout := min(time.Duration(p.edges/edgesPerSecond)*time.Second, mostTimeout)
	if gone || p.leader == r.ID || timeout <= heartbeatTimeout {
		timeout = heartbeatTimeout + 1
	}
	r.reload(func(c *raft.ReloadableConfig) { c.HeartbeatTimeout, c.ElectionTimeout = timeout, timeout })
	if gone {
		// Left to itself, Raft looks at the silence only once in every one or two time-outs.
		r.campaign()
	}
}

func (r *Replica) storedEdges() (edges int64) {
	for _, g := range r.Store.Graphs() {
		edges += int64(g.Progress.Edges)
	}
	return edges
}

// succession reports whether this node is a voter whose last leader is gone, and if so how
// long it must hold back its requests for pre-votes. The caller holds the pacer's lock.
func (r *Replica) succession(dead func(id string) bool, now time.Time) (turn time.Duration, gone bool) {
	p := &r.pacer
	quiet := silence{p.leader, r.raft.LastContact()}
	if quiet.leader == "" || quiet.leader == r.ID || now.Sub(quiet.since) < suspectAfter {
		return 0, false
	}
	heirs := slices.DeleteFunc(r.voters(), hasID(raft.ServerID(quiet.leader)))
	rank := slices.IndexFunc(heirs, hasID(raft.ServerID(r.ID)))
	if rank < 0 {
		return 0, false
	}
	if dead(quiet.leader) || p.lookout.refused(quiet, now) {
		return firstTurn + time.Duration(rank)*turnLength, true
	}
	return 0, false
}
