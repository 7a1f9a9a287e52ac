package coordinator

import "github.com/kinetic-mst/kmst/messages"

// exchangeFunc sends a round to the clusters' host, and returns its answer.
// It suspends the request's coroutine, so it must be called on that goroutine: see forkFunc.
type exchangeFunc func(*messages.Round) *messages.Replies

// rounds numbers the rounds from 1, and counts their messages.
type rounds struct {
	exchange exchangeFunc
	stats    *messages.Stats
	sent     uint64
}

// send skips an empty round. The clusters have numbers below the given one.
func (r *rounds) send(round *messages.Round, clusters int) *messages.Replies {
	if len(round.Orders)+len(round.Placements)+len(round.Retired) == 0 {
		return nil
	}
	r.stats.Messages += int64(2 + 2*len(round.Orders))
	return r.number(round, clusters)
}

// poll sends an empty round, whose answer says whether a host has been lost.
func (r *rounds) poll(clusters int) *messages.Replies { return r.number(new(messages.Round), clusters) }

func (r *rounds) number(round *messages.Round, clusters int) *messages.Replies {
	if round.Scene == nil {
		round.Scene = new(messages.Scene)
	}
	r.sent++
	round.Number, round.Scene.Clusters = r.sent, int32(clusters)
	return r.exchange(round)
}
