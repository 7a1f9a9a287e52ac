package job

import (
	"context"
	"runtime"

	"github.com/kinetic-mst/kmst/messages"
)

// method is what differs between a series and a track. Its edges are those of the motion that it is given.
type method interface {
	// courses solves some pieces. The stats may be nil.
	courses(ctx context.Context, pieces []*motion) ([]course, *messages.Stats, error)
	// forest is that of a frame, at t0.
	forest(ctx context.Context, m *motion) ([]Edge, error)
	// inTable gives an edge the number that it has in the table.
	inTable(m *motion, e Edge) Edge
	// length is that of an edge at t0, and arc that over the whole motion.
	length(m *motion, e Edge) float64
	arc(m *motion, e Edge) Arc
	// within returns a function that judges edges against a limit, over the whole motion.
	// The flips that it gives are good until its next call.
	within(m *motion, limit float64) withinFunc
}

// withinFunc says whether an edge is at most as long as some limit just after t0, and at which later times that changes.
type withinFunc func(e Edge) (first bool, flips []float64)

// course is the forests of a piece: that just after t0, every swap, and that just before t1.
type course struct {
	first, last []Edge
	// The swaps have rising times up to t1. They take their edges in order, as in a [Result].
	swaps []Event
	edges []Edge
}

// Worker solves jobs in this process, one at a time. The zero value is ready, and keeps its buffers from job to job.
type Worker struct {
	series   series
	track    track
	narrator narrator
}

// Solve needs a job that would pass [Job.Check]. The worker may look at the job's values again in its next call, so they must never be changed.
func (w *Worker) Solve(ctx context.Context, j *Job) (*Result, error) {
	var m method = &w.track
	if !j.Track {
		w.series.settings = j.Settings
		m = &w.series
	}
	scenes := j.scenes()
	pieces := make([]*motion, len(j.Frames)-1)
	for i := range pieces {
		pieces[i] = scenes[i].piece
	}
	courses, stats, err := m.courses(ctx, pieces)
	if err != nil {
		return nil, err
	}
	result, err := w.narrator.tell(ctx, m, j.Settings, scenes, courses)
	if err != nil {
		return nil, err
	}
	result.Stats = stats
	return result, nil
}

// Local returns a solver that uses all the processors of this process.
func Local() Solver {
	idle := make(local, runtime.GOMAXPROCS(0))
	for range cap(idle) {
		idle <- new(Worker)
	}
	return idle
}

// local holds the workers that are idle.
type local chan *Worker

// Slots has one job wait, so that a worker need not wait for the caller.
func (l local) Slots() int { return cap(l) + 1 }

func (l local) Solve(ctx context.Context, j *Job) (*Result, error) {
	select {
	case w := <-l:
		defer func() { l <- w }()
		return w.Solve(ctx, j)
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
