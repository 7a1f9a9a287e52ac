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
func (lead *leadership) govern() {
	candidates := lead.candidates()
	// A spare that gossips and cannot be sent the log must not be chosen every time.
	rand.Shuffle(len(candidates), func(i, j int) { candidates[i], candidates[j] = candidates[j], candidates[i] })
	if !lead.replica.Takes(typicalCommand) {
		possible, _ := lead.replica.HandOver(lead.ctx, candidates)
		if possible {
			return
		}
	}
	if err := lead.replica.Govern(lead.ctx, candidates, lead.config.Voters); err != nil {
		lead.log.Debug("cannot change the voters", "error", err)
	}
}

// tend builds the engines that are missing, and moves clusters to where they belong.
func (lead *leadership) tend() {
	roster := lead.roster()
	for _, g := range lead.replica.Store.Graphs() {
		if lead.leadership.Load() != lead {
			return
		}
		s := lead.served(g.Id)
		for moves, moved := 0, g.Ready; moved && moves < mostMoves; moves++ {
			moved = false
			_ = s.with(lead.ctx, func() error { // If this fails, the next pass tries again.
				moved = s.tend(g, roster)
				return nil
			})
		}
	}
}

func (s *served) tend(g *store.Graph, roster []string) (moved bool) {
	var err error
	if s.live != nil {
		s.leadership.endBuild(g.Id)
		moved, err = s.balance(roster)
		if err != nil {
			s.discard()
		}
	} else {
		settled, gone := s.settled()
		if gone != nil || !s.mayBuildUnasked(settled) {
			return false
		}
		err = s.buildAnew(settled)
		if err != nil {
			s.retryAt = time.Now().Add(rebuildPause)
		}
	}
	if err != nil && s.ctx.Err() == nil {
		s.leadership.log.Warn("an engine has failed", "graph", label(g), "cause", err)
	}
	return moved && err == nil
}

// endLeases drops the temporary graphs and unfinished loads that nobody uses, and
// forgets those that are gone.
func (lead *leadership) endLeases() {
	for _, s := range lead.allServed() {
		ended := s.lease.end(time.Now(), func() bool { return !lead.replica.Store.Graph(s.id).Listed() })
		if !ended {
			continue
		}
		if g := lead.replica.Store.Graph(s.id); g != nil && !g.Listed() {
			lead.log.Info("dropping an abandoned graph", "graph", label(g))
			_ = lead.drop(g) // If this fails, the next pass tries again.
		} else {
			s.retire(errGone)
		}
	}
}

func dropCommand(g *store.Graph) *store.Command {
	return &store.Command{Kind: &store.Command_Drop{Drop: g.Id}}
}

func (lead *leadership) drop(g *store.Graph) error {
	if err := lead.commit(dropCommand(g)); err != nil {
		return err
	}
	lead.served(g.Id).retire(errGone)
	return nil
}

func (lead *leadership) expireAnswers() {
	before := time.Now().Add(-wire.AnswerLife).Unix()
	for _, g := range lead.replica.Store.Graphs() {
		_ = lead.replica.Store.ForgetAnswers(g, before, lead.commit) // If this fails, the next pass tries again.
	}
}
