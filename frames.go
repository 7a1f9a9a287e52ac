package kmst

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// FrameOptions configures [Series] and [Track]. Its times are in the unit of the samples, which for dates is the second.
//
// The zero value puts a frame at each time that has a sample. If the samples' clocks are so unaligned that
// the frames would hold over fifty times as many values as the samples, it chooses Every, and tells Warn.
type FrameOptions struct {
	// Every, if above zero, puts the frames at its multiples.
	Every float64
	// AllTimes keeps Every from being chosen, however many frames the samples' own times make.
	AllTimes bool
	// MaxGap, if set, is the longest time between two samples across which a link or an object stays present.
	MaxGap *float64
	// From and To, if set, leave out the frames before and after them.
	From, To *float64

	// Quiet leaves out the [Exchange] records.
	Quiet bool
	// Threshold, if set, adds [GroupCount] records about the edges that weigh at most so much.
	Threshold *float64
	// Dwell adds [Dwell] records.
	Dwell bool

	// Maximum follows the maximum forest of a series. Weights then compare in reverse throughout: the longest edge
	// is the lightest one, and the threshold is the least weight that joins a group. [Track] refuses it.
	Maximum bool

	// Report, if set, takes in the run for a web page.
	Report *FrameReport

	// Warn, if set, is told of what is suspect about the frames, such as a long gap.
	Warn func(message string)
}

// Series follows the forest of links whose costs were sampled over time. Between two frames each cost moves in a straight
// line, and a link is present from its first sample to its last. The work is done on all processors while the records
// are read, and ends when the loop does. An error is the last thing yielded: a [*ParseError] for a bad
// file, [ErrInvalid] for bad samples or options, or that of the context.
func Series(ctx context.Context, samples *Samples, opts FrameOptions) iter.Seq2[FrameRecord, error] {
	return followFrames(ctx, samples, opts, false, job.Local())
}

// Track is like [Series], for objects that move in straight lines between frames. Every two
// are joined by their distance, so the forest is their Euclidean minimum spanning tree.
func Track(ctx context.Context, samples *Samples, opts FrameOptions) iter.Seq2[FrameRecord, error] {
	return followFrames(ctx, samples, opts, true, job.Local())
}

// errLoopEnded stops a run whose records are no longer wanted.
var errLoopEnded = errors.New("the loop has ended")

func followFrames(ctx context.Context, samples *Samples, opts FrameOptions, track bool, solver job.Solver) iter.Seq2[FrameRecord, error] {
	return func(yield func(FrameRecord, error) bool) {
		timeline, err := opts.timeline(ctx, samples, track)
		if err != nil {
			yield(nil, err)
			return
		}
		wanted := history.Options{Forest: !opts.Quiet, Quiet: opts.Quiet, Dwell: opts.Dwell, Threshold: opts.Threshold, Maximum: opts.Maximum}
		err = opts.Report.run(ctx, timeline, solver, wanted, func(r *history.Record) error {
			if r.Kind != history.Start && !yield(publicFrameRecord(timeline.Table, r), nil) {
				return errLoopEnded
			}
			return nil
		})
		if err != nil && !errors.Is(err, errLoopEnded) {
			yield(nil, err)
		}
	}
}

func (o FrameOptions) timeline(ctx context.Context, samples *Samples, track bool) (*frames.Timeline, error) {
	if samples == nil || samples.read == nil {
		return nil, model.Invalidf("there are no samples")
	}
	table, err := samples.read(ctx, track)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	timeline, err := frames.NewTimeline(table, frames.Sampling{Every: o.Every, AllTimes: o.AllTimes, MaxGap: o.MaxGap, From: o.From, To: o.To})
	if err != nil || o.Warn == nil {
		return timeline, err
	}
	for _, warning := range timeline.Warnings {
		o.Warn(warning)
	}
	return timeline, nil
}
