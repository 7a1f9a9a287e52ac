package actors

import (
	"context"
	"strings"
	"sync"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/eventstream"
)

// node is one life of a runtime in a world. It is the runtime's clock.
type node struct {
	*Runtime
	w       *world
	spawned []*actor.PID
	thaw    time.Duration // it is frozen until then
	dead    bool
	// deserted makes calls return unanswered, as if their caller were gone.
	deserted bool
}

// boot starts a node, in place of any that has the address.
func (w *world) boot(address string) {
	if old := w.nodes[address]; old != nil {
		old.kill()
	}
	n, system := &node{w: w}, smallSystem(address)
	system.ProcessRegistry.RegisterAddressResolver(func(*actor.PID) (actor.Process, bool) { return outlet{from: n}, true })
	system.Root.WithSpawnMiddleware(n.adopt).WithSenderMiddleware(n.await)
	n.Runtime = newRuntime(system, n)
	if err := n.startStation(); err != nil {
		w.violate("%s does not start: %w", address, err)
	}
	w.nodes[address], w.lives = n, append(w.lives, n)
}

// kill cuts the node off for good. Its actors end unheard.
func (n *node) kill() {
	n.dead, n.deserted = true, true
	n.system.Root.Stop(stationAt(n.system.Address()))
}

func (n *node) runs(pid *actor.PID) bool {
	_, found := n.system.ProcessRegistry.GetLocal(pid.Id)
	return found
}

func (n *node) now() time.Time { return time.Unix(0, 0).Add(n.w.now) }

func (n *node) startPulse(ctx actor.Context) context.CancelFunc {
	self, cancelled := ctx.Self(), false
	var beat func()
	beat = func() {
		if !cancelled {
			n.system.Root.Send(self, pulse{})
			n.w.after(pulseEvery, n, beat)
		}
	}
	n.w.after(pulseEvery, n, beat)
	return func() { cancelled = true }
}

// adopt puts a new actor, and in turn its children, under the world's control.
func (n *node) adopt(spawn actor.SpawnFunc) actor.SpawnFunc {
	return func(system *actor.ActorSystem, id string, props *actor.Props, parent actor.SpawnerContext) (*actor.PID, error) {
		isCluster := strings.Count(id, "/") == 2 // below a station and a host
		props.Configure(actor.WithDispatcher(dispatcher{n, isCluster}), actor.WithSpawnMiddleware(n.adopt), actor.WithReceiverMiddleware(n.watch))
		pid, err := spawn(system, id, props, parent)
		n.spawned = append(n.spawned, pid)
		return pid, err
	}
}

func (n *node) watch(receive actor.ReceiverFunc) actor.ReceiverFunc {
	return func(ctx actor.ReceiverContext, envelope *actor.MessageEnvelope) {
		if is[*actor.Restarting](envelope.Message) {
			n.w.violate("the actor %v has panicked", ctx.Self())
		}
		if n.w.observe != nil {
			n.w.observe(ctx.Self(), envelope.Message)
		}
		r, isRouter := ctx.Actor().(*router)
		if !isRouter || n.w.onLoss == nil {
			receive(ctx, envelope)
			return
		}
		known := len(r.losses)
		receive(ctx, envelope)
		for _, why := range r.losses[known:] {
			n.w.onLoss(r.epoch, why)
		}
	}
}

// await runs the world from a call's question to its answer, so that the caller never blocks.
func (n *node) await(send actor.SenderFunc) actor.SenderFunc {
	return func(ctx actor.SenderContext, to *actor.PID, envelope *actor.MessageEnvelope) {
		send(ctx, to, envelope)
		future := envelope.Sender
		for strings.HasPrefix(future.GetId(), "future") && n.runs(future) {
			if !n.deserted && n.w.step(doomsday) {
				continue
			}
			if !n.deserted {
				n.w.violate("a %T is never answered", envelope.Message)
			}
			n.system.Root.Send(future, new(actor.DeadLetterResponse))
		}
	}
}

// dispatcher makes an event of an actor's turn at its mail. The delay shuffles the actors of a node.
type dispatcher struct {
	n         *node
	isCluster bool
}

func (d dispatcher) Schedule(turn func()) {
	w := d.n.w
	delay := w.upTo(200 * time.Microsecond)
	if d.isCluster && w.think != nil {
		delay += w.think()
	}
	w.after(delay, d.n, turn)
}

func (dispatcher) Throughput() int { return 1 << 30 }

// donor is a system whose empty tables of actors go to others.
var donor struct {
	sync.Mutex
	*actor.ActorSystem
}

// smallSystem is a system with one table of actors. The usual 1,024 take longer to make than a run does.
func smallSystem(address string) *actor.ActorSystem {
	donor.Lock()
	defer donor.Unlock()
	if donor.ActorSystem == nil || len(donor.ProcessRegistry.LocalPIDs.LocalPIDs) == 0 {
		donor.ActorSystem = newSystem()
		donor.ProcessRegistry.Remove(donor.NewLocalPID("deadletter"))
	}
	system, tables := new(*donor.ActorSystem), donor.ProcessRegistry.LocalPIDs
	system.ProcessRegistry = &actor.ProcessRegistryValue{ActorSystem: system, Address: address, LocalPIDs: &actor.SliceMap{LocalPIDs: tables.LocalPIDs[:1]}}
	tables.LocalPIDs = tables.LocalPIDs[1:]
	system.Root, system.EventStream = actor.NewRootContext(system, nil), eventstream.NewEventStream()
	system.DeadLetter = actor.NewDeadLetter(system)
	return system
}
