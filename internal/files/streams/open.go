package streams

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Operations is a source of operations.
type Operations interface {
	// Next returns the next operation and its line, or io.EOF at the end. After a bad
	// line, which gives a *text.Error, it goes on with the following one. Any other
	// error is a failure to read, and repeats. The strings in op stay valid.
	Next() (op model.Op, line int, err error)
	// Buffered reports whether the following Next can return without reading.
	Buffered() bool
}

// Options says how to read operations, and what they will be applied to.
type Options struct {
	// Text says how to read lines and numbers. Its format and columns are not used.
	Text text.Options
	// Format is one of [Formats], or "" to go by the content.
	Format string
	// Columns, unless empty, lists the roles of the columns of timestamped edges, as [CheckColumns] describes.
	Columns string
	// Expire, if positive, is how long a timestamped edge lasts after its last row.
	Expire float64
	// ExpireInSeconds says that Expire is in seconds, and not in the file's own unit of time.
	ExpireInSeconds bool
	// Query asks for the weight after each line that is an update.
	Query bool
	// Whole says that all the input is there, so reading ahead keeps nobody waiting.
	Whole bool

	// Graph is the state of the graph before the first operation.
	Graph model.Summary
	// Edges lists the edges of that graph. It is nil if they cannot be known.
	Edges func(visit func(model.Name)) error
}

// Open waits for the first line that is no comment, and returns the reader for the format.
// That is a [*Stream] for any format but kmst's own.
func Open(r io.Reader, file string, opts Options) (Operations, error) {
	return open(text.OpenLive(r, file, opts.Text), opts)
}

func open(f *text.File, opts Options) (Operations, error) {
	line, err := f.FirstRow()
	if err != nil {
		return openFormat(f, "", opts.Format, opts)
	}
	if c := findColumns(f, line, &opts); c != nil {
		return newTableStream(f, c, opts), f.TakeDoubt()
	}
	if opts.Whole {
		if err := skipTitles(f, opts.Format); err != nil {
			return nil, err
		}
		line, _ = f.FirstRow() // a fault is met again by the reader of the rows
		if c := datedColumns(line); c != nil && opts.Format == "" {
			return newTableStream(f, c, opts), f.TakeDoubt()
		}
	}
	format := opts.Format
	if format == "" {
		format = streamFormat(f.Comment, streamCells(line), opts.Expire > 0)
	}
	if format == "" && opts.Whole {
		format = sampledFormat(f.Lines.Preview())
	}
	if format == streamSNAP && opts.Format == "" && opts.Whole && areRequests(sampleFields(f.Lines.Preview())) {
		format = streamDPKruskal // whose first weight is as large as a time
	}
	if source, timed := map[string]int{streamSNAP: 0, streamSocioPatterns: 1}[format]; timed {
		judgeNames(f, rowDelimiter(line), source, source+1, &opts)
	}
	if err := cmp.Or(checkOrder(f, line, format, &opts), f.TakeDoubt()); err != nil {
		return nil, err
	}
	if cmp.Or(format, streamNative) == streamNative && opts.Expire > 0 {
		return nil, f.ErrorNext(errors.New("--expire is for timestamped edges; if these are, name their format with --ops-format, or their columns with --ops-columns"))
	}
	return openFormat(f, line, format, opts)
}

// openFormat returns the reader of a format, which is kmst's own if it is "".
func openFormat(f *text.File, firstRow, format string, opts Options) (Operations, error) {
	format = cmp.Or(format, streamNative)
	f.Describe("format", format, "--ops-format")
	if format != streamNative {
		return newStream(f, firstRow, format, opts)
	}
	native := &opReader{file: f.Name, lines: f.Lines}
	if opts.Query {
		return &queryingReader{Operations: native}, nil
	}
	return native, nil
}

// readFailure names the file in a failure to read. The result is no *text.Error, so it ends
// even a run that skips bad lines.
func readFailure(file string, err error) error {
	if errors.Is(err, io.EOF) {
		return err
	}
	return fmt.Errorf("%s: %w", file, err)
}

// queryingReader follows each update with a query of the weight.
type queryingReader struct {
	Operations
	queryLine int // the line of an update whose query is next, or 0
}

func (a *queryingReader) Next() (op model.Op, line int, err error) {
	if a.queryLine != 0 {
		line, a.queryLine = a.queryLine, 0
		return model.Op{Kind: model.OpWeight}, line, nil
	}
	op, line, err = a.Operations.Next()
	if err != nil {
		return op, line, err
	}
	switch op.Kind {
	case model.OpAdd, model.OpSet, model.OpDelete, model.OpAddVertex, model.OpDeleteVertex:
		a.queryLine = line
	}
	return op, line, err
}

func (a *queryingReader) Buffered() bool { return a.queryLine != 0 || a.Operations.Buffered() }
