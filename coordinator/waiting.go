package coordinator

import (
	"runtime"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/engine/caller"
	"github.com/kinetic-mst/kmst/internal/engine/meter"
	"github.com/kinetic-mst/kmst/messages"
)

// NewWaiting is New for a host in the same process, which answers every round and loses no cluster. This coordinator
// simply waits for each round. It has no coroutine, so it may run on the goroutine of whoever sends it a request.
func NewWaiting(settings *messages.Settings, host *actor.PID) actor.Actor {
	s := &waitingShell{host: host}
	s.coordinator = newCoordinator(settings, s.exchange, nil, newIdleProcessors(runtime.GOMAXPROCS(0)).fork)
	s.coordinator.forest.cold.allowed = settings.Batch == 0
	return s
}

// waitingShell answers every request with its failure, once it has failed.
type waitingShell struct {
	coordinator *coordinator
	host        *actor.PID
	rounds      *caller.Caller[*messages.Round, *messages.Replies]
	failure     string
	stint       meter.Stint // since the request came, or the last round ended
}

func (s *waitingShell) Receive(ctx actor.Context) {
	switch m := ctx.Message().(type) {
	case *actor.Started:
		s.rounds = caller.New[*messages.Round, *messages.Replies](ctx.ActorSystem())
	case *actor.Stopped:
		s.rounds.Close()
	case *messages.Request:
		ctx.Respond(s.serve(m))
	}
}

func (s *waitingShell) serve(request *messages.Request) (response *messages.Response) {
	s.stint = meter.Coordinators.Begin()
	defer func() {
		s.stint.End()
		if cause := recover(); cause != nil && s.failure == "" {
			s.failure = describePanic(cause)
		}
		if s.failure != "" {
			response = &messages.Response{Failure: s.failure}
		}
	}()
	if s.failure != "" {
		return nil
	}
	return s.coordinator.handle(request)
}

// exchange is the coordinator's exchangeFunc.
func (s *waitingShell) exchange(round *messages.Round) *messages.Replies {
	s.stint.End()
	replies, err := s.rounds.Ask(s.host, round)
	s.stint = meter.Coordinators.Begin()
	s.failure = replies.GetFailure()
	if err != nil {
		s.failure = "the clusters' host was stopped"
	}
	if s.failure != "" {
		panic(errAbandoned)
	}
	return replies
}
