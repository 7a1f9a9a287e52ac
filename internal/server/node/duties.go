package node

import (
	"math/rand/v2"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

const (
	governEvery = 100 * time.Millisecond
	tendEvery   = 250 * time.Millisecond
	leaseEvery  = time.Second
	// An engine that has failed to build is not tried again for this long, unless a client calls.
	rebuildPause = 5 * time.Second
	// One graph's clusters are moved this many times in a row, with calls between.
	mostMoves = 8
)

// govern keeps up the voters, and passes the lead on if that ends a refusal of writes.
func (r *reign) govern() {
	candidates := r.candidates()
	// A spare that gossips and cannot be sent the log must not be chosen every time.
	rand.Shuffle(len(candidates), func(i, j int) { candidates[i], candidates[j] = candidates[j], candidates[i] })
	if !r.replica.Takes(typicalCommand) {
		if possible, _ := r.replica.HandOver(r.ctx, candidates); possible {
			return
		}
	}
	if err := r.replica.Govern(r.ctx, candidates, r.config.Voters); err != nil {
		r.log.Debug("cannot change the voters", "error", err)
	}
}

// tend builds the engines that are missing, and moves clusters to where they belong.
func (r *reign) tend() {
	roster := r.roster()
	for _, g := range r.replica.Store.Graphs() {
		if r.reign.Load() != r {
			return
		}
		s := r.served(g.Id)
		for moves, moved := 0, g.Ready; moved && moves < mostMoves; moves++ {
			moved = false
			_ = s.with(r.ctx, func() error { moved = s.tend(g, roster); return nil }) // or else next time
		}
	}
}

func (s *served) tend(g *store.Graph, roster []string) (moved bool) {
	var err error
	if s.live != nil {
		s.reign.endBuild(g.Id)
		moved, err = s.balance(roster)
		if err != nil {
			s.discard()
		}
	} else if g, gone := s.settled(); gone == nil && s.mayBuildUnasked(g) {
		err = s.buildAnew(g)
		if err != nil {
			s.retryAt = time.Now().Add(rebuildPause)
		}
	}
	if err != nil && s.ctx.Err() == nil {
		s.reign.log.Warn("an engine has failed", "graph", label(g), "cause", err)
	}
	return moved && err == nil
}

// endLeases drops the temporary graphs and unfinished loads that nobody uses, and
// forgets those that are gone.
func (r *reign) endLeases() {
	for _, s := range r.allServed() {
		var g *store.Graph
		leased := func() bool { g = r.replica.Store.Graph(s.id); return !g.Listed() }
		switch {
		case !s.lease.end(time.Now(), leased):
		case leased() && g != nil:
			r.log.Info("dropping an abandoned graph", "graph", label(g))
			_ = r.drop(g) // or else next time
		default:
			s.retire(errGone)
		}
	}
}

func dropCommand(g *store.Graph) *store.Command {
	return &store.Command{Kind: &store.Command_Drop{Drop: g.Id}}
}

func (r *reign) drop(g *store.Graph) error {
	if err := r.commit(dropCommand(g)); err != nil {
		return err
	}
	r.served(g.Id).retire(errGone)
	return nil
}

func (r *reign) expireAnswers() {
	before := time.Now().Add(-wire.AnswerLife).Unix()
	for _, g := range r.replica.Store.Graphs() {
		_ = r.replica.Store.ForgetAnswers(g, before, r.commit) // or else next time
	}
}
