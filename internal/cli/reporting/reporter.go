package reporting

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// Reporter follows a run, and writes its page. A nil one does nothing.
type Reporter struct {
	console.Console
	flags   Flags
	options kmst.ReportOptions
	report  *kmst.Report // nil until the run has begun

	// A graph cannot list its edges, so its file is kept as it is read, and read again.
	in      *console.Input
	columns kmst.ReadOptions
	file    bytes.Buffer
}

// Rename gives the page another title than the name of the file.
func (r *Reporter) Rename(name string) { r.options.Name = name }

// Taps must be given the graph's file.
func (r *Reporter) Taps() []io.Writer {
	if r == nil {
		return nil
	}
	if r.in != nil {
		size, _ := r.in.Size()
		r.file.Grow(int(size))
	}
	return []io.Writer{&r.file}
}

// source reads the copy of the graph's file.
func (r *Reporter) source() *kmst.Source {
	return kmst.FromReader(bytes.NewReader(r.file.Bytes()), r.in.Name, r.columns)
}

// Start takes in the graph as it is before the work.
func (r *Reporter) Start(ctx context.Context, g *kmst.Graph) (err error) {
	if r == nil {
		return nil
	}
	options := r.options
	if r.in != nil {
		options.Source = r.source()
	}
	r.file = bytes.Buffer{}
	r.report, err = g.StartReport(ctx, options)
	if errors.Is(err, kmst.ErrNoVertex) {
		return console.InFile(r.flags.coordinates, errors.New("none of its names is a vertex of the graph"))
	}
	return err
}

// Retrace sweeps the graph of a trade-off, for the swap that leads to each corner.
func (r *Reporter) Retrace(ctx context.Context, options kmst.Options, corners []kmst.Corner, chosen int) error {
	if r == nil {
		return nil
	}
	r.options.Corners, r.options.Chosen = corners, chosen
	options.Quiet = true
	return loading.WithEmbeddedGraph(ctx, r.source(), options, func(g *kmst.Graph) error {
		if err := r.Start(ctx, g); err != nil {
			return err
		}
		_, err := g.Apply(ctx, kmst.AdvanceTo(math.Inf(1)))
		return loading.WithoutIndex(err)
	})
}

// Finish writes the page, unless the run never began or was interrupted, and returns the run's outcome or its own.
func (r *Reporter) Finish(ctx context.Context, outcome error) error {
	if r == nil || r.report == nil || outcome != nil && ctx.Err() != nil {
		return outcome
	}
	r.Progress.Show(ctx, func() string { return "Drawing the report" })
	err := r.write(ctx, r.warning(outcome))
	if err != nil && outcome != nil {
		r.Complain(err)
	}
	if outcome != nil {
		return outcome
	}
	return err
}

// warning is what the page says of the run's outcome.
func (r *Reporter) warning(outcome error) string {
	switch {
	case outcome == nil:
		return ""
	case errors.Is(outcome, console.ErrReported):
		return "Some lines were bad, and were skipped."
	case r.options.Corners != nil:
		return "The command failed: " + outcome.Error()
	}
	return "The run stopped early, and this page shows it up to there: " + outcome.Error()
}

func (r *Reporter) write(ctx context.Context, warning string) error {
	// Drawing may take long, so it comes before signals are held off.
	var page bytes.Buffer
	if err := r.report.Write(&page, warning); err != nil {
		return err
	}
	defer r.Shutdown.Hold()() // lest a signal leave the temporary file behind
	if err := ctx.Err(); err != nil {
		return err
	}
	return console.FileFault(r.flags.Path, durable.Publish(r.flags.Path, console.Writing(page.Bytes())))
}
