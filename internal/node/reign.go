package node

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/replica"
	"github.com/kinetic-mst/kmst/internal/store"
	"github.com/kinetic-mst/kmst/internal/wire"
	"github.com/kinetic-mst/kmst/messages"
)

const roomCheckEvery = time.Second

var errDeposed = unavailable("the leader has changed")

func unavailable(format string, args ...any) error {
	return model.Because(model.ErrUnavailable, fmt.Sprintf(format, args...))
}

// reign is what a leader keeps in memory for one term. All of it can be rebuilt from the store.
type reign struct {
	*node
	term   uint64
	ctx    context.Context // ends with the reign
	epochs atomic.Uint32

	mu      sync.Mutex
	graphs  map[string]*served // by id
	removed map[string]bool    // the ids of nodes that an operator has struck off
}

// lead runs a reign whenever this node is elected.
func (n *node) lead(ctx context.Context) {
	end := func() {}
	defer func() { end() }()
	for {
		select {
		case <-n.replica.Elections():
		case <-ctx.Done():
			return
		}
		end()
		r := &reign{node: n, term: n.replica.Leading(), graphs: map[string]*served{}, removed: map[string]bool{}}
		var cancel context.CancelCauseFunc
		r.ctx, cancel = context.WithCancelCause(context.Background())
		var running sync.WaitGroup
		if r.term != 0 {
			running.Go(r.run)
		}
		end = func() { cancel(errDeposed); running.Wait() }
	}
}

func (r *reign) run() {
	// The store must have all that earlier leaders committed.
	if r.replica.Barrier(r.ctx) != nil {
		return
	}
	r.log.Info("leading", "term", r.term)
	r.reign.Store(r)
	r.gossip.Load().Tell(func(m *messages.Member) { m.Leading = r.term })
	var duties sync.WaitGroup
	duties.Go(func() { r.repeat(governEvery, r.govern) })
	duties.Go(func() { r.repeat(tendEvery, r.tend) })
	duties.Go(func() { r.repeat(leaseEvery, r.endLeases) })
	duties.Go(func() { r.repeat(wire.AnswerLife/6, r.expireAnswers) })

	<-r.ctx.Done()
	r.reign.Store(nil)
	r.gossip.Load().Tell(func(m *messages.Member) { m.Leading = 0 })
	r.log.Info("no longer leading", "term", r.term)
	for _, s := range r.allServed() {
		s.retire(errDeposed)
	}
	duties.Wait()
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

// commit has the errors of Replica.Commit.
func (r *reign) commit(command *store.Command) error {
	if err := r.room(); err != nil && command.GetDrop() == "" {
		return err
	}
	start := time.Now()
	err := r.whileRoom(r.ctx, func(ctx context.Context) error { return r.replica.Commit(ctx, command) })
	r.metrics.commits.Observe(time.Since(start).Seconds())
	return err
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
	if r.room() == nil {
		err = r.whileRoom(ctx, r.replica.Barrier)
	} else {
		err = r.replica.Poll(ctx)
	}
	if err != nil {
		return err
	}
	// A follower's store is empty while a snapshot is put in.
	if look(); r.replica.Leading() != r.term {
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
