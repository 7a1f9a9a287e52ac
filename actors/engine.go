// Package actors is the runtime of kmst's actors: it starts a graph's
// coordinator, hosts its clusters, and carries requests to them.
//
// The package is part of kmst's engine; programs use package kmst.
package actors

import (
	"errors"
	"fmt"
	"log/slog"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/coordinator"
	"github.com/kinetic-mst/kmst/messages"
)

// Engine is the actors of one graph, in this process.
type Engine struct {
	system            *actor.ActorSystem
	host, coordinator *actor.PID
}

// Start returns the engine of an empty graph.
func Start(settings *messages.Settings) *Engine {
	// Failures reach the caller as errors, and a library has no business on standard error.
	quiet := actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) })
	e := &Engine{system: actor.NewActorSystem(quiet)}
	e.host = e.system.Root.Spawn(actor.PropsFromProducer(newHost))
	e.coordinator = e.system.Root.Spawn(actor.PropsFromProducer(func() actor.Actor { return coordinator.New(settings, e.host) }))
	return e
}

// noTimeout makes a future wait for good. A time-out would cancel nothing, and
// the coordinator answers even when it fails.
const noTimeout = -1

// Ask sends a request to the coordinator and waits for the response. Calls must
// not overlap. After an error, the engine is good only for Stop.
func (e *Engine) Ask(request *messages.Request) (*messages.Response, error) {
	result, err := e.system.Root.RequestFuture(e.coordinator, request, noTimeout).Result()
	if err != nil {
		return nil, fmt.Errorf("the coordinator is gone: %w", err)
	}
	response := result.(*messages.Response)
	if response.Failure != "" {
		return nil, errors.New(response.Failure)
	}
	return response, nil
}

// Stop ends the actors. They free their memory in the background.
func (e *Engine) Stop() {
	e.system.Root.Stop(e.coordinator)
	e.system.Root.Stop(e.host)
	e.system.Shutdown()
}
