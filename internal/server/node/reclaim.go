package node

import (
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// reclaim finds out the state of an engine that an earlier leader used, or whose last commit was given up.
// It leaves the state nil if the engine has gone another way than the stored graph.
func (s *served) reclaim(g *store.Graph, t *tenure) {
	lead := s.leadership
	claim, err := peer.Inspect.Call(s.ctx, lead.network, t.address(), lead.target(t))
	if err != nil {
		lead.shun(t.owner)
		return
	}
	finished := false
	if mayFinish(claim, g, lead.term.Load(), lead.previousTerm.Load()) && lead.room() == nil {
		finished = lead.commitChanges(claim.Unconfirmed) == nil
	}
	g, err = s.settled()
	if err != nil || !mayKeep(claim, g, t.engine.Epoch, finished) {
		return
	}
	t.state.Store(claim.State)
	lead.metrics.kept.Inc()
	lead.log.Info("kept an engine", "graph", g.Label(), "owner", t.owner.Address)
}

// mayFinish reports whether the leader of a term may store the commit by which an engine is ahead of the stored graph.
//
// The calls of a commit that never reached the log were never answered, so they may still take effect. That holds
// only if no other leader has come between, who might have told a client that a repeat of one had changed nothing.
func mayFinish(claim *peer.Claim, g *store.Graph, term, previousTerm uint64) bool {
	oneAhead := claim.Unconfirmed != nil && claim.Unconfirmed.Version == g.Version
	unbroken := claim.Term == term || claim.Term == previousTerm
	return oneAhead && unbroken
}

// mayKeep reports whether the engine of an epoch equals the stored graph. If this leader has just stored the engine's commit, finished is true.
//
// Equal versions are not enough, because another engine may have reached the same version by other calls.
// The engine's own last commit must be the one in the log.
func mayKeep(claim *peer.Claim, g *store.Graph, epoch uint64, finished bool) bool {
	logged := claim.Unconfirmed == nil || finished || g.Epoch == epoch
	return logged && claim.State.Version == g.Version
}
