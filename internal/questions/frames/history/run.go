package history

import (
	"context"
	"sync"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// Run passes on the records of a timeline in order, on the caller's goroutine. The record itself is
// reused after each visit. It stops at the first error, and returns once the solver has no job of its own left.
func Run(ctx context.Context, timeline *frames.Timeline, solver job.Solver, opts Options, visit func(*Record) error) error {
	settings, err := opts.settings(timeline.Table)
	if err != nil {
		return err
	}
	cutter := newCutter(timeline, settings)
	teller := newTeller(timeline, settings, opts, len(cutter.latest.Subjects), visit)
	if err := solveInOrder(ctx, cutter, solver, teller.tell); err != nil {
		return err
	}
	return teller.finish()
}

func (o Options) settings(table *frames.Table) (job.Settings, error) {
	s := job.Settings{
		Track: table.IsTrack(), Globe: table.Globe, Maximum: o.Maximum, ClusterSize: o.ClusterSize, Batch: o.Batch,
		Quiet: o.Quiet && !o.Forest && !o.Dwell, Grouped: o.Threshold != nil,
	}
	if s.Grouped {
		s.Threshold = *o.Threshold
	}
	switch {
	case !model.Finite(s.Threshold):
		return s, model.Invalidf("the threshold must be a finite number")
	case s.Track && (s.Maximum || s.ClusterSize != 0 || s.Batch != 0):
		return s, model.Invalidf("a track has no maximum forest, cluster size or batch")
	case s.ClusterSize < 0 || s.ClusterSize == 1 || s.Batch < 0:
		return s, model.Invalidf("a cluster size must be at least 2, and a batch at least 1")
	}
	return s, nil
}

// Name returns the name of an edge of a table.
func Name(table *frames.Table, e job.Edge) model.Name {
	if !table.IsTrack() {
		return table.LinkName(int32(e))
	}
	u, v := e.Objects()
	return model.Name{U: table.Names[u], V: table.Names[v]}
}

// The jobs that have been cut but not told have about so many values at most, unless they are only two.
const mostPendingValues = 1 << 25

// pending is a job that has been cut, and whose result has not been told yet.
type pending struct {
	values int
	// The job's goroutine sets result and err. Once that is known to have happened, solved is set.
	result *job.Result
	err    error
	solved bool
}

// solveInOrder keeps the solver's slots full, and tells each result once those before it have been told.
func solveInOrder(ctx context.Context, c *cutter, solver job.Solver, tell func(*job.Result) error) error {
	var goroutines sync.WaitGroup
	defer goroutines.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	var queue []*pending
	finished := make(chan *pending)
	running, values := 0, 0
	hasRoom := func(slots int) bool {
		return running < slots && len(queue) < 3*slots && (values < mostPendingValues || len(queue) < 2)
	}
	for !c.done || len(queue) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		if slots := solver.Slots(); !c.done && hasRoom(slots) {
			j := c.cut(slots)
			p := &pending{values: countValues(j)}
			queue = append(queue, p)
			running++
			values += p.values
			goroutines.Go(func() {
				p.result, p.err = solver.Solve(ctx, j)
				select {
				case finished <- p:
				case <-ctx.Done():
				}
			})
			continue
		}
		if head := queue[0]; head.solved {
			queue[0], queue = nil, queue[1:]
			values -= head.values
			if err := tell(head.result); err != nil {
				return err
			}
			continue
		}
		select {
		case p := <-finished:
			if p.err != nil {
				return p.err
			}
			p.solved = true
			running--
		case <-ctx.Done():
		}
	}
	return nil
}

func countValues(j *job.Job) (values int) {
	for i := range j.Frames {
		values += len(j.Frames[i].Values)
	}
	return values
}
