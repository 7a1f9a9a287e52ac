package actors

import (
	"fmt"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/clusteractor"
	"github.com/kinetic-mst/kmst/internal/directory"
	"github.com/kinetic-mst/kmst/internal/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// host is the parent of a graph's cluster actors in one process. It deals the
// orders of a round out to them and sends their replies back together.
type host struct {
	directory directory.Directory
	clusters  []*actor.PID                // by number; nil where there is none
	parcels   map[int32][]*messages.Edges // ends that wait for their cluster's Build

	// The round in progress.
	sender  *actor.PID
	replies *messages.Replies
	pending int
}

func newHost() actor.Actor { return &host{parcels: map[int32][]*messages.Edges{}} }

func (h *host) Receive(ctx actor.Context) {
	defer func() {
		if cause := recover(); cause != nil {
			h.fail(ctx.ActorSystem(), fmt.Sprintf("the clusters' host failed: %v", cause))
		}
	}()
	switch m := ctx.Message().(type) {
	case *messages.Round:
		h.begin(ctx, m)
	case *messages.Done:
		if h.replies == nil || m.Round != h.replies.Number {
			return
		}
		for _, p := range m.Parcels {
			h.parcels[p.Cluster] = append(h.parcels[p.Cluster], p.Ends)
		}
		h.replies.Replies[m.Index] = m.Reply
		h.pending--
	}
	if h.replies != nil && h.pending == 0 {
		ctx.Send(h.sender, h.replies)
		h.replies = nil
	}
}

func (h *host) begin(ctx actor.Context, round *messages.Round) {
	h.sender, h.pending = ctx.Sender(), len(round.Orders)
	h.replies = &messages.Replies{Number: round.Number, Replies: make([]*messages.Reply, len(round.Orders))}
	for _, p := range round.Placements {
		h.directory.Enter(p.Cluster, p.Nodes)
	}
	for _, id := range round.Retired {
		ctx.Stop(h.clusters[id])
		h.clusters[id] = nil
	}
	h.clusters = flat.Extended(h.clusters, int(round.Scene.Clusters), nil)
	for i, order := range round.Orders {
		id := order.Cluster
		task := &messages.Task{Round: round.Number, Index: int32(i), Scene: round.Scene, Order: order}
		if order.GetBuild() != nil {
			if h.clusters[id] == nil {
				h.clusters[id] = ctx.Spawn(actor.PropsFromProducer(func() actor.Actor { return clusteractor.New(id, &h.directory) }))
			}
			task.Parcels = h.parcels[id]
			delete(h.parcels, id)
		}
		ctx.Request(h.clusters[id], task)
	}
}

// HandleFailure stops a cluster that has panicked and fails the round. By
// default it would restart empty, and the round would never be answered.
func (h *host) HandleFailure(system *actor.ActorSystem, supervisor actor.Supervisor, child *actor.PID, _ *actor.RestartStatistics, reason, _ any) {
	supervisor.StopChildren(child)
	h.fail(system, fmt.Sprintf("a cluster failed: %v", reason))
}

func (h *host) fail(system *actor.ActorSystem, why string) {
	if h.replies != nil {
		system.Root.Send(h.sender, &messages.Replies{Number: h.replies.Number, Failure: why})
		h.replies = nil
	}
}
