package actors

import (
	"context"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/messages"
)

const (
	stationName = "station"
	// A host that has had no ping for this many pulses has lost its router.
	hostPatience = 3 * pongPatience
)

// station is the one actor of a node that others know by name. It starts the
// node's hosts and passes their messages on, by epoch.
type station struct {
	hosts  map[uint64]*hosted
	count  *atomic.Int32 // of the hosts, for the node to read
	cancel context.CancelFunc
}

type hosted struct {
	pid   *actor.PID
	graph string
	idle  int // pulses
}

func stationAt(address string) *actor.PID { return actor.NewPID(address, stationName) }

func stationProps(count *atomic.Int32) *actor.Props {
	return actor.PropsFromProducer(func() actor.Actor { return &station{hosts: map[uint64]*hosted{}, count: count} })
}

func (s *station) Receive(ctx actor.Context) {
	switch m := ctx.Message().(type) {
	case *actor.Started:
		s.cancel = startPulse(ctx)
	case *actor.Stopping:
		s.cancel()
	case *messages.Open:
		s.open(ctx, m)
	case *messages.Close:
		s.close(ctx, m.Epoch)
	case *messages.Ping:
		if !s.forward(ctx, m.Epoch) {
			ctx.Respond(&messages.Pong{Epoch: m.Epoch, Slot: m.Slot, Failure: "the node has lost its clusters"})
		}
	case *messages.Round:
		s.forward(ctx, m.Routing.GetEpoch())
	case *messages.Delivery:
		s.forward(ctx, m.Epoch)
	case pulse:
		for epoch, h := range s.hosts {
			if h.idle++; h.idle > hostPatience {
				s.close(ctx, epoch)
			}
		}
	}
	s.count.Store(int32(len(s.hosts)))
}

func (s *station) forward(ctx actor.Context, epoch uint64) bool {
	h := s.hosts[epoch]
	if h != nil {
		h.idle = 0
		ctx.Forward(h.pid)
	}
	return h != nil
}

// open replaces any earlier host of the same graph.
func (s *station) open(ctx actor.Context, m *messages.Open) {
	pong := &messages.Pong{Epoch: m.Epoch, Slot: m.Slot}
	for epoch, h := range s.hosts {
		switch {
		case h.graph != m.Graph:
		case epoch > m.Epoch:
			pong.Failure = "the graph has a later engine"
		default:
			s.close(ctx, epoch)
		}
	}
	if pong.Failure == "" {
		s.hosts[m.Epoch] = &hosted{pid: ctx.Spawn(hostProps(m.Epoch, m.Slot)), graph: m.Graph}
	}
	ctx.Respond(pong)
}

func (s *station) close(ctx actor.Context, epoch uint64) {
	if h := s.hosts[epoch]; h != nil {
		ctx.Stop(h.pid)
		delete(s.hosts, epoch)
	}
}
