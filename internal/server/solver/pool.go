// Package solver solves the jobs of a series or a track that clients send to a node. It has an actor
// for each processor. Nothing here is stored, so a job that fails is simply sent again, to any node.
package solver

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/engine/caller"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// system has the actors of all pools. Other nodes cannot address them, so every job has been admitted and checked.
var system = sync.OnceValue(func() *actor.ActorSystem {
	return actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
})

// Pool is a node's solvers. It is safe for concurrent use.
type Pool struct {
	// Solved counts the jobs that it has solved.
	Solved atomic.Int64

	// idle has the actors that have no job. One is nil until it is first needed.
	idle   chan *actor.PID
	memory *memory
}

// NewPool returns a pool of so many actors, for a node with a budget of memory in bytes, or with 0 for none.
func NewPool(size int, budget int64) *Pool {
	p := &Pool{idle: make(chan *actor.PID, size), memory: newMemory(budget)}
	for range size {
		p.idle <- nil
	}
	return p
}

// Size is how many jobs the pool works on at once.
func (p *Pool) Size() int { return cap(p.idle) }

// Reserved is the memory that is set aside for the jobs in hand, in bytes.
func (p *Pool) Reserved() int64 { return p.memory.total() }

// Close waits for the jobs in hand, and stops the actors.
func (p *Pool) Close() {
	for range p.Size() {
		if pid := <-p.idle; pid != nil {
			system().Root.Stop(pid)
		}
	}
}

// Parts is the stream of a job's parts.
type Parts interface {
	Receive() bool
	Msg() *wire.SolveRequest
	Err() error
}

// Serve reads a job and solves it. The job's memory stays set aside until the context ends, which must be once the answer has been sent.
//
// A job for which there is no memory is refused at once. If it waited unread, it would hold up the other calls on its connection.
func (p *Pool) Serve(ctx context.Context, parts Parts) (*wire.SolveResponse, error) {
	held := &reservation{memory: p.memory}
	j, err := receive(parts, held)
	if err == nil {
		err = held.grow(workingBytes(j))
	}
	var result *job.Result
	if err == nil {
		result, err = p.solve(ctx, j)
	}
	if err != nil {
		held.release()
		return nil, err
	}
	context.AfterFunc(ctx, held.release)
	p.Solved.Add(1)
	return wire.FromResult(result), nil
}

func receive(parts Parts, held *reservation) (*job.Job, error) {
	// A part counts for at least this much, so that even a stream of empty ones is bounded.
	const leastPartBytes = 1 << 10
	// The lists double as they grow, and the old ones last until the next collection.
	const growth = 3
	var gathered wire.JobParts
	for total := 0; parts.Receive(); {
		bytes := max(parts.Msg().Bytes(), leastPartBytes)
		total += bytes
		if total > wire.MaxJobBytes {
			return nil, fmt.Errorf("%w: a job has at most %d MiB", model.ErrLimit, wire.MaxJobBytes>>20)
		}
		if err := held.grow(growth * int64(bytes)); err != nil {
			return nil, err
		}
		if err := gathered.Add(parts.Msg()); err != nil {
			return nil, err
		}
	}
	if err := parts.Err(); err != nil {
		return nil, err
	}
	return gathered.Job()
}

// solve waits for an idle actor, and then for its answer.
func (p *Pool) solve(ctx context.Context, j *job.Job) (*job.Result, error) {
	var pid *actor.PID
	select {
	case pid = <-p.idle:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if pid == nil {
		pid = system().Root.Spawn(actor.PropsFromProducer(func() actor.Actor { return new(solver) }))
	}
	defer func() { p.idle <- pid }()

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go p.memory.guard(ctx, cancel)
	asker := caller.New[order, outcome](system())
	defer asker.Close()
	answer, err := asker.Ask(pid, order{ctx, j})
	switch {
	case err != nil:
		return nil, err
	case answer.err != nil && ctx.Err() != nil:
		return nil, context.Cause(ctx)
	}
	return answer.result, answer.err
}
