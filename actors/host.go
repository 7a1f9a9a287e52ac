package actors

import (
	"fmt"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/clusteractor"
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/directory"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// Parcels for another host are sent once they have this many ends and nodes, about a megabyte.
	deliveryItems = 1 << 15
	// A round that has waited this many pulses with no new Delivery has lost one. All
	// were sent before the round was, so a sender that is slow at its work costs none.
	// The router must give up a dead sender first, or its loss would cost the receiver too.
	deliveryPatience = pongPatience + 2
)

// hostID tells a host from all others. It is zero in an engine of one process.
type hostID struct {
	epoch  uint64
	slot   int32
	opened int64 // when the station started the host, in Unix nanoseconds
}

func (id hostID) is(epoch uint64, slot int32) bool { return id.epoch == epoch && id.slot == slot }

func (id hostID) precedes(epoch uint64, slot int32) bool {
	return id.epoch < epoch || id.epoch == epoch && id.slot < slot
}

// host is the parent of a graph's cluster actors in one process. It deals the
// orders of a round out to them and sends their replies back together.
//
// It has at most one round at a time, and answers each exactly once. It writes the directory
// only while none of its clusters has an order. Once it has failed, every round fails.
type host struct {
	hostID
	directory directory.Directory
	clusters  []*actor.PID                 // by number; nil where there is none
	parcels   map[int32][]*messages.Parcel // those that wait for their cluster's Build or Join
	component []int32                      // the scene's runs of components, written out for the round in progress
	failure   string

	dispatcher clusterDispatcher

	received, answered uint64 // the numbers of the latest round that came, and of the latest that was answered
	// The deliveries are those since the coordinator heard of so many losses. A ping may tell of more, as knownLosses.
	losses, knownLosses uint32
	inbox               inbox
	sent                map[int32]uint64 // by slot: how many deliveries it has sent there

	// The round in progress.
	round   *messages.Round
	sender  *actor.PID
	replies *messages.Replies // nil while it waits for deliveries
	waited  int               // pulses since the round or the last delivery came
	pending int               // orders that the clusters have yet to answer
	outbox  []outgoing        // by slot
}

// outgoing is the parcels that wait to be delivered to one other host, and the number of their ends and nodes.
type outgoing struct {
	parcels []*messages.Parcel
	items   int
}

func hostProps(id hostID) *actor.Props {
	return actor.PropsFromProducer(func() actor.Actor {
		return &host{hostID: id, parcels: map[int32][]*messages.Parcel{}, inbox: newInbox(), sent: map[int32]uint64{}}
	})
}

func (h *host) Receive(ctx actor.Context) {
	defer func() {
		if cause := recover(); cause != nil {
			h.fail(ctx.ActorSystem(), fmt.Sprintf("the clusters' host failed: %v", cause))
		}
	}()
	switch m := ctx.Message().(type) {
	case *messages.Round:
		h.accept(ctx, m)
	case *messages.Delivery:
		h.renew(m.Losses)
		isNew := m.Losses == h.losses && h.inbox.admit(m)
		if isNew {
			h.keep(m.Parcels...)
			h.waited = 0
		}
	case *messages.Done:
		if h.replies != nil && m.Round == h.round.Number {
			h.finishTask(ctx, m)
		}
	case *messages.Ping:
		h.pong(ctx, m)
	case pulse:
		h.waited++
		if h.round != nil && h.replies == nil && h.waited > deliveryPatience {
			h.failure = "the ends from another node did not arrive"
		}
	case *actor.Stopping:
		// A stopping actor gets mail until its children have ended. A cluster that was started now would never end.
		h.failure = "the host was stopped"
	}
	if h.round != nil && h.failure != "" {
		h.fail(ctx.ActorSystem(), h.failure)
	}
	if h.round != nil && h.replies == nil && !h.awaitsDeliveries() {
		h.begin(ctx)
	}
	if h.replies != nil && h.pending == 0 {
		h.finish(ctx)
	}
}

// awaitsDeliveries is false for a round from before a loss, since the sender may be gone.
func (h *host) awaitsDeliveries() bool {
	routing := h.round.Routing
	return h.inbox.count < routing.GetDeliveries() && routing.GetLosses() >= h.knownLosses
}

// renew drops the parcels that were on their way before a loss. The coordinator rebuilds their clusters.
func (h *host) renew(losses uint32) {
	if losses > h.losses {
		h.losses = losses
		h.inbox = newInbox()
		clear(h.sent)
		clear(h.parcels)
	}
}

// accept takes a round once. It will fail unless this very host has had all before it.
func (h *host) accept(ctx actor.Context, round *messages.Round) {
	if round.Number <= h.received {
		return
	}
	switch routing := round.Routing; {
	case routing == nil:
	case routing.Previous != h.received:
		h.failure = "it has missed a round"
	case routing.Opened != h.opened: // A second host might split its deliveries differently, and upset their count.
		h.failure = "it was opened twice"
	}
	h.renew(round.Routing.GetLosses())
	h.round = round
	h.sender = ctx.Sender()
	h.received = round.Number
	h.waited = 0
}

func (h *host) pong(ctx actor.Context, ping *messages.Ping) {
	h.knownLosses = max(h.knownLosses, ping.Losses)
	if ping.Round > h.received {
		h.fail(ctx.ActorSystem(), "a round was lost")
	}
	ctx.Respond(&messages.Pong{Epoch: h.epoch, Slot: h.slot, Opened: h.opened, Round: h.answered, Failure: h.failure})
}

func (h *host) keep(parcels ...*messages.Parcel) {
	for _, p := range parcels {
		h.parcels[p.Cluster] = append(h.parcels[p.Cluster], p)
	}
}

// begin brings the directory up to date, and gives each cluster its order.
func (h *host) begin(ctx actor.Context) {
	round, slots := h.round, len(h.round.Routing.GetStations())
	h.pending = len(round.Orders)
	h.outbox = make([]outgoing, slots)
	h.replies = &messages.Replies{Replies: make([]*messages.Reply, len(round.Orders)), Delivered: make([]uint32, slots)}
	for _, p := range round.Placements {
		h.directory.Enter(p.Cluster, p.Nodes)
	}
	h.clusters = flat.Extended(h.clusters, int(round.Scene.Clusters), nil)
	for _, id := range round.Retired {
		h.retire(ctx, id)
	}
	h.directory.MarkSide(round.Scene)
	h.dispatcher.light.Store(isLight(round))
	h.component = expandRuns(h.component, round.Scene)
	for i, order := range round.Orders {
		id := order.Cluster
		task := &messages.Task{Round: round.Number, Index: int32(i), Scene: round.Scene, Order: order, Component: h.component, Frugal: round.Routing != nil}
		if order.GetBuild() != nil || order.GetJoin() != nil {
			if h.clusters[id] == nil {
				h.clusters[id] = ctx.Spawn(actor.PropsFromProducer(func() actor.Actor { return clusteractor.New(id, &h.directory) }, actor.WithDispatcher(&h.dispatcher)))
			}
			columns.Unpack(task, h.parcels[id])
			delete(h.parcels, id)
		}
		if h.clusters[id] == nil {
			panic(fmt.Sprintf("cluster %d is not here", id))
		}
		ctx.Request(h.clusters[id], task)
	}
}

// expandRuns writes out the scene's runs of components, reusing the memory of entries.
func expandRuns(entries []int32, scene *messages.Scene) []int32 {
	if len(scene.RunEnd) == 0 {
		return entries[:0]
	}
	entries, at := flat.Sized(entries, int(scene.RunEnd[len(scene.RunEnd)-1])), int32(0)
	for run, end := range scene.RunEnd {
		for component := scene.RunComponent[run]; at < end; at++ {
			entries[at] = component
		}
	}
	return entries
}

// retire allows for a cluster that was placed here, and never built because a host was lost.
func (h *host) retire(ctx actor.Context, id int32) {
	if h.clusters[id] != nil {
		ctx.Stop(h.clusters[id])
	}
	h.clusters[id] = nil
}

func (h *host) finishTask(ctx actor.Context, done *messages.Done) {
	homes := h.round.Routing.GetHomes()
	for _, p := range done.Parcels {
		if homes == nil || homes[p.Cluster] == h.slot {
			h.keep(p)
			continue
		}
		if homes[p.Cluster] == flat.None { // That cluster was lost.
			continue
		}
		out := &h.outbox[homes[p.Cluster]]
		out.parcels = append(out.parcels, p)
		out.items += columns.Len(p.Ends) + columns.Len(p.Shards)
		if out.items >= deliveryItems {
			h.deliver(ctx, homes[p.Cluster])
		}
	}
	if order := h.round.Orders[done.Index]; order.GetEdit().GetLeave() {
		h.retire(ctx, order.Cluster)
	}
	h.replies.Replies[done.Index] = done.Reply
	h.pending--
}

func (h *host) deliver(ctx actor.Context, slot int32) {
	to := h.round.Routing.Stations[slot]
	h.sent[slot]++
	ctx.Send(actor.NewPID(to.Address, to.Id), &messages.Delivery{
		Epoch: h.epoch, Slot: slot, Sender: h.slot, Number: h.sent[slot], Losses: h.losses, Parcels: h.outbox[slot].parcels,
	})
	h.outbox[slot] = outgoing{}
	h.replies.Delivered[slot]++
}

func (h *host) finish(ctx actor.Context) {
	for slot := range h.outbox {
		if h.outbox[slot].parcels != nil {
			h.deliver(ctx, int32(slot))
		}
	}
	h.answer(ctx.ActorSystem(), h.replies)
}

func (h *host) answer(system *actor.ActorSystem, replies *messages.Replies) {
	replies.Epoch, replies.Slot, replies.Number = h.epoch, h.slot, h.round.Number
	h.answered, h.round, h.replies = h.round.Number, nil, nil
	system.Root.Send(h.sender, replies)
}

// HandleFailure stops a cluster that has panicked and fails the round. By
// default it would restart empty, and the round would never be answered.
func (h *host) HandleFailure(system *actor.ActorSystem, supervisor actor.Supervisor, child *actor.PID, _ *actor.RestartStatistics, reason, _ any) {
	supervisor.StopChildren(child)
	h.fail(system, fmt.Sprintf("a cluster failed: %v", reason))
}

func (h *host) fail(system *actor.ActorSystem, why string) {
	h.failure = why
	if h.round != nil {
		h.answer(system, &messages.Replies{Failure: why})
	}
}
