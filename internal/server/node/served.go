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

// served is a graph as the leader serves it.
type served struct {
	reign   *reign
	id      string
	pending atomic.Int32
	lease   lease
	shares  atomic.Pointer[map[string]actors.Share] // by the actors' address
	// engaged says that it has an engine, or that one is being built.
	engaged atomic.Bool

	ctx    context.Context // ends when it is retired
	cancel context.CancelCauseFunc

	turn    chan struct{} // a lock that is granted in order, and guards the rest
	live    *live         // nil until an engine is needed, and after it has failed
	retryAt time.Time     // of an engine that nobody has asked for
	cutOff  time.Time     // when this leader first saw that the last build had not ended well
}

// live is an engine, and the graph that it holds.
type live struct {
	engine  *actors.Engine
	state   *graph.Graph
	view    *store.View
	release func() bool
	version uint64 // of the stored graph that it equals
}

func (r *reign) served(id string) *served {
	r.mu.Lock()
	defer r.mu.Unlock()
	s := r.graphs[id]
	if s == nil {
		s = &served{reign: r, id: id, turn: make(chan struct{}, 1)}
		s.ctx, s.cancel = context.WithCancelCause(r.ctx)
		r.graphs[id] = s
	}
	return s
}

func (r *reign) allServed() []*served {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Collect(maps.Values(r.graphs))
}

// hold keeps the lease of the graph with an id, if one is given, until release is called.
func (r *reign) hold(c chooser) (release func(), err error) {
	if c.GetId() == "" { // a graph that can be chosen by name has none
		return func() {}, nil
	}
	if err := wire.CheckLabel("id", c.GetId()); err != nil {
		return nil, err
	}
	s := r.served(c.GetId())
	if !s.lease.hold() {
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
	s.reign.mu.Lock()
	defer s.reign.mu.Unlock()
	if s.reign.graphs[s.id] == s {
		delete(s.reign.graphs, s.id)
	}
}

// with runs work in its turn. The context bounds only the wait for that.
func (s *served) with(ctx context.Context, work func() error) error {
	defer s.pending.Add(-1)
	if s.pending.Add(1) > mostPending {
		return unavailable("busy: %d calls are waiting for this graph", mostPending)
	}
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	finished := false
	defer func() {
		if !finished { // it has panicked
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
		if errors.Is(err, model.ErrUnavailable) && s.live == nil { // the build was not begun
			return err
		}
		// A commit that was given up may go through while the store is being read.
		overtaken := func() bool {
			return s.live.version == g.Version && s.reign.replica.Store.Graph(s.id).GetVersion() != g.Version
		}
		if err == nil && !overtaken() {
			if err = work(g, s.live); err == nil && !overtaken() {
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
		s.reign.log.Warn("rebuilding an engine", "graph", label(g), "cause", err)
	}
}

// settled returns the stored graph, once any commit that an earlier leader left half done is finished.
func (s *served) settled() (*store.Graph, error) {
	for {
		g := s.reign.replica.Store.Graph(s.id)
		if !g.GetReady() {
			return nil, errGone
		} else if !g.Sealed {
			return g, nil
		}
		s.reign.log.Info("finishing a large commit", "graph", label(g))
		if err := s.reign.settle(s.id); err != nil {
			return nil, err
		}
	}
}

func label(g *store.Graph) string { return cmp.Or(g.Name, g.Id) }

// buildAnew leaves the graph without an engine if it fails.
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
	s.reign.endBuild(g.Id)
	return nil
}

func (s *served) build(g *store.Graph) error {
	r, start := s.reign, time.Now()
	settings := &messages.Settings{
		Start: g.Progress.Now, Maximum: g.Settings.GetMaximum(), Vertices: int32(g.Progress.Vertices),
		ClusterSize: int32(g.Settings.GetClusterSize()), Batch: int32(g.Settings.GetBatch()),
	}
	r.log.Info("building an engine", "graph", label(g), "edges", g.Progress.Edges)
	roster := r.roster()
	engine, err := r.runtime.Start(settings, g.Id, r.term.Load()<<32|uint64(r.epochs.Add(1)), roster)
	if err != nil {
		return err
	}
	engine.Moving = func(clusters int) { r.log.Debug("moving clusters", "graph", label(g), "count", clusters) }
	l := &live{engine: engine, view: r.replica.Store.View(g), version: g.Version}
	l.release = context.AfterFunc(s.ctx, func() { engine.Abort("the graph is no longer served here") })
	s.live = l
	if l.state, err = graph.Restore(s.ctx, engine, settings, l.view, g.Progress.Model()); err == nil {
		l.state.Limit(answerLimits(r.config.Memory))
		_, err = s.balance(roster)
	}
	if err != nil {
		return err
	}
	r.metrics.builds.Inc()
	r.log.Info("built an engine", "graph", label(g), "edges", g.Progress.Edges, "took", time.Since(start).Round(time.Millisecond))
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
		s.reign.log.Debug("moved clusters", "count", moved)
		s.reign.metrics.moves.Add(float64(moved))
	}
	return moved > 0, err
}

// hosted sums the shares of all graphs, by the actors' address.
func (r *reign) hosted() map[string]actors.Share {
	sums := map[string]actors.Share{}
	for _, s := range r.allServed() {
		if shares := s.shares.Load(); shares != nil {
			for address, share := range *shares {
				sums[address] = actors.Share{Clusters: sums[address].Clusters + share.Clusters, Edges: sums[address].Edges + share.Edges}
			}
		}
	}
	return sums
}

// possibleHosts lists the nodes where clusters may go, memory aside.
func (r *reign) possibleHosts() []actors.Peer {
	hosts := slices.DeleteFunc(r.members(), func(p actors.Peer) bool { return p.Draining || p.Protocol != protocol })
	if len(hosts) < ManyNodes {
		return hosts
	}
	return slices.DeleteFunc(hosts, func(p actors.Peer) bool { return p.Id == r.replica.ID })
}

// roster lists the hosts' addresses, the least loaded first, so that small graphs spread out too.
func (r *reign) roster() (addresses []string) {
	for _, p := range r.hosts() {
		addresses = append(addresses, actorPort.of(p).String())
	}
	hosted := r.hosted()
	slices.SortStableFunc(addresses, func(a, b string) int { return cmp.Compare(hosted[a].Edges, hosted[b].Edges) })
	return addresses
}
