package reporting

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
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

// New does all that can fail before the work. It returns nil if no report is wanted. in may be nil.
func New(c console.Console, command *cobra.Command, f Flags, in *console.Input, columns kmst.ReadOptions) (*Reporter, error) {
	coordinates, err := f.prepare(c, command)
	if err != nil || f.Path == "" {
		return nil, err
	}
	columns.Warn = nil // the first reading has warned
	r := &Reporter{Console: c, flags: f, in: in, columns: columns}
	r.options.Name, r.options.Coordinates = "Operations", coordinates
	if ops := command.Flag("ops"); in != nil {
		r.options.Name = filepath.Base(in.Name)
	} else if ops != nil && ops.Value.String() != "-" {
		r.options.Name = filepath.Base(ops.Value.String())
	}
	return r, nil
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
		return r.flags.unplaced()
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
	if r == nil || r.report == nil {
		return outcome
	}
	message := warning(outcome)
	if outcome != nil && r.options.Corners != nil {
		message = "The command failed: " + outcome.Error()
	}
	return r.flags.finish(ctx, r.Console, outcome, func() ([]byte, error) {
		var page bytes.Buffer
		err := r.report.Write(&page, message)
		return page.Bytes(), err
	})
}
