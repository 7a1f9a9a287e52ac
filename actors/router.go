package actors

import (
	"context"
	"fmt"
	"slices"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/eventstream"
	"github.com/asynkron/protoactor-go/remote"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// router stands to the coordinator as one host. It splits each round among the
// hosts of many members, one message to each, and joins their replies. Every round
// is answered, if only by a failure.
//
// Until it fails, the home of every cluster is a slot that serves, unless the cluster has been lost.
// The answer to a round reports the losses since the one before. It fails once no host is left.
type router struct {
	epoch uint64
	graph string
	clock clock
	blame func(graph, address, cause string) // is told of each host that is given up

	slots []*slot
	placement
	moving  map[int32]int32 // where the clusters that are told to leave go
	routed  bool            // a round has been routed, so a host that opens now lacks the directory
	failure string          // why every round now fails, or ""

	losses []string // the cause of each loss of a host that served
	// The coordinator has heard of so many losses, and a round counts only those. So the
	// hosts also drop the parcels that it has them send between a loss and the news of it.
	reported uint32
	lost     []int32 // the clusters that went with the other losses

	// The round in progress.
	sender  *actor.PID
	replies *messages.Replies

	enlister     *actor.PID // waits for the first hosts to open
	pulses       int
	cancel       context.CancelFunc
	subscription *eventstream.Subscription
}

// abort tells a router to fail.
type abort struct{ why string }

func (r *router) Receive(ctx actor.Context) {
	defer func() {
		if cause := recover(); cause != nil {
			r.fail(ctx, fmt.Sprintf("the router failed: %v", cause))
			if _, ok := ctx.Message().(census); ok {
				ctx.Respond(balance{failure: r.failure})
			}
		}
	}()
	switch m := ctx.Message().(type) {
	case *actor.Started:
		system, self := ctx.ActorSystem(), ctx.Self()
		r.cancel = r.clock.startPulse(ctx)
		r.subscription = system.EventStream.Subscribe(func(event any) {
			if lost, ok := event.(*remote.EndpointTerminatedEvent); ok {
				system.Root.Send(self, lost)
			}
		})
	case *actor.Stopping:
		r.cancel()
		ctx.ActorSystem().EventStream.Unsubscribe(r.subscription)
		r.fail(ctx, "the engine was stopped")
	case *messages.Round:
		r.route(ctx, m)
	case *messages.Replies:
		r.gather(ctx, m)
	case *messages.Pong:
		r.hear(ctx, m)
	case pulse:
		r.ping(ctx)
	case *remote.EndpointTerminatedEvent:
		for _, s := range r.slots {
			if s.station.Address == m.Address {
				r.lose(ctx, s, "the connection was lost")
			}
		}
	case roster:
		r.enlist(ctx, m)
	case census:
		ctx.Respond(r.balance(ctx, m))
	case abort:
		r.fail(ctx, m.why)
	}
	r.answerEnlister(ctx)
	if r.replies != nil && !slices.ContainsFunc(r.slots, func(s *slot) bool { return s.awaited }) {
		r.reportLosses()
		ctx.Send(r.sender, r.replies)
		r.replies = nil
	}
}

// reportLosses adds any new losses to the answer. The deliveries so far are then void.
func (r *router) reportLosses() {
	if int(r.reported) == len(r.losses) {
		return
	}
	r.replies.HostLost, r.replies.Lost = true, r.lost
	r.reported, r.lost = uint32(len(r.losses)), nil
	for _, s := range r.slots {
		s.deliveries = 0
	}
}

// route sends each host its part of a round.
func (r *router) route(ctx actor.Context, round *messages.Round) {
	r.sender = ctx.Sender()
	r.routed = true
	r.replies = &messages.Replies{Number: round.Number, Replies: make([]*messages.Reply, len(round.Orders)), Failure: r.failure}
	if r.failure != "" {
		return
	}
	r.grow(round.Scene.Clusters)
	parts := make([]*messages.Round, len(r.slots))
	part := func(slot int32) *messages.Round {
		if parts[slot] == nil {
			parts[slot] = &messages.Round{Number: round.Number, Scene: round.Scene}
			r.slots[slot].orders = r.slots[slot].orders[:0]
		}
		return parts[slot]
	}
	for _, id := range round.Retired {
		if r.home[id] != flat.None {
			p := part(r.home[id])
			p.Retired = append(p.Retired, id)
		}
		r.home[id] = flat.None
		r.load[id] = 0
	}
	releasing := false
	for i, order := range round.Orders {
		id := order.Cluster
		if r.home[id] == flat.None { // It was lost, as the answer will say.
			continue
		}
		p, s := part(r.home[id]), r.slots[r.home[id]]
		p.Orders = append(p.Orders, order)
		s.orders = append(s.orders, i)
		if edit := order.GetEdit(); edit.GetRelease() || order.GetHandOver() != nil {
			releasing = true
			r.load[id] = 0
		} else if edit.GetLeave() {
			releasing = true
			r.home[id] = r.destination(id)
		}
	}
	entering := slices.ContainsFunc(round.Placements, func(p *messages.Placement) bool { return len(p.Nodes) > 0 })
	for _, s := range r.slots {
		if round.Introduction && s.state == open {
			s.state = serving
			part(s.number).Placements = round.Placements
		} else if !round.Introduction && s.state == serving && entering {
			part(s.number).Placements = round.Placements
		}
	}
	if !round.Introduction {
		r.placeNew(round.Placements)
	}

	var homes []int32
	var stations []*messages.Station
	if releasing {
		homes = slices.Clone(r.home)
		for _, s := range r.slots {
			stations = append(stations, &messages.Station{Address: s.station.Address, Id: s.station.Id})
		}
	}
	for i, p := range parts {
		if s := r.slots[i]; p != nil {
			p.Routing = &messages.Routing{
				Epoch: r.epoch, Slot: s.number, Opened: s.opened, Previous: s.round,
				Homes: homes, Stations: stations, Deliveries: s.deliveries, Losses: r.reported,
			}
			s.round, s.awaited = round.Number, true
			ctx.Request(s.station, p)
		}
	}
}

// destination is where a cluster that leaves goes. It stays if the host that it was meant for has gone.
func (r *router) destination(cluster int32) int32 {
	if to := r.moving[cluster]; r.slots[to].state == serving {
		return to
	}
	return r.home[cluster]
}

// placeNew finds hosts for the new clusters. Those that are rebuilt keep theirs.
func (r *router) placeNew(placements []*messages.Placement) {
	var homeless []int32
	for _, p := range placements {
		r.load[p.Cluster] = p.Load
		if r.home[p.Cluster] == flat.None {
			homeless = append(homeless, p.Cluster)
		}
	}
	if homeless != nil {
		r.place(homeless, r.wanted(serving), len(r.slots))
	}
}

// gather takes one host's replies, unless they are late or repeated.
func (r *router) gather(ctx actor.Context, m *messages.Replies) {
	s := r.slotOf(m.Epoch, m.Slot)
	switch {
	case s == nil || !s.awaited || m.Number != s.round:
		return
	case m.Failure != "":
		r.lose(ctx, s, m.Failure)
		return
	}
	for i, order := range s.orders {
		r.replies.Replies[order] = m.Replies[i]
	}
	for to, count := range m.Delivered {
		r.slots[to].deliveries += uint64(count)
	}
	s.awaited = false
}

// fail frees the hosts, and makes every round fail from now on.
func (r *router) fail(ctx actor.Context, why string) {
	if r.failure == "" {
		r.failure = why
	}
	for _, s := range r.slots {
		r.close(ctx, s)
	}
	if r.replies != nil {
		ctx.Send(r.sender, &messages.Replies{Number: r.replies.Number, Failure: r.failure})
		r.replies = nil
	}
}
