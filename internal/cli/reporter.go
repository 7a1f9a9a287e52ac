package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// reporter follows a run, and writes its page. A nil one does nothing.
type reporter struct {
	console
	flags   reportFlags
	options kmst.ReportOptions
	report  *kmst.Report // nil until the run has begun

	// A graph cannot list its edges, so its file is kept as it is read, and read again.
	in      *input
	columns kmst.ReadOptions
	file    bytes.Buffer
}

// taps must be given the graph's file.
func (r *reporter) taps() []io.Writer {
	if r == nil {
		return nil
	}
	if r.in != nil {
		size, _ := r.in.size()
		r.file.Grow(int(size))
	}
	return []io.Writer{&r.file}
}

// source reads the copy of the graph's file.
func (r *reporter) source() *kmst.Source {
	return kmst.FromReader(bytes.NewReader(r.file.Bytes()), r.in.name, r.columns)
}

// start takes in the graph as it is before the work.
func (r *reporter) start(ctx context.Context, g *kmst.Graph) (err error) {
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
		return inFile(r.flags.coordinates, errors.New("none of its names is a vertex of the graph"))
	}
	return err
}

// retrace sweeps the graph of a trade-off, for the swap that leads to each corner.
func (r *reporter) retrace(ctx context.Context, options kmst.Options, corners []kmst.Corner, chosen int) error {
	if r == nil {
		return nil
	}
	r.options.Corners, r.options.Chosen = corners, chosen
	options.Quiet = true
	return withEmbeddedGraph(ctx, r.source(), options, func(g *kmst.Graph) error {
		if err := r.start(ctx, g); err != nil {
			return err
		}
		_, err := g.Apply(ctx, kmst.AdvanceTo(math.Inf(1)))
		return withoutIndex(err)
	})
}

// finish writes the page, unless the run never began or was interrupted, and returns the run's outcome or its own.
func (r *reporter) finish(ctx context.Context, outcome error) error {
	if r == nil || r.report == nil || outcome != nil && ctx.Err() != nil {
		return outcome
	}
	r.progress.Show(ctx, func() string { return "Drawing the report" })
	err := r.write(ctx, r.warning(outcome))
	if err != nil && outcome != nil {
		r.complain(err)
	}
	if outcome != nil {
		return outcome
	}
	return err
}

// warning is what the page says of the run's outcome.
func (r *reporter) warning(outcome error) string {
	switch {
	case outcome == nil:
		return ""
	case errors.Is(outcome, errReported):
		return "Some lines were bad, and were skipped."
	case r.options.Corners != nil:
		return "The command failed: " + outcome.Error()
	}
	return "The run stopped early, and this page shows it up to there: " + outcome.Error()
}

func (r *reporter) write(ctx context.Context, warning string) error {
	// Drawing may take long, so it comes before signals are held off.
	var page bytes.Buffer
	if err := r.report.Write(&page, warning); err != nil {
		return err
	}
	defer r.shutdown.hold()() // lest a signal leave the temporary file behind
	if err := ctx.Err(); err != nil {
		return err
	}
	return fileFault(r.flags.path, durable.Publish(r.flags.path, writing(page.Bytes())))
}
