package coordinator

import (
	"fmt"
	"log/slog"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/clusteractor"
	"github.com/kinetic-mst/kmst/internal/engine/directory"
	"github.com/kinetic-mst/kmst/messages"
)

var system = actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))

// guarded answers with an error if its cluster panics.
type guarded struct{ actor.Actor }

func (g guarded) Receive(ctx actor.Context) {
	defer func() {
		if cause := recover(); cause != nil {
			ctx.Respond(fmt.Errorf("%v", cause))
		}
	}()
	g.Actor.Receive(ctx)
}

// testHost hosts real cluster actors, and gives them their orders one at a time, so that a run repeats exactly.
type testHost struct {
	t         *testing.T
	directory directory.Directory
	clusters  map[int32]*actor.PID
	parcels   map[int32][]*messages.Edges
	// observe, if set, sees each round with its replies, which it may change.
	observe func(*messages.Round, []*messages.Reply)
}

func newTestHost(t *testing.T) *testHost {
	h := &testHost{t: t, clusters: map[int32]*actor.PID{}, parcels: map[int32][]*messages.Edges{}}
	t.Cleanup(func() {
		for id := range h.clusters {
			h.retire(id)
		}
	})
	return h
}

func (h *testHost) retire(id int32) {
	system.Root.Stop(h.clusters[id])
	delete(h.clusters, id)
}

func (h *testHost) exchange(round *messages.Round) *messages.Replies {
	var replies []*messages.Reply
	for _, p := range round.Placements {
		h.directory.Enter(p.Cluster, p.Nodes)
	}
	for _, id := range round.Retired {
		h.retire(id)
	}
	var component []int32
	for run, end := range round.Scene.RunEnd {
		for len(component) < int(end) {
			component = append(component, round.Scene.RunComponent[run])
		}
	}
	for _, order := range round.Orders {
		replies = append(replies, h.give(&messages.Task{Round: round.Number, Scene: round.Scene, Order: order, Component: component}))
	}
	if h.observe != nil {
		h.observe(round, replies)
	}
	return &messages.Replies{Replies: replies}
}

func (h *testHost) give(task *messages.Task) *messages.Reply {
	id := task.Order.Cluster
	if task.Order.GetBuild() != nil {
		if h.clusters[id] == nil {
			h.clusters[id] = system.Root.Spawn(actor.PropsFromProducer(func() actor.Actor { return guarded{clusteractor.New(id, &h.directory)} }))
		}
		task.Parcels = h.parcels[id]
		delete(h.parcels, id)
	}
	answer, err := system.Root.RequestFuture(h.clusters[id], task, time.Minute).Result()
	done, ok := answer.(*messages.Done)
	if !ok {
		h.t.Fatalf("cluster %d has failed at %v: %v, %v", id, task.Order, answer, err)
	}
	for _, p := range done.Parcels {
		h.parcels[p.Cluster] = append(h.parcels[p.Cluster], p.Ends)
	}
	if task.Order.GetEdit().GetLeave() {
		h.retire(id)
	}
	return done.Reply
}
