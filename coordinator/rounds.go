package coordinator

import "github.com/kinetic-mst/kmst/messages"

// exchangeFunc sends a round to the clusters' host, and returns a reply for each of its orders.
// It suspends the request's coroutine, so it must be called on that goroutine: see forkFunc.
type exchangeFunc func(*messages.Round) []*messages.Reply

// rounds numbers the rounds from 1, and counts their messages.
type rounds struct {
	exchange exchangeFunc
	stats    *messages.Stats
	sent     uint64
}

// send skips an empty round. The clusters have numbers below the given one.
func (r *rounds) send(round *messages.Round, clusters int) []*messages.Reply {
	if len(round.Orders)+len(round.Placements)+len(round.Retired) == 0 {
		return nil
	}
	if round.Scene == nil {
		round.Scene = new(messages.Scene)
	}
	r.sent++
	round.Number, round.Scene.Clusters = r.sent, int32(clusters)
	r.stats.Messages += int64(2 + 2*len(round.Orders))
	return r.exchange(round)
}
