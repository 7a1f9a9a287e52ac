package node

import (
	"math/rand/v2"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

const (
	governEvery = 100 * time.Millisecond
	leaseEvery  = time.Second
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

// endLeases drops the temporary graphs and unfinished loads that nobody uses, and
// forgets those that are gone.
func (lead *leadership) endLeases() {
	for _, s := range lead.allServed() {
		ended := s.lease.end(time.Now(), func() bool { return !lead.replica.Store.Graph(s.id).Listed() })
		if !ended {
			continue
		}
		if g := lead.replica.Store.Graph(s.id); g != nil && !g.Listed() {
			lead.log.Info("dropping an abandoned graph", "graph", g.Label())
			_ = lead.drop(g) // If this fails, the next pass tries again.
		} else {
			s.retire()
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
	lead.served(g.Id).retire()
	return nil
}

func (lead *leadership) expireAnswers() {
	before := time.Now().Add(-wire.AnswerLife).Unix()
	for _, g := range lead.replica.Store.Graphs() {
		_ = lead.replica.Store.ForgetAnswers(g, before, lead.commit) // If this fails, the next pass tries again.
	}
}
