package solver

import (
	"context"
	"fmt"
	"weak"

	"connectrpc.com/connect"
	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// order asks a solver for the result of a job. It is always answered, with an outcome.
type order struct {
	ctx context.Context
	job *job.Job
}

type outcome struct {
	result *job.Result
	err    error
}

// solver is the actor that solves one job at a time.
type solver struct {
	// worker has the buffers of the last job. They serve the next if that comes soon, and are otherwise collected.
	worker weak.Pointer[job.Worker]
}

func (s *solver) Receive(c actor.Context) {
	if o, ordered := c.Message().(order); ordered {
		c.Respond(s.solve(o))
	}
}

// solve turns a panic into an error, since an actor that panics never answers.
func (s *solver) solve(o order) (out outcome) {
	defer func() {
		if cause := recover(); cause != nil {
			out.err = connect.NewError(connect.CodeInternal, fmt.Errorf("the node has a fault: %v", cause))
		}
	}()
	worker := s.worker.Value()
	if worker == nil {
		worker = new(job.Worker)
	}
	s.worker = weak.Pointer[job.Worker]{} // A worker that has panicked is of no further use.
	out.result, out.err = worker.Solve(o.ctx, o.job)
	s.worker = weak.Make(worker)
	return out
}
