package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
	"math"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/report"
)

// reporter follows a run, and writes its page. A nil one does nothing.
type reporter struct {
	console
	flags   reportFlags
	about   report.About
	history *report.History
	quiet   bool // swaps and changes are for the page alone
	started bool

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

// start takes in the graph as it is before the work.
func (r *reporter) start(ctx context.Context, g *kmst.Graph, first kmst.Summary) error {
	if r == nil {
		return nil
	}
	forest, err := g.Forest(ctx)
	if err == nil && r.in != nil {
		err = r.history.Load(ctx, func(sink model.Sink) error {
			return graphs.Read(&r.file, r.in.name, text.Options(r.columns), sink)
		})
	}
	if r.file = (bytes.Buffer{}); err != nil {
		return withoutIndex(err)
	}
	r.history.Start(first, forest.Edges)
	if r.about.Coordinates != nil && !r.history.Places(r.about.Coordinates) {
		return inFile(r.flags.coordinates, errors.New("none of its names is a vertex of the graph"))
	}
	r.started = true
	return nil
}

// stream is g.Stream for the records that are to be printed. lines, unless nil, are those of the operations.
func (r *reporter) stream(ctx context.Context, g *kmst.Graph, lines []int, ops []kmst.Op) iter.Seq2[kmst.Record, error] {
	if r == nil {
		return g.Stream(ctx, ops...)
	}
	// An update can move the total and give no record, so each operation is followed by a question.
	asking := make([]kmst.Op, 0, 2*len(ops))
	for _, op := range ops {
		asking = append(asking, op, kmst.AskTotal())
	}
	if lines == nil {
		lines = make([]int, len(ops))
	}
	return func(yield func(kmst.Record, error) bool) {
		for record, err := range g.Stream(ctx, asking...) {
			if stopped, ok := errors.AsType[*kmst.OpError](err); ok {
				err = &kmst.OpError{Index: stopped.Index / 2, Err: stopped.Err}
			}
			if record, printed := r.note(record, lines, ops); printed && !yield(record, err) {
				return
			}
		}
	}
}

// note adds a record to the history. It gives a change the index that it has among ops.
func (r *reporter) note(record kmst.Record, lines []int, ops []kmst.Op) (_ kmst.Record, printed bool) {
	switch record := record.(type) {
	case kmst.Swap:
		r.history.Swap(record)
		return record, !r.quiet
	case kmst.Change:
		record.Op /= 2
		r.history.Change(record, lines[record.Op])
		return record, !r.quiet
	case kmst.Total:
		if record.Op%2 == 1 {
			r.history.Applied(ops[record.Op/2], lines[record.Op/2], record)
			return nil, false
		}
	}
	return record, true
}

// retrace sweeps the graph of a trade-off, for the swap that leads to each corner.
func (r *reporter) retrace(ctx context.Context, options kmst.Options, corners []kmst.Corner, chosen int) error {
	if r == nil {
		return nil
	}
	r.about.Maximum, r.about.Corners, r.about.Chosen = options.Maximum, corners, chosen
	source := kmst.FromReader(bytes.NewReader(r.file.Bytes()), r.in.name, r.columns)
	return withEmbeddedGraph(ctx, source, options, func(g *kmst.Graph) error {
		first, err := g.Summary(ctx)
		if err == nil {
			err = r.start(ctx, g, first)
		}
		if err != nil {
			return err
		}
		for swap, err := range g.Advance(ctx, math.Inf(1)) {
			if err != nil {
				return withoutIndex(err)
			}
			r.history.Swap(swap)
		}
		return nil
	})
}

// finish writes the page, unless the run never began or was interrupted, and returns the run's outcome or its own.
func (r *reporter) finish(ctx context.Context, outcome error) error {
	if r == nil || !r.started || outcome != nil && ctx.Err() != nil {
		return outcome
	}
	switch {
	case errors.Is(outcome, errReported):
		r.about.Failure = "Some lines were bad, and were skipped."
	case outcome != nil && r.about.Corners != nil:
		r.about.Failure = "The command failed: " + outcome.Error()
	case outcome != nil:
		r.about.Failure = "The run stopped early, and this page shows it up to there: " + outcome.Error()
	}
	r.progress.Show(ctx, func() string { return "Drawing the report" })
	err := r.write(ctx)
	if err != nil && outcome != nil {
		r.complain(err)
	}
	if outcome != nil {
		return outcome
	}
	return err
}

func (r *reporter) write(ctx context.Context) error {
	page, err := r.history.Page(r.about)
	if err != nil {
		return err
	}
	defer r.shutdown.hold()() // lest a signal leave the temporary file behind
	if err := ctx.Err(); err != nil {
		return err
	}
	return publishFile(r.flags.path, func(w io.Writer) error {
		_, err := w.Write(page)
		return err
	})
}
