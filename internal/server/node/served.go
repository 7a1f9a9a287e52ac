package node

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/store"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// So many calls may be at one graph, waiting or at work.
	mostPending = 32
	// ManyNodes is the number from which the leader hosts no clusters. Its
	// coordinators are then the bottleneck, and its share adds little to the others'.
	ManyNodes = 8
	// A call is tried on this many engines before it is left to the client.
	mostAttempts = 3
)

// errGone says that a graph was dropped while a call was at it.
var errGone = errors.New("the graph is gone")

// served is a graph as the leader serves it. One call at a time has its turn, and only that
// call may use or replace the engine.
type served struct {
	leadership *leadership
	id         string
	pending    atomic.Int32
	lease      lease
	shares     atomic.Pointer[map[string]actors.Share] // by the actors' address
	// engaged says that it has an engine, or that one is being built.
	engaged atomic.Bool

	ctx    context.Context // ends when it is retired
	cancel context.CancelCauseFunc

	turn    chan struct{} // a lock that is granted in order, and guards the rest
	live    *live         // nil until an engine is needed, and after it has failed
	retryAt time.Time     // before this time, only a call may build the engine
	cutOff  time.Time     // when this leader first saw that the last build had not ended well
}

// live is an engine, and the graph that it holds.
type live struct {
	engine  *actors.Engine
	state   *graph.Graph
	view    *store.View
	release func() bool
	version uint64 // the version of the stored graph that the engine equals
}

func (lead *leadership) served(id string) *served {
	lead.mu.Lock()
	defer lead.mu.Unlock()
	s := lead.graphs[id]
	if s == nil {
		s = &served{leadership: lead, id: id, turn: make(chan struct{}, 1)}
		s.ctx, s.cancel = context.WithCancelCause(lead.ctx)
		lead.graphs[id] = s
	}
	return s
}

func (lead *leadership) allServed() []*served {
	lead.mu.Lock()
	defer lead.mu.Unlock()
	return slices.Collect(maps.Values(lead.graphs))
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

// retire fails the calls at the graph, and frees its engine.
func (s *served) retire(why error) {
	s.cancel(why)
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
		return unavailable("busy: %d calls are waiting for this graph", mostPending)
	}
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	finished := false
	defer func() {
		if !finished { // The work has panicked.
			s.discard()
		} else if s.live != nil {
			s.live.view.Release()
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

// attempt runs work on an engine that equals the stored graph. If work fails, the
// engine is discarded; and if the engine was the cause, work gets a new one.
func (s *served) attempt(work func(*store.Graph, *live) error) error {
	for attempt := 1; ; attempt++ {
		g, err := s.settled()
		if err != nil {
			return err
		}
		if s.live == nil || s.live.version != g.Version {
			err = s.buildAnew(g)
		}
		if errors.Is(err, model.ErrUnavailable) && s.live == nil { // The build was not begun.
			return err
		}
		// A commit that was given up may go through while the store is being read.
		overtaken := func() bool {
			return s.live.version == g.Version && s.leadership.replica.Store.Graph(s.id).GetVersion() != g.Version
		}
		if err == nil && !overtaken() {
			err = work(g, s.live)
			if err == nil && !overtaken() {
				return nil
			}
		}
		engineFailed := err == nil || s.live == nil || s.live.state.Failure() != nil && !errors.Is(err, model.ErrLimit)
		err = cmp.Or(err, store.ErrStale)
		s.discard()
		switch {
		case s.ctx.Err() != nil:
			return context.Cause(s.ctx)
		case !engineFailed:
			return err
		case attempt == mostAttempts:
			return unavailable("%v", err)
		}
		s.leadership.log.Warn("rebuilding an engine", "graph", label(g), "cause", err)
	}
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
		s.leadership.log.Info("finishing a large commit", "graph", label(g))
		if err := s.leadership.settle(s.id); err != nil {
			return nil, err
		}
	}
}

func label(g *store.Graph) string { return cmp.Or(g.Name, g.Id) }

// buildAnew replaces the graph's engine. If it fails, the graph is left without one.
func (s *served) buildAnew(g *store.Graph) error {
	s.discard()
	err := s.beginBuild(g)
	if err == nil {
		err = s.build(g)
	}
	if err != nil {
		s.discard()
		return err
	}
	s.leadership.endBuild(g.Id)
	return nil
}

func (s *served) build(g *store.Graph) error {
	lead, start := s.leadership, time.Now()
	settings := &messages.Settings{
		Start: g.Progress.Now, Maximum: g.Settings.GetMaximum(), Vertices: int32(g.Progress.Vertices),
		ClusterSize: int32(g.Settings.GetClusterSize()), Batch: int32(g.Settings.GetBatch()),
	}
	lead.log.Info("building an engine", "graph", label(g), "edges", g.Progress.Edges)
	roster := lead.roster()
	engine, err := lead.runtime.Start(settings, g.Id, lead.term.Load()<<32|uint64(lead.epochs.Add(1)), roster)
	if err != nil {
		return err
	}
	engine.Moving = func(clusters int) { lead.log.Debug("moving clusters", "graph", label(g), "count", clusters) }
	l := &live{engine: engine, view: lead.replica.Store.View(g), version: g.Version}
	l.release = context.AfterFunc(s.ctx, func() { engine.Abort("the graph is no longer served here") })
	s.live = l
	l.state, err = graph.Restore(s.ctx, engine, settings, l.view, g.Progress.Model())
	if err == nil {
		l.state.Limit(answerLimits(lead.config.Memory))
		_, err = s.balance(roster)
	}
	if err != nil {
		return err
	}
	lead.metrics.builds.Inc()
	lead.log.Info("built an engine", "graph", label(g), "edges", g.Progress.Edges, "took", time.Since(start).Round(time.Millisecond))
	return nil
}

func (s *served) discard() {
	if l := s.live; l != nil {
		l.release()
		l.engine.Stop()
		l.view.Release()
	}
	s.live = nil
	s.engaged.Store(false)
	s.shares.Store(nil)
}

// balance moves some clusters, and reports whether it did.
func (s *served) balance(roster []string) (bool, error) {
	shares, moved, err := s.live.engine.Balance(roster)
	s.shares.Store(&shares)
	if moved > 0 && err == nil {
		s.leadership.log.Debug("moved clusters", "count", moved)
		s.leadership.metrics.moves.Add(float64(moved))
	}
	return moved > 0, err
}

// hosted sums the shares of all graphs, by the actors' address.
func (lead *leadership) hosted() map[string]actors.Share {
	sums := map[string]actors.Share{}
	for _, s := range lead.allServed() {
		if shares := s.shares.Load(); shares != nil {
			for address, share := range *shares {
				sums[address] = actors.Share{Clusters: sums[address].Clusters + share.Clusters, Edges: sums[address].Edges + share.Edges}
			}
		}
	}
	return sums
}

// possibleHosts lists the nodes where clusters may go, memory aside.
func (lead *leadership) possibleHosts() []actors.Peer {
	hosts := slices.DeleteFunc(lead.members(), func(p actors.Peer) bool { return p.Draining || p.Protocol != protocol })
	if len(hosts) < ManyNodes {
		return hosts
	}
	return slices.DeleteFunc(hosts, func(p actors.Peer) bool { return p.Id == lead.replica.ID })
}

// roster lists the hosts' addresses, the least loaded first, so that small graphs spread out too.
func (lead *leadership) roster() (addresses []string) {
	for _, p := range lead.hosts() {
		addresses = append(addresses, actorPort.of(p).String())
	}
	hosted := lead.hosted()
	slices.SortStableFunc(addresses, func(a, b string) int { return cmp.Compare(hosted[a].Edges, hosted[b].Edges) })
	return addresses
}
