package node

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/owner"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

const (
	// A call is tried on this many engines before it is left to the client.
	mostAttempts = 3
	// An owner that takes longer than this to stop an engine is told again when it next lists its engines.
	stopPatience = 500 * time.Millisecond
)

// tenure is the leader's knowledge of one engine, which lives on its owner.
type tenure struct {
	owner  actors.Peer
	engine *peer.Engine
	// state is nil while the engine is built, and while the leader does not know what has become of it.
	// Otherwise the engine equals the stored graph as that was at the state's version.
	state atomic.Pointer[peer.State]
	// missing says that the owner has listed its engines without this one.
	missing atomic.Bool
	// crowdedSince is when another node became the better owner, or zero while none is.
	crowdedSince time.Time
}

func (t *tenure) address() string { return actorPort.of(t.owner).String() }

func (lead *leadership) sender() *peer.Leader {
	return &peer.Leader{Term: lead.term.Load(), Address: lead.network.Address}
}

func (lead *leadership) target(t *tenure) *peer.Target {
	return &peer.Target{Leader: lead.sender(), Engine: t.engine, Version: t.state.Load().GetVersion()}
}

// orphan is an engine that was given up, and may not have heard of that. If it holds
// a commit, the next leader could finish that, for as long as the graph keeps its version.
type orphan struct {
	version uint64
	until   time.Time
}

// hedged is leadership.hedged for a write to this graph. The caller has the turn.
func (s *served) hedged(g *store.Graph, err error) error {
	if errors.Is(err, model.ErrLimit) && s.orphan.version == g.GetVersion() && time.Now().Before(s.orphan.until) {
		return unavailable("%v", err)
	}
	return s.leadership.hedged(err)
}

// attempt runs work on an engine that equals the stored graph. If work fails, the engine is
// discarded, and work gets a new one unless the same would happen again.
func (s *served) attempt(work func(*store.Graph, *tenure) error) error {
	defer s.use()
	for attempt := 1; ; attempt++ {
		g, t, err := s.current()
		if err != nil {
			return err
		}
		if t == nil {
			t, err = s.beginBuild(g)
			if err != nil {
				return err
			}
			err = s.build(g, t)
		}
		if err == nil {
			err = work(g, t)
		}
		switch {
		case err == nil:
			return nil
		case s.ctx.Err() != nil: // The engine is left as it is, for the next leader.
			return context.Cause(s.ctx)
		case errors.Is(err, model.ErrLimit):
			s.discard()
			return err
		}
		s.fail(g, t, err)
		if attempt == mostAttempts {
			return unavailable("%v", err)
		}
	}
}

// fail gives up an engine, and keeps new ones from its owner for a while.
func (s *served) fail(g *store.Graph, t *tenure, cause error) {
	s.leadership.log.Warn("an engine has failed", "graph", g.Label(), "owner", t.owner.Address, "cause", cause)
	s.leadership.shun(t.owner)
	s.discard()
}

// current returns the stored graph, and its engine if it has one that equals it.
func (s *served) current() (*store.Graph, *tenure, error) {
	g, err := s.settled()
	t := s.tenure.Load()
	if err == nil && t != nil && t.state.Load() == nil {
		s.reclaim(g, t)
		g, err = s.settled()
	}
	if err == nil {
		err = context.Cause(s.ctx)
	}
	if err != nil || t == nil {
		return g, nil, err
	}
	if state := t.state.Load(); state == nil || state.Version != g.Version || t.missing.Load() {
		s.discard()
		return g, nil, nil
	}
	return g, t, nil
}

// build follows beginBuild. If it fails, the caller must discard the engine.
func (s *served) build(g *store.Graph, t *tenure) error {
	lead, start := s.leadership, time.Now()
	limits := answerLimits(lead.config.Memory)
	request := &peer.BuildRequest{Target: lead.target(t), Graph: g, Limits: &peer.Limits{Usual: int64(limits.Usual), Most: int64(limits.Most)}}
	if lead.spreads(g) {
		request.Roster = lead.roster(g, t.owner, lead.owners())
	} else if t.owner.Id == lead.replica.ID {
		request.Roster = lead.helpers(g, lead.owners())
	}
	lead.log.Info("building an engine", "graph", g.Label(), "edges", g.Progress.Edges, "owner", t.owner.Address)
	state, err := peer.Build.Call(s.ctx, lead.network, t.address(), request)
	if err != nil {
		return err
	}
	t.state.Store(state)
	lead.metrics.builds.Inc()
	lead.log.Info("built an engine", "graph", g.Label(), "edges", g.Progress.Edges, "took", time.Since(start).Round(time.Millisecond))
	lead.endBuild(g.Id)
	return nil
}

// discard leaves the graph without an engine. The caller has the turn.
func (s *served) discard() {
	t := s.tenure.Swap(nil)
	if t == nil {
		return
	}
	err := s.leadership.stopEngine(t.address(), t.engine)
	if g := s.leadership.replica.Store.Graph(s.id); err != nil && g != nil && t.state.Load() == nil {
		s.orphan = orphan{version: g.Version, until: time.Now().Add(owner.LeaderPatience)}
	}
}

func (lead *leadership) stopEngine(address string, engine *peer.Engine) error {
	ctx, cancel := context.WithTimeout(lead.ctx, stopPatience)
	defer cancel()
	_, err := peer.Stop.Call(ctx, lead.network, address, &peer.Target{Leader: lead.sender(), Engine: engine})
	return err
}
