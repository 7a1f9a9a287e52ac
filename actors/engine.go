// Package actors is the runtime of kmst's actors. It starts a graph's
// coordinator and hosts its clusters, in one process or across members that find
// each other by gossip; it places the clusters by load and moves them.
//
// A member is one process of a deployment. Messages for operators call it a node, but
// in the engine a node is a node of the degree-three tree. Each member has one station,
// which starts a host for each graph that has clusters there. A host is the parent of
// those clusters. A router stands between a coordinator and the hosts of its graph, and
// knows each host by a slot. An epoch tells an engine from earlier ones of the same graph.
//
// The package is part of kmst's engine; programs use package kmst.
package actors

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/coordinator"
	"github.com/kinetic-mst/kmst/internal/engine/caller"
	"github.com/kinetic-mst/kmst/messages"
)

// Engine is the actors of one graph. Its calls must not overlap, Abort aside.
// After an error, it is good only for Stop.
type Engine struct {
	// Moving, if set, is told how many clusters Balance is about to move.
	Moving func(clusters int)

	system      *actor.ActorSystem
	coordinator *actor.PID
	host        *actor.PID // the one host, or the router that stands for many
	runtime     *Runtime   // nil if the engine is embedded
	loads       []int32    // the load of each cluster, or nil if a request has come since the count
	// caller is nil unless the engine is embedded.
	caller *caller.Caller[*messages.Request, *messages.Response]
	ended  atomic.Pointer[string] // why the engine was stopped or aborted, or nil
}

// newSystem returns a silent system. Failures reach the caller as errors, and a
// library has no business on standard error.
func newSystem() *actor.ActorSystem {
	return actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
}

// embedded serves all the engines that need no network. A system is slow to make, and has no goroutines to end.
var embedded = sync.OnceValue(func() *actor.ActorSystem {
	system := newSystem()
	shrinkRegistry(system.ProcessRegistry.LocalPIDs)
	return system
})

// shrinkRegistry leaves one of the 1,024 buckets of a new system's registry. Each has 32 maps, and
// visiting them all would be most of the work of each garbage collection.
func shrinkRegistry(registry *actor.SliceMap) {
	kept := slices.Clone(registry.LocalPIDs[:1])
	for _, bucket := range registry.LocalPIDs[1:] {
		bucket.IterCb(kept[0].Set)
	}
	registry.LocalPIDs = kept
}

// Start returns the engine of an empty graph, all in this process. Its coordinator and host run on the caller's goroutine.
func Start(settings *messages.Settings) *Engine {
	system := embedded()
	e := &Engine{system: system, caller: caller.New[*messages.Request, *messages.Response](system)}
	e.host = system.Root.SpawnPrefix(hostProps(hostID{}).Configure(inline), "host")
	e.coordinator = system.Root.Spawn(actor.PropsFromProducer(func() actor.Actor { return coordinator.NewWaiting(settings, e.host) }, inline))
	return e
}

func startEngine(system *actor.ActorSystem, settings *messages.Settings, host *actor.Props) *Engine {
	// Actors' numbers recur when a member restarts. The prefix keeps replies to a
	// former router from reaching a coordinator, which knows nothing of epochs.
	e := &Engine{system: system, host: system.Root.SpawnPrefix(host, "host")}
	e.coordinator = system.Root.Spawn(actor.PropsFromProducer(func() actor.Actor { return coordinator.New(settings, e.host) }))
	return e
}

// ask waits for an answer without a time limit.
// A time-out would cancel nothing, and the coordinator and
// the router answer even when they fail.
func ask[Answer, Question any](e *Engine, pid *actor.PID, question Question) (answer Answer, err error) {
	if why := e.ended.Load(); why != nil { // An actor that is stopping would drop the question.
		return answer, errors.New(*why)
	}
	const noTimeout = -1
	result, err := e.system.Root.RequestFuture(pid, question, noTimeout).Result()
	if err != nil {
		return answer, fmt.Errorf("the engine is gone: %w", err)
	}
	return result.(Answer), nil
}

func (e *Engine) askCoordinator(request *messages.Request) (*messages.Response, error) {
	if e.caller == nil || e.ended.Load() != nil {
		return ask[*messages.Response](e, e.coordinator, request)
	}
	return e.caller.Ask(e.coordinator, request)
}

// Ask sends a request to the coordinator and waits for the response.
func (e *Engine) Ask(request *messages.Request) (*messages.Response, error) {
	response, err := e.askCoordinator(request)
	if err != nil {
		return nil, err
	}
	if response.Failure != "" {
		return nil, errors.New(response.Failure)
	}
	if request.GetMend() == nil { // Mending changes no load.
		e.loads = response.Loads
	}
	return response, nil
}

// Stop ends the actors. They free their memory in the background.
func (e *Engine) Stop() {
	e.ended.CompareAndSwap(nil, new("the engine was stopped"))
	e.system.Root.Stop(e.coordinator)
	e.system.Root.Stop(e.host)
	if e.caller != nil {
		e.caller.Close()
	}
}

// Abort makes the call in progress and later ones fail, in an engine of a Runtime.
func (e *Engine) Abort(why string) {
	e.ended.CompareAndSwap(nil, &why)
	e.system.Root.Send(e.host, abort{why})
}

// Share is what a member hosts of a graph.
type Share struct{ Clusters, Edges int }

// Balance moves some clusters, in an engine of a Runtime, toward an even load on
// the members at the given addresses. It returns the shares before that, by
// address, and how many it moved. Call it now and then, and at once if it moved any.
// The moves are put off while any clusters are lost, so send a Mend before each call.
func (e *Engine) Balance(addresses []string) (shares map[string]Share, moved int, err error) {
	e.system.Root.Send(e.host, e.runtime.roster(addresses))
	if e.loads == nil {
		if _, err := e.Ask(&messages.Request{Kind: &messages.Request_Census{Census: &messages.Census{Hosts: int32(len(addresses))}}}); err != nil {
			return nil, 0, err
		}
	}
	b, err := e.askRouter(census(e.loads))
	if err != nil {
		return nil, 0, err
	}
	shares = map[string]Share{}
	for address, s := range b.shares {
		shares[address] = Share{s.clusters, (s.load + 1) / 2}
	}
	if b.move != nil {
		if n := len(b.move.Clusters); n > 0 && e.Moving != nil {
			e.Moving(n)
		}
		_, err = e.Ask(&messages.Request{Kind: &messages.Request_Move{Move: b.move}})
	}
	return shares, len(b.move.GetClusters()), err
}

func (e *Engine) askRouter(question routerQuestion) (balance, error) {
	b, err := ask[balance](e, e.host, question)
	if err == nil && b.failure != "" {
		err = errors.New(b.failure)
	}
	return b, err
}

// routerQuestion is a message that a router answers with a balance.
type routerQuestion interface{ question() }

func (roster) question() {}
func (census) question() {}
