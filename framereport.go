package kmst

import (
	"context"
	"fmt"
	"io"
	"maps"
	"sync"

	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/internal/web/motion"
)

// FrameReport makes a web page that plays a series or a track, beside the curves of its weight and
// its longest edge. As [FrameOptions.Report], it takes in the whole run, even a quiet one, and takes memory
// for each swap. It holds one run at a time, and may be written from any goroutine while that goes on.
type FrameReport struct {
	// Name is the title of the page.
	Name string
	// Coordinates place the vertices of a series by name, as x and y. The rest are placed automatically.
	// The run fails with [ErrNoVertex] if there are coordinates, but none for a vertex. A track does not use them.
	Coordinates map[string][2]float64

	mu        sync.Mutex
	recording *motion.Recording // nil until a run begins
}

// Write writes the page of the run so far: one HTML file, which needs no network. It fails before the first frame.
// Unless warning is empty the page shows it, for example to say that the run stopped early.
func (r *FrameReport) Write(w io.Writer, warning string) error {
	page, err := r.page(warning)
	if err != nil {
		return err
	}
	_, err = w.Write(page)
	return err
}

func (r *FrameReport) page(warning string) ([]byte, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.recording == nil || !r.recording.Started() {
		return nil, fmt.Errorf("%w: the report's run has not come to its first frame", ErrInvalid)
	}
	return r.recording.Page(warning)
}

// run is [history.Run] for a run that the report takes in, unless it is nil.
func (r *FrameReport) run(ctx context.Context, timeline *frames.Timeline, solver job.Solver, opts history.Options, visit func(*history.Record) error) error {
	if r == nil {
		return history.Run(ctx, timeline, solver, opts, visit)
	}
	recording, err := motion.NewRecording(timeline, motion.About{Name: r.Name, Coordinates: maps.Clone(r.Coordinates), Options: opts})
	if err != nil {
		return fmt.Errorf("%w: %w", ErrNoVertex, err)
	}
	r.mu.Lock()
	r.recording = recording
	r.mu.Unlock()
	return history.Run(ctx, timeline, solver, recording.Options(), func(record *history.Record) error {
		r.mu.Lock()
		wanted := recording.Add(record)
		r.mu.Unlock()
		if !wanted {
			return nil
		}
		return visit(record)
	})
}
