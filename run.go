package kmst

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/feed"
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// RunOptions configures [Graph.Run]. The zero value goes by the content, and stops at the first bad line.
//
// Its functions, Text.Warn among them, are called by the goroutine that ranges over the records.
type RunOptions struct {
	// Format is "kmst" for the operations of this package, one a line, such as "add a b 1".
	// The others are "dyngraphlab", "dp-kruskal", and for timestamped edges "konect", "snap" and "sociopatterns".
	Format string
	// Columns, if set, says that the rows are timestamped edges, and lists their columns in order, as in
	// "time,source,target,weight". The weight is optional, and "-" passes over a column. It excludes Format.
	Columns string
	// Text says how to read lines and numbers, and takes the warnings. Its format and columns are not used.
	Text ReadOptions
	// Expire, if positive, deletes a timestamped edge so long after its last row.
	Expire float64
	// ExpireInSeconds says that Expire is in seconds, even if the times are in another unit, such as Unix milliseconds.
	ExpireInSeconds bool
	// Query asks for a [Total] after each update.
	Query bool
	// Whole says that all the input is there already, as in a regular file. It is then
	// read far ahead, which is quicker, and timestamped rows are put in order of time.
	Whole bool
	// Source, if set, gives the edges that the graph now has. Another program's format
	// may insert an edge that is present, or delete one that is absent. Such a row only
	// counts toward a warning, and with a Source it is passed over much more quickly.
	Source *Source

	// BadLine, if set, is given each line that cannot be read or that the graph refuses.
	// The line is skipped if it returns nil, and otherwise its error ends the run.
	BadLine func(*ParseError) error
	// Answered, if set, is told from time to time how many operations have been run
	// and had their records yielded. It is always called before the run waits for more of an
	// input that is not Whole, so it is the place to flush answers. Its error ends the run.
	Answered func(operations int) error
}

func (o RunOptions) check() error {
	if err := streams.CheckColumns(o.Columns); err != nil {
		return fmt.Errorf("%w: the columns %w", ErrInvalid, err)
	}
	switch {
	case o.Columns != "" && o.Format != "":
		return fmt.Errorf("%w: operations have either a format or columns", ErrInvalid)
	case o.Format != "" && !slices.Contains(streams.Formats, o.Format):
		return fmt.Errorf("%w: there is no format of operations named %s", ErrInvalid, model.Quote(o.Format))
	case o.Expire < 0 || !model.Finite(o.Expire):
		return fmt.Errorf("%w: edges cannot expire after %v", ErrInvalid, o.Expire)
	case o.Text.Decimal != "" && !slices.Contains(text.DecimalMarks, o.Text.Decimal):
		return fmt.Errorf("%w: there is no decimal mark named %s", ErrInvalid, model.Quote(o.Text.Decimal))
	case o.Text.SkipLines < 0:
		return fmt.Errorf("%w: %d lines cannot be skipped", ErrInvalid, o.Text.SkipLines)
	}
	return nil
}

// Run reads operations from r, compressed or not, and is [Graph.Stream] for them. The Op
// of each record is the line of its operation, counted from 1. For an edge that
// expires, that is the last line that named it.
//
// Operations that arrive together are run together, and none waits for input that
// has not come, so a program can converse with Run over a pipe.
//
// The first error ends the sequence. If it is about a line, it is a [*ParseError]
// under the given file name: all before that line has been applied and its records
// yielded. Nothing after it has been, unless the cause is [ErrUnavailable].
//
// Run reads ahead in another goroutine. If the sequence ends early, that
// goroutine may still be waiting in a read of r, until r ends or is closed.
func (g *Graph) Run(ctx context.Context, r io.Reader, file string, opts RunOptions) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		run := &run{graph: g, file: file, opts: opts, yield: yield}
		if err := run.all(ctx, r); err != nil && !errors.Is(err, errLoopLeft) {
			yield(nil, err)
		}
	}
}

// errLoopLeft ends a run whose caller has broken out of its loop. The caller never sees it.
var errLoopLeft = errors.New("the loop over the records has ended")

// run is one pass of [Graph.Run] over its input.
type run struct {
	graph *Graph
	file  string
	opts  RunOptions
	yield func(Record, error) bool
	feed  *feed.Feed
}

// all applies the operations of an input as they come.
func (r *run) all(ctx context.Context, input io.Reader) error {
	if err := r.opts.check(); err != nil {
		return err
	}
	first, err := r.graph.Summary(ctx)
	if err != nil {
		return err
	}
	ctx, stopReading := context.WithCancel(ctx)
	defer stopReading()
	r.feed = feed.Start(ctx, input, r.file, r.streamOptions(first))

	operations := 0
	for b := range r.feed.Batches(ctx) {
		r.warn(b.Warnings)
		if err := r.apply(ctx, b); err != nil {
			return err
		}
		if err := r.unread(b.Err); err != nil {
			return err
		}
		operations += b.Done
		if r.opts.Answered == nil {
			continue
		}
		if err := r.opts.Answered(operations); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	r.warn(r.feed.LastWarnings())
	return nil
}

func (r *run) streamOptions(first Summary) streams.Options {
	o := r.opts
	opts := streams.Options{Text: text.Options(o.Text), Format: o.Format, Expire: o.Expire, Query: o.Query, Whole: o.Whole, Graph: model.Summary(first)}
	opts.Columns, opts.ExpireInSeconds = o.Columns, o.ExpireInSeconds
	if o.Source.given() {
		opts.Edges = o.Source.keylessEdges
	}
	return opts
}

func (r *run) warn(messages []string) {
	if r.opts.Text.Warn == nil {
		return
	}
	for _, message := range messages {
		r.opts.Text.Warn(message)
	}
}

// apply runs the operations of a batch, and counts them in b.Done.
//
// If more follow, it stops after the window that passes the middle. The rest
// might make only a short window, which costs nearly as much as a full one.
func (r *run) apply(ctx context.Context, b *feed.Batch) error {
	enough := len(b.Ops)
	if b.Followed {
		enough = (len(b.Ops) + 1) / 2
	}
	// A call costs as much as it is offered, however soon it stops. Offering twice
	// what the last one took keeps a batch full of refusals from being quadratic.
	for offer := len(b.Ops); b.Done < enough; {
		end := min(b.Done+offer, len(b.Ops))
		c := r.graph.newCall(b.Ops[b.Done:end], b.Lines[b.Done:end])
		c.Last = b.Last && end == len(b.Ops)
		taken, err := r.runPast(ctx, c, enough-b.Done)
		if err != nil {
			return err
		}
		b.Done += taken
		offer = 2 * taken
	}
	return nil
}

// runPast runs a call and yields its records, up to the end of a window with a record
// of the operation at index enough, or of a later one. It also stops after skipping
// an operation that is refused. It returns how many are done or skipped.
func (r *run) runPast(ctx context.Context, c *call, enough int) (taken int, _ error) {
	for latest := -1; c.Done < len(c.Ops) && latest < enough; {
		records, err := r.graph.step(ctx, c)
		for i := range records {
			latest = records[i].Op
			records[i].Op = c.line(latest)
			if !r.yield(publicRecord(&records[i]), nil) {
				return 0, errLoopLeft
			}
		}
		if err != nil {
			return c.Done + 1, r.stoppedAt(c.line(c.Done), err)
		}
	}
	return c.Done, nil
}

// stoppedAt judges the graph's error about a line. It returns nil if the line is to be skipped.
func (r *run) stoppedAt(line int, cause error) error {
	placed := &ParseError{File: r.file, Line: line, Err: cause}
	if errors.Is(cause, ErrUnavailable) {
		placed.Err = fmt.Errorf("%w; this line and later ones may or may not have been applied", cause)
	}
	switch {
	case !isRefusal(cause):
		return placed
	case r.feed.Tolerates(cause):
		return nil
	}
	return r.badLine(placed)
}

// unread judges the reader's error, if there is one. It returns nil if the run is to go on.
func (r *run) unread(err error) error {
	if bad, ok := errors.AsType[*ParseError](publicError(err)); ok {
		return r.badLine(bad)
	}
	return err
}

func (r *run) badLine(bad *ParseError) error {
	if r.opts.BadLine == nil {
		return bad
	}
	return r.opts.BadLine(bad)
}

// isRefusal tells the fault of an operation from a failure of the run.
func isRefusal(err error) bool {
	causes := []error{ErrEdgeExists, ErrNoEdge, ErrNoVertex, ErrPast, ErrInvalid}
	return slices.ContainsFunc(causes, func(cause error) bool { return errors.Is(err, cause) })
}
