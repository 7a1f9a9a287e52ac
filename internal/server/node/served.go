package node

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// So many calls may be waiting for one graph.
const mostPending = 48

var (
	// errGone says that a graph was dropped while a call was at it.
	errGone      = errors.New("the graph is gone")
	errGraphBusy = unavailable("busy: %d calls are waiting for this graph", mostPending)
)

// served is a graph as the leader serves it. One call, or one group of calls, has its turn
// at a time, and only that may use or replace the engine.
type served struct {
	leadership *leadership
	id         string
	pending    atomic.Int32 // counts those that have the turn or want it
	queue      queue
	lease      lease
	used       atomic.Pointer[time.Time] // when a call last needed the engine, or else when this leader first met the graph
	tenure     atomic.Pointer[tenure]    // nil unless it has an engine, or one is being built

	ctx    context.Context // ends when it is retired
	cancel context.CancelCauseFunc

	turn    chan struct{} // a lock that is granted in order, and guards the rest
	retryAt time.Time     // before this time, only a call may build the engine
	cutOff  time.Time     // when this leader first saw that the last build had not ended well
	orphan  orphan
}

func (lead *leadership) served(id string) *served {
	lead.mu.Lock()
	defer lead.mu.Unlock()
	s := lead.graphs[id]
	if s == nil {
		s = &served{leadership: lead, id: id, turn: make(chan struct{}, 1)}
		s.ctx, s.cancel = context.WithCancelCause(lead.ctx)
		s.use()
		lead.graphs[id] = s
	}
	return s
}

func (lead *leadership) allServed() []*served {
	lead.mu.Lock()
	defer lead.mu.Unlock()
	return slices.Collect(maps.Values(lead.graphs))
}

// tenureOf returns that of the graph with an id, or nil.
func (lead *leadership) tenureOf(id string) *tenure {
	lead.mu.Lock()
	defer lead.mu.Unlock()
	if s := lead.graphs[id]; s != nil {
		return s.tenure.Load()
	}
	return nil
}

// hold keeps the lease of the graph with an id, if one is given, until release is called.
func (lead *leadership) hold(c chooser) (release func(), err error) {
	if c.GetId() == "" { // A graph that can be chosen by name has no lease.
		return func() {}, nil
	}
	if err := wire.CheckLabel("id", c.GetId()); err != nil {
		return nil, err
	}
	s := lead.served(c.GetId())
	held := s.lease.hold()
	if !held {
		return nil, noGraph(c)
	}
	return s.lease.release, nil
}

func (s *served) use() { s.used.Store(new(time.Now())) }

// idle reports whether the graph has gone unused for so long that it should have no engine.
func (s *served) idle() bool {
	after := s.leadership.config.SleepAfter
	return after > 0 && time.Since(*s.used.Load()) > after
}

// retire fails the calls at a graph that is gone, and frees its engine.
func (s *served) retire() {
	s.cancel(errGone)
	s.turn <- struct{}{}
	s.discard()
	<-s.turn
	s.leadership.mu.Lock()
	defer s.leadership.mu.Unlock()
	if s.leadership.graphs[s.id] == s {
		delete(s.leadership.graphs, s.id)
	}
}

// with runs work in its turn. The context bounds only the wait for that.
func (s *served) with(ctx context.Context, work func() error) error {
	pending := s.pending.Add(1)
	defer s.pending.Add(-1)
	if pending > mostPending {
		return errGraphBusy
	}
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	finished := false
	defer func() {
		if !finished { // The work has panicked.
			s.discard()
		}
		<-s.turn
	}()
	err := context.Cause(s.ctx)
	if err == nil {
		err = work()
	}
	finished = true
	return err
}

// settled returns the stored graph, once any commit that an earlier leader left half done is finished.
func (s *served) settled() (*store.Graph, error) {
	for {
		g := s.leadership.replica.Store.Graph(s.id)
		if !g.GetReady() {
			return nil, errGone
		} else if !g.Sealed {
			return g, nil
		}
		s.leadership.log.Info("finishing a large commit", "graph", g.Label())
		if err := s.leadership.settle(s.id); err != nil {
			return nil, err
		}
	}
}
