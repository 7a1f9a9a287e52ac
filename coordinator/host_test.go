package coordinator

import (
	"fmt"
	"log/slog"
	"slices"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/clusteractor"
	"github.com/kinetic-mst/kmst/internal/engine/columns"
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
	parcels   map[int32][]*messages.Parcel
	// placed has the clusters that have a home, whether or not they have been built.
	placed map[int32]bool
	// lose, if set, says before each round whether a host is lost in it, and with which of those clusters.
	lose func(*messages.Round) (clusters []int32, lost bool)
	// observe, if set, sees each round with its replies, which it may change.
	observe func(*messages.Round, []*messages.Reply)
}

func newTestHost(t *testing.T) *testHost {
	h := &testHost{t: t, clusters: map[int32]*actor.PID{}, parcels: map[int32][]*messages.Parcel{}, placed: map[int32]bool{}}
	t.Cleanup(func() {
		for id := range h.clusters {
			h.retire(id)
		}
	})
	return h
}

func (h *testHost) retire(id int32) {
	if pid := h.clusters[id]; pid != nil {
		system.Root.Stop(pid)
	}
	delete(h.clusters, id)
}

// exchange answers as a router does. In a round with a loss, no ends reach their new cluster.
func (h *testHost) exchange(round *messages.Round) *messages.Replies {
	for _, id := range round.Retired {
		h.retire(id)
		delete(h.placed, id)
	}
	for _, p := range round.Placements {
		h.directory.Enter(p.Cluster, p.Nodes)
		h.placed[p.Cluster] = true
	}
	h.directory.MarkSide(round.Scene)
	answer := new(messages.Replies)
	if h.lose != nil {
		answer.Lost, answer.HostLost = h.lose(round)
	}
	for _, id := range answer.Lost {
		h.retire(id)
		delete(h.placed, id)
	}
	var component []int32
	for run, end := range round.Scene.RunEnd {
		for len(component) < int(end) {
			component = append(component, round.Scene.RunComponent[run])
		}
	}
	answer.Replies = make([]*messages.Reply, len(round.Orders))
	for i, order := range round.Orders {
		if answer.HostLost {
			clear(h.parcels)
		}
		if h.placed[order.Cluster] {
			answer.Replies[i] = h.give(&messages.Task{Round: round.Number, Scene: round.Scene, Order: order, Component: component})
		} else if !slices.Contains(answer.Lost, order.Cluster) {
			h.t.Fatalf("cluster %d is known to have no home, and is sent %v", order.Cluster, order)
		}
	}
	if answer.HostLost {
		clear(h.parcels)
	}
	if h.observe != nil {
		h.observe(round, answer.Replies)
	}
	return answer
}

func (h *testHost) give(task *messages.Task) *messages.Reply {
	id := task.Order.Cluster
	if task.Order.GetBuild() != nil || task.Order.GetJoin() != nil {
		if h.clusters[id] == nil {
			h.clusters[id] = system.Root.Spawn(actor.PropsFromProducer(func() actor.Actor { return guarded{clusteractor.New(id, &h.directory)} }))
		}
		columns.Unpack(task, h.parcels[id])
		delete(h.parcels, id)
	}
	answer, err := system.Root.RequestFuture(h.clusters[id], task, time.Minute).Result()
	done, ok := answer.(*messages.Done)
	if !ok {
		h.t.Fatalf("cluster %d has failed at %v: %v, %v", id, task.Order, answer, err)
	}
	for _, p := range done.Parcels {
		h.parcels[p.Cluster] = append(h.parcels[p.Cluster], p)
	}
	if task.Order.GetEdit().GetLeave() {
		h.retire(id)
	}
	return done.Reply
}
