package framecmd

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/saving"
	"github.com/kinetic-mst/kmst/internal/files/export"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
)

// output is the file of --output. It has the dwell times if those are wanted, and otherwise the frames.
// It is saved at the end, so a run that stops early leaves an older file as it was. A nil one does nothing.
type output struct {
	save    saving.Func
	ofDwell bool
	frames  []export.Frame
	dwells  []export.Dwell
}

// newOutput does all that can fail before the work. It returns nil if no file is wanted.
func (f *flags) newOutput(c console.Console, command *cobra.Command) (*output, error) {
	if f.output == "" {
		return nil, nil
	}
	if format := export.FormatOf(f.output); format != "" && format != "csv" {
		return nil, cmdline.Usagef("frames and dwell times are saved only as CSV, so end the name %q in .csv", f.output)
	}
	save, err := saving.Saver(c, command, "output")
	return &output{save: save, ofDwell: f.dwell}, err
}

// add takes the next record of a run over a timeline, and saves the file at the last.
func (o *output) add(timeline *frames.Timeline, r *history.Record) error {
	switch {
	case o == nil:
	case r.Kind == history.Frame && !o.ofDwell:
		o.frames = append(o.frames, export.Frame{Time: timeline.Table.FormatTime(r.T), Figures: r.Figures})
	case r.Kind == history.Dwell:
		o.dwells = append(o.dwells, export.Dwell{Edge: history.Name(timeline.Table, r.In[0]), Share: r.Share})
	case r.Kind == history.End && o.ofDwell:
		return o.save(func(w io.Writer) error { return export.WriteDwells(w, o.dwells, r.T-timeline.Times[0]) })
	case r.Kind == history.End:
		return o.save(func(w io.Writer) error { return export.WriteFrames(w, o.frames) })
	}
	return nil
}
