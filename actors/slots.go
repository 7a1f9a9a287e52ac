package actors

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/messages"
)

// Patience is counted in pulses, so that a process that was itself paused does not blame the others.
const (
	// A host that has not answered for this many pulses is given up.
	pongPatience = 20
	// An engine starts without the members that have not opened a host after this many pulses.
	openPatience = 3
)

// An engine that has no host left names so many of its latest losses, since one may have led to the next.
const mostCauses = 4

// slot is a router's knowledge of one host. A member that comes back gets a new one.
// Its number is its index among the router's slots, and its state only moves forward.
type slot struct {
	number  int32
	station *actor.PID
	opened  int64 // when the host started, as its first Pong said
	state   slotState
	leaving bool // its member is no longer on the roster
	silence int  // pulses since its last Pong

	deliveries uint64 // how many the other hosts have sent to it since a loss was last reported
	round      uint64 // the number of the last round that it was sent
	awaited    bool   // its replies to that round have not come
	orders     []int  // where its orders stand in the whole round
}

type slotState uint8

const (
	opening slotState = iota // The host has been asked for, and has not answered.
	open                     // It has answered, but lacks the directory.
	serving                  // It has the directory, and may hold clusters.
	closed                   // It has been emptied or given up.
)

// roster tells a router which stations should host its clusters, the preferred first.
type roster []*actor.PID

// census gives a router the load of each cluster, and is answered with a balance.
type census []int32

// balance is what each address hosts, and the moves that would improve on that.
type balance struct {
	shares  map[string]share
	move    *messages.Move // nil if all is well
	failure string
}

// enlist opens hosts at the new stations. A sender is answered when they have opened, or should have.
func (r *router) enlist(ctx actor.Context, stations roster) {
	r.enlister = ctx.Sender()
	for _, s := range r.slots {
		s.leaving = !slices.ContainsFunc(stations, s.station.Equal)
	}
	for _, station := range stations {
		if r.failure == "" && !slices.ContainsFunc(r.slots, func(s *slot) bool { return s.state != closed && s.station.Equal(station) }) {
			s := &slot{number: int32(len(r.slots)), station: station}
			r.slots = append(r.slots, s)
			ctx.Request(station, &messages.Open{Epoch: r.epoch, Graph: r.graph, Slot: s.number})
		}
	}
}

func (r *router) answerEnlister(ctx actor.Context) {
	if r.enlister == nil {
		return
	}
	some := len(r.wanted(serving)) > 0
	if slices.ContainsFunc(r.slots, func(s *slot) bool { return s.state == opening }) && (r.pulses < openPatience || !some) {
		return
	}
	if !some {
		r.fail(ctx, "no node can host clusters")
	}
	ctx.Send(r.enlister, balance{failure: r.failure})
	r.enlister = nil
}

// wanted lists the slots that are in one of the states and are to stay. If none is to stay, it lists those that serve.
func (r *router) wanted(states ...slotState) (staying []int32) {
	var rest []int32
	for _, s := range r.slots {
		if slices.Contains(states, s.state) && !s.leaving {
			staying = append(staying, s.number)
		} else if s.state == serving {
			rest = append(rest, s.number)
		}
	}
	if staying == nil {
		return rest
	}
	return staying
}

// slotOf returns the slot that a message is about, or nil if that is closed or of another engine.
func (r *router) slotOf(epoch uint64, number int32) *slot {
	if epoch != r.epoch || number < 0 || int(number) >= len(r.slots) || r.slots[number].state == closed {
		return nil
	}
	return r.slots[number]
}

func (r *router) ping(ctx actor.Context) {
	r.pulses++
	for _, s := range r.slots {
		s.silence++
		switch {
		case s.state == closed:
		case s.silence > pongPatience:
			r.lose(ctx, s, "it does not answer")
		case s.state != opening:
			r.sendPing(ctx, s)
		}
	}
}

func (r *router) sendPing(ctx actor.Context, s *slot) {
	ctx.Request(s.station, &messages.Ping{Epoch: r.epoch, Slot: s.number, Round: s.round, Losses: uint32(len(r.losses))})
}

func (r *router) hear(ctx actor.Context, pong *messages.Pong) {
	switch s := r.slotOf(pong.Epoch, pong.Slot); {
	case s == nil:
	case pong.Failure != "":
		r.lose(ctx, s, pong.Failure)
	case s.awaited && pong.Round == s.round:
		r.lose(ctx, s, "its replies were lost")
	case s.state == opening && r.routed:
		s.state, s.opened, s.silence = open, pong.Opened, 0
	case s.state == opening:
		s.state, s.opened, s.silence = serving, pong.Opened, 0
	default:
		s.silence = 0
	}
}

// lose gives a host up, with its clusters. The engine fails if no other serves.
func (r *router) lose(ctx actor.Context, s *slot, why string) {
	if s.state == closed {
		return
	}
	r.blame(r.graph, s.station.Address, why)
	served := s.state == serving
	r.close(ctx, s)
	if !served {
		return
	}
	r.losses = append(r.losses, fmt.Sprintf("the host at %s failed: %s", s.station.Address, why))
	if len(r.wanted(serving)) == 0 {
		r.fail(ctx, strings.Join(r.losses[max(len(r.losses)-mostCauses, 0):], "; "))
		return
	}
	r.lost = append(r.lost, r.evict(s.number)...)
	for _, other := range r.slots {
		if other.state == serving { // In this round or the next, it must not wait for ends from the host that is gone.
			r.sendPing(ctx, other)
		}
	}
}

func (r *router) close(ctx actor.Context, s *slot) {
	if s.state != closed {
		ctx.Send(s.station, &messages.Close{Epoch: r.epoch, Slot: s.number})
	}
	s.state, s.awaited = closed, false
}

// balance closes the hosts that have been emptied, and plans the next moves.
func (r *router) balance(ctx actor.Context, loads census) balance {
	if r.failure != "" {
		return balance{failure: r.failure}
	}
	copy(r.load, loads)
	// A host that is leaving stays while no other serves, since lost clusters may need it.
	b, needed := balance{shares: map[string]share{}}, r.wanted(serving)
	for i, share := range r.shares(len(r.slots)) {
		if s := r.slots[i]; share.clusters > 0 {
			b.shares[s.station.Address] = share
		} else if s.leaving && !slices.Contains(needed, s.number) {
			r.close(ctx, s)
		}
	}
	r.moving = r.plan(r.wanted(open, serving), len(r.slots))
	introduce := slices.ContainsFunc(r.slots, func(s *slot) bool { return s.state == open })
	if introduce || len(r.moving) > 0 {
		b.move = &messages.Move{Clusters: slices.Sorted(maps.Keys(r.moving)), Introduce: introduce}
	}
	return b
}
