package actors

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/messages"
)

const (
	stationName = "station"
	// A host whose router has been silent for this many pulses no longer holds up a drain.
	// It is kept for longer, since the router may yet be within its own patience.
	drainPatience = 8
	// A host whose router has been silent for this many pulses is closed. The router has given it up by then.
	hostPatience = 3 * pongPatience
)

// station is the one actor of a member that others know by name. It starts the
// member's hosts and passes their messages on, by epoch and slot.
type station struct {
	clock  clock
	hosts  []*hosted     // at most one for each graph
	count  *atomic.Int32 // how many hosts are in use, for the runtime to read
	cancel context.CancelFunc
	ending bool
}

// hosted is a station's record of one host.
type hosted struct {
	hostID
	pid   *actor.PID
	graph string
	idle  int // pulses since its router was heard
}

func stationAt(address string) *actor.PID { return actor.NewPID(address, stationName) }

func stationProps(c clock, count *atomic.Int32) *actor.Props {
	return actor.PropsFromProducer(func() actor.Actor { return &station{clock: c, count: count} })
}

func (s *station) Receive(ctx actor.Context) {
	switch m := ctx.Message().(type) {
	case *actor.Started:
		s.cancel = s.clock.startPulse(ctx)
	case *actor.Stopping:
		s.cancel()
		s.ending = true
	case *messages.Open:
		// A stopping actor gets mail until its children have ended. A host that was started now would never end.
		if !s.ending {
			s.open(ctx, m)
		}
	case *messages.Close:
		s.close(ctx, func(h *hosted) bool { return h.is(m.Epoch, m.Slot) })
	case *messages.Ping:
		h := s.forward(ctx, m.Epoch, m.Slot)
		if h != nil {
			h.idle = 0
		} else {
			ctx.Respond(&messages.Pong{Epoch: m.Epoch, Slot: m.Slot, Failure: "the node has lost its clusters"})
		}
	case *messages.Round:
		h := s.forward(ctx, m.Routing.GetEpoch(), m.Routing.GetSlot())
		if h != nil {
			h.idle = 0
		}
	case *messages.Delivery:
		s.forward(ctx, m.Epoch, m.Slot)
	case pulse:
		for _, h := range s.hosts {
			h.idle++
			ctx.Forward(h.pid)
		}
		s.close(ctx, func(h *hosted) bool { return h.idle > hostPatience })
	}
	s.count.Store(s.inUse())
}

func (s *station) inUse() (count int32) {
	for _, h := range s.hosts {
		if h.idle <= drainPatience {
			count++
		}
	}
	return count
}

// forward returns the host that it gave the message to, or nil.
func (s *station) forward(ctx actor.Context, epoch uint64, slot int32) *hosted {
	for _, h := range s.hosts {
		if h.is(epoch, slot) {
			ctx.Forward(h.pid)
			return h
		}
	}
	return nil
}

// open replaces an earlier host of the same graph. An Open that comes late, or again, replaces none.
func (s *station) open(ctx actor.Context, m *messages.Open) {
	pong := &messages.Pong{Epoch: m.Epoch, Slot: m.Slot}
	ofGraph := func(h *hosted) bool { return h.graph == m.Graph }
	switch i := slices.IndexFunc(s.hosts, ofGraph); {
	case i < 0 || s.hosts[i].precedes(m.Epoch, m.Slot):
		s.close(ctx, ofGraph)
		id := hostID{epoch: m.Epoch, slot: m.Slot, opened: s.clock.now().UnixNano()}
		s.hosts = append(s.hosts, &hosted{hostID: id, pid: ctx.Spawn(hostProps(id)), graph: m.Graph})
		pong.Opened = id.opened
	case s.hosts[i].is(m.Epoch, m.Slot):
		pong.Opened = s.hosts[i].opened
	default:
		pong.Failure = "the graph has a later host"
	}
	ctx.Respond(pong)
}

func (s *station) close(ctx actor.Context, which func(*hosted) bool) {
	for _, h := range s.hosts {
		if which(h) {
			ctx.Stop(h.pid)
		}
	}
	s.hosts = slices.DeleteFunc(s.hosts, which)
}
