package coordinator

import (
	"errors"
	"fmt"
	"iter"
	"runtime"
	"runtime/debug"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/engine/meter"
	"github.com/kinetic-mst/kmst/messages"
)

// New returns the coordinator of an empty graph. It answers each Request with a
// Response, and meanwhile sends Rounds to host.
func New(settings *messages.Settings, host *actor.PID) actor.Actor {
	s := &shell{host: host}
	s.coordinator = newCoordinator(settings, s.exchange, s.allEdges, newIdleProcessors(runtime.GOMAXPROCS(0)).fork)
	return s
}

// shell runs the requests in a coroutine, which is suspended between them, and during a round or a refill.
// The algorithms read as straight-line code, yet the actor never blocks. Once it has failed, it
// answers every request with that failure.
type shell struct {
	coordinator *coordinator
	host        *actor.PID
	failure     string

	// The coroutine starts with the first request. It yields a round to send, or nil once it has a response.
	resume  func() (*messages.Round, bool)
	abandon func()
	yield   func(*messages.Round) bool
	stint   meter.Stint // since the coroutine last resumed

	// The rest is about the request in progress. There is none while client is nil.
	client   *actor.PID
	request  *messages.Request
	awaited  uint64
	replies  *messages.Replies
	response *messages.Response
}

// errAbandoned unwinds a request that cannot go on.
var errAbandoned = errors.New("the request was abandoned")

func (s *shell) Receive(ctx actor.Context) {
	switch m := ctx.Message().(type) {
	case *messages.Request:
		if s.failure != "" {
			ctx.Respond(&messages.Response{Failure: s.failure})
			return
		}
		s.client, s.request = ctx.Sender(), m
		if s.resume == nil {
			s.resume, s.abandon = iter.Pull(s.serve)
		}
		s.proceed(ctx)
	case *messages.Replies:
		switch {
		case s.client == nil || m.Number != s.awaited:
		case m.Failure != "":
			s.fail(ctx, m.Failure)
		default:
			s.replies = m
			s.proceed(ctx)
		}
	case *actor.Stopping:
		if s.resume != nil {
			s.fail(ctx, "the coordinator was stopped")
		}
	}
}

// serve is the coroutine. It ends only by a panic.
func (s *shell) serve(yield func(*messages.Round) bool) {
	s.stint = meter.Coordinators.Begin()
	defer func() {
		s.stint.End()
		if cause := recover(); s.failure == "" {
			s.failure = describePanic(cause)
		}
	}()
	s.yield = yield
	for {
		s.response = s.coordinator.handle(s.request)
		s.suspend(nil)
	}
}

func describePanic(cause any) string { return fmt.Sprintf("coordinator: %v\n%s", cause, debug.Stack()) }

// exchange is the coordinator's exchangeFunc.
func (s *shell) exchange(round *messages.Round) *messages.Replies {
	s.suspend(round)
	replies := s.replies
	s.replies = nil
	return replies
}

// allEdges is the coordinator's edgesFunc. Each response to the client is followed by a chunk.
func (s *shell) allEdges(visit func(*messages.Edges)) {
	for s.response = (&messages.Response{WantsRefill: true}); ; s.response = new(messages.Response) {
		s.suspend(nil)
		chunk := s.request.GetRefill()
		if chunk == nil {
			panic("another request came in the middle of a refill")
		}
		if len(chunk.Id) == 0 {
			return
		}
		visit(chunk)
	}
}

// suspend waits for the replies to a round, or without one for the request that follows the response.
func (s *shell) suspend(round *messages.Round) {
	s.stint.End()
	resumed := s.yield(round)
	s.stint = meter.Coordinators.Begin()
	if !resumed {
		panic(errAbandoned)
	}
}

func (s *shell) fail(ctx actor.Context, why string) {
	s.failure = why
	s.abandon()
	s.proceed(ctx)
}

// proceed runs the request up to its next round or response.
func (s *shell) proceed(ctx actor.Context) {
	round, _ := s.resume()
	if round != nil {
		s.awaited = round.Number
		ctx.Request(s.host, round)
		return
	}
	if s.failure != "" {
		s.response = &messages.Response{Failure: s.failure}
	}
	if s.client != nil {
		ctx.Send(s.client, s.response)
	}
	s.client, s.request, s.response = nil, nil, nil
}
