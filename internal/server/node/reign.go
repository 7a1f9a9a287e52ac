package node

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/replica"
	"github.com/kinetic-mst/kmst/internal/server/statuspage"
	"github.com/kinetic-mst/kmst/internal/server/store"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	roomCheckEvery = time.Second
	// A leader that has lost its majority keeps its engines for this long.
	interregnum = 5 * time.Second
)

var errDeposed = unavailable("the leader has changed")

func unavailable(format string, args ...any) error {
	return model.Because(model.ErrUnavailable, fmt.Sprintf(format, args...))
}

// reign is what a leader keeps in memory. All of it can be rebuilt from the store.
// It outlasts a term if this node is elected again at once, as after a stall.
// Should another have led meanwhile, the graphs' versions show it.
type reign struct {
	*node
	term   atomic.Uint64   // the latest in which the store was brought up to date
	ctx    context.Context // ends with the reign
	epochs atomic.Uint32
	began  time.Time
	recent statuspage.Recent

	readingEvents sync.Mutex

	mu      sync.Mutex
	graphs  map[string]*served // by id
	removed map[string]bool    // the ids of nodes that an operator has struck off
}

// lead runs a reign whenever this node is elected.
func (n *node) lead(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case <-n.replica.Elections():
		case <-ctx.Done():
		}
		if r := (&reign{node: n, began: time.Now(), graphs: map[string]*served{}, removed: map[string]bool{}}); ctx.Err() == nil && n.replica.Leading() != 0 {
			r.run(ctx)
		}
	}
}

func (r *reign) run(ctx context.Context) {
	var end context.CancelCauseFunc
	r.ctx, end = context.WithCancelCause(context.Background())
	var duties sync.WaitGroup
	start := sync.OnceFunc(func() {
		r.sampleCounts()
		duties.Go(func() { r.repeat(governEvery, r.govern) })
		duties.Go(func() { r.repeat(tendEvery, r.tend) })
		duties.Go(func() { r.repeat(statuspage.SampleEvery, r.sampleCounts) })
		duties.Go(func() { r.repeat(statuspage.SampleEvery, r.sampleWeights) })
		duties.Go(func() { r.repeat(leaseEvery, r.endLeases) })
		duties.Go(func() { r.repeat(wire.AnswerLife/6, r.expireAnswers) })
	})
	for again := true; again; again = r.reelected(ctx) {
		// The store must have all that earlier leaders committed.
		if term := r.replica.Leading(); term != 0 && r.replica.Barrier(ctx) == nil {
			r.term.Store(term)
			start()
			r.serveTerm(ctx, term)
		}
	}
	end(errDeposed)
	for _, s := range r.allServed() {
		s.retire(errDeposed)
	}
	duties.Wait()
}

func (r *reign) serveTerm(ctx context.Context, term uint64) {
	r.log.Info("leading", "term", term)
	r.reign.Store(r)
	r.gossip.Load().Tell(func(m *messages.Member) { m.Leading = term })
	for r.replica.Leading() == term && ctx.Err() == nil {
		select {
		case <-r.replica.Elections():
		case <-ctx.Done():
		}
	}
	r.reign.Store(nil)
	r.gossip.Load().Tell(func(m *messages.Member) { m.Leading = 0 })
	r.log.Info("no longer leading", "term", term)
}

// reelected waits a little, unless it is known that another node leads.
func (r *reign) reelected(ctx context.Context) bool {
	for start := time.Now(); ctx.Err() == nil; time.Sleep(pollEvery) {
		if r.replica.Leading() != 0 {
			return true
		} else if leader := r.replica.Leader(); leader != "" && leader != r.replica.ID || time.Since(start) > interregnum {
			break
		}
	}
	return false
}

func (r *reign) repeat(every time.Duration, duty func()) {
	for tick := time.Tick(every); ; {
		select {
		case <-tick:
			duty()
		case <-r.ctx.Done():
			return
		}
	}
}

// room refuses unless the leader and a majority have disks that are not full.
func (r *reign) room() error {
	members, voters := r.members(), slices.DeleteFunc(r.replica.Servers(), func(s replica.Server) bool { return !s.Voter })
	full, able := "", 0
	for _, v := range voters {
		if slices.ContainsFunc(members, func(p actors.Peer) bool { return p.Id == v.ID && p.DiskFull }) {
			if full = v.Address; v.ID == r.replica.ID {
				able = -len(voters)
			}
		} else if v.Responsive() {
			able++
		}
	}
	if full != "" && able <= len(voters)/2 {
		return fmt.Errorf("%w: the disk of %s is full; free some space or drop a graph", model.ErrLimit, full)
	}
	return nil
}

// refusal is room for a write. While an earlier one may yet go through, that may be
// a copy of this one, so a client must not be told that nothing has changed.
func (r *reign) refusal() error { return r.hedged(r.room()) }

func (r *reign) hedged(err error) error {
	if errors.Is(err, model.ErrLimit) && r.replica.Undecided() {
		return unavailable("%v", err)
	}
	return err
}

// commit has the errors of Replica.Commit.
func (r *reign) commit(command *store.Command) error {
	if err := r.refusal(); err != nil && !command.Essential() {
		return err
	}
	for r.reign.Load() != r && r.ctx.Err() == nil { // a failed commit would cost its engine
		time.Sleep(pollEvery)
	}
	start := time.Now()
	err := r.whileRoom(r.ctx, func(ctx context.Context) error { return r.replica.Commit(ctx, command) })
	r.metrics.commits.Observe(time.Since(start).Seconds())
	return r.hedged(err)
}

// whileRoom gives up waiting for an entry that the followers have no room for.
func (r *reign) whileRoom(ctx context.Context, wait func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer time.AfterFunc(roomCheckEvery, func() {
		for tick := time.Tick(roomCheckEvery); ctx.Err() == nil; <-tick {
			if err := r.room(); err != nil {
				cancel(unavailable("%v", err))
			}
		}
	}).Stop()
	return wait(ctx)
}

// read calls look when the store has all that was answered before, by any leader.
func (r *reign) read(ctx context.Context, look func()) (err error) {
	term := r.term.Load()
	if r.room() == nil {
		err = r.whileRoom(ctx, r.replica.Barrier)
	} else {
		err = r.replica.Poll(ctx)
	}
	if err != nil {
		return err
	}
	// A follower's store is empty while a snapshot is put in.
	if look(); r.replica.Leading() != term {
		return errDeposed
	}
	return nil
}

// chooser is a request that chooses a graph.
type chooser interface {
	GetGraph() string
	GetId() string
}

func (r *reign) lookUp(c chooser) *store.Graph {
	if c.GetId() != "" {
		return r.replica.Store.Graph(c.GetId())
	}
	return r.replica.Store.Named(c.GetGraph())
}

// find returns a graph as of a confirmed moment.
func (r *reign) find(ctx context.Context, c chooser) (g *store.Graph, err error) {
	if c.GetGraph() == "" && c.GetId() == "" {
		return nil, fmt.Errorf("%w: the request names no graph", model.ErrInvalid)
	}
	if err := r.read(ctx, func() { g = r.lookUp(c) }); err != nil {
		return nil, err
	} else if g == nil {
		return nil, noGraph(c)
	}
	return g, nil
}

func noGraph(c chooser) error {
	if c.GetGraph() != "" {
		return fmt.Errorf("%w: %s", model.ErrNoGraph, model.Quote(c.GetGraph()))
	}
	return fmt.Errorf("%w: it was dropped, or was temporary and unused for %v", model.ErrNoGraph, wire.Lease)
}
