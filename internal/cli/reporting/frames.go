package reporting

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
	"github.com/kinetic-mst/kmst/internal/web/motion"
)

// FrameReporter follows the run of a series or a track, and writes its page. A nil one does nothing.
type FrameReporter struct {
	console.Console
	flags     Flags
	about     motion.About
	recording *motion.Recording // nil until the run has begun
}

// NewFrames is [New] for a command whose arguments are its tables.
func NewFrames(c console.Console, command *cobra.Command, f Flags) (*FrameReporter, error) {
	coordinates, err := f.prepare(c, command)
	if err != nil || f.Path == "" {
		return nil, err
	}
	return &FrameReporter{Console: c, flags: f, about: motion.About{Name: title(command.Flags().Args()), Coordinates: coordinates}}, nil
}

func title(paths []string) string {
	name := filepath.Base(paths[0])
	if name == "-" {
		name = "stdin"
	}
	if len(paths) > 1 {
		name += " and " + printing.Counted(len(paths)-1, "more file", "more files")
	}
	return name
}

// Start takes the options that the command has for its run, and returns those that the page needs.
func (r *FrameReporter) Start(timeline *frames.Timeline, opts history.Options) (_ history.Options, err error) {
	if r == nil {
		return opts, nil
	}
	r.about.Options = opts
	r.recording, err = motion.NewRecording(timeline, r.about)
	if errors.Is(err, motion.ErrUnplaced) {
		return opts, r.flags.unplaced()
	}
	return r.recording.Options(), err
}

// Add takes in a record, and reports whether the command's own options would have given it.
func (r *FrameReporter) Add(record *history.Record) bool { return r == nil || r.recording.Add(record) }

// Finish is as [Reporter.Finish].
func (r *FrameReporter) Finish(ctx context.Context, outcome error) error {
	if r == nil || r.recording == nil || !r.recording.Started() {
		return outcome
	}
	return r.flags.finish(ctx, r.Console, outcome, func() ([]byte, error) { return r.recording.Page(warning(outcome)) })
}
