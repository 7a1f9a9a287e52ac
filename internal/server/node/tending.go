package node

import (
	"cmp"
	"time"

	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

const (
	tendEvery = 250 * time.Millisecond
	// An engine that has failed to build is not tried again for this long, unless a client calls.
	rebuildPause = 5 * time.Second
	// One graph's clusters are moved this many times in a row, with calls between.
	mostMoves = 8
	// A coordinator is moved for load once that has been uneven for this long, and for about ten builds more.
	movePatience, movePatienceAnEdge = 5 * time.Second, 10 * time.Microsecond
)

// chore is what a graph's engine needs, besides its calls.
type chore int

const (
	rest    chore = iota // It needs nothing, which costs nothing: it is asleep, or whole and where it should be.
	sleep                // It has been idle, and is to be freed.
	provide              // It is missing, or in doubt.
	replace              // It is to be built anew, because its owner is gone or its graph has changed size.
	move                 // It is to be built anew on another owner.
	balance              // Its clusters may need to be rebuilt or moved.
)

// tend does the chores of all graphs, one after another, so that it never builds two engines at once.
// An earlier view of the owners is enough to find the graphs that may have a chore. The chore itself is
// decided from a view that is taken in the graph's turn, since the wait for that may be long.
func (lead *leadership) tend() {
	owners := lead.owners()
	for _, g := range lead.replica.Store.Graphs() {
		if lead.leadership.Load() != lead {
			return
		}
		s := lead.served(g.Id)
		for moves, again := 0, g.Ready; again && moves < mostMoves && s.chore(g, owners) != rest; moves++ {
			again = false
			_ = s.with(lead.ctx, func() error { // If this fails, the next pass tries again.
				owners = lead.owners()
				again = s.tend(owners)
				return nil
			})
		}
	}
}

func (s *served) chore(g *store.Graph, owners *owners) chore {
	lead, t := s.leadership, s.tenure.Load()
	switch {
	case t == nil && s.idle():
		return rest
	case s.idle():
		return sleep
	case t == nil:
		return provide
	case !owners.has(t.owner):
		return replace
	}
	state := t.state.Load()
	switch {
	case state == nil || t.missing.Load():
		return provide
	case lead.outgrown(g, state):
		return replace
	case s.dueToMove(g, t, owners):
		return move
	case !state.Whole || g.Build != nil:
		return balance
	}
	return rest
}

// dueToMove lets a load that comes and goes pass, since each move is a build. Only tend's goroutine may call it.
func (s *served) dueToMove(g *store.Graph, t *tenure, owners *owners) bool {
	if !owners.shouldMove(g, t.owner, s.leadership.spreads(g)) || s.leadership.draining() {
		t.crowdedSince = time.Time{}
		return false
	}
	t.crowdedSince = cmp.Or(t.crowdedSince, time.Now())
	return owners.isDraining(t.owner) || time.Since(t.crowdedSince) > movePatience+time.Duration(g.Progress.Edges)*movePatienceAnEdge
}

// tend does the graph's chore, and reports whether it moved clusters. The caller has the turn.
func (s *served) tend(owners *owners) (moved bool) {
	lead := s.leadership
	g, err := s.settled()
	if err != nil {
		return false
	}
	switch s.chore(g, owners) {
	case rest:
		return false
	case sleep:
		lead.log.Info("a graph is going to sleep", "graph", g.Label())
		s.discard()
		return false
	case move:
		lead.log.Info("moving a coordinator", "graph", g.Label(), "from", s.tenure.Load().owner.Address)
		lead.metrics.ownerMoves.Inc()
		s.discard()
	case replace:
		s.discard()
	case provide, balance:
	}
	g, t, err := s.current()
	switch {
	case err != nil:
		return false
	case t == nil:
		s.buildUnasked(g)
		return false
	}
	lead.endBuild(g.Id)
	return !t.state.Load().Whole && s.balance(g, t, owners)
}

func (s *served) buildUnasked(g *store.Graph) {
	if !s.mayBuildUnasked(g) {
		return
	}
	t, err := s.beginBuild(g)
	if err == nil {
		err = s.build(g, t)
	}
	if err == nil || s.ctx.Err() != nil {
		return
	}
	s.retryAt = time.Now().Add(rebuildPause)
	if t == nil {
		s.leadership.log.Warn("an engine cannot be built", "graph", g.Label(), "cause", err)
		return
	}
	s.fail(g, t, err)
}

// balance has the owner rebuild any lost clusters and move some, and reports whether it moved any.
func (s *served) balance(g *store.Graph, t *tenure, owners *owners) bool {
	lead := s.leadership
	response, err := peer.Tend.Call(s.ctx, lead.network, t.address(), &peer.TendRequest{Target: lead.target(t), Roster: lead.roster(g, t.owner, owners)})
	if err != nil {
		if s.ctx.Err() == nil {
			s.fail(g, t, err)
		}
		return false
	}
	t.state.Store(response.State)
	if response.Moved > 0 {
		lead.log.Debug("moved clusters", "count", response.Moved)
		lead.metrics.moves.Add(float64(response.Moved))
	}
	return response.Moved > 0
}
