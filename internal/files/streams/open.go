package streams

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Operations is a source of operations, with the methods of [OpReader].
type Operations interface {
	Next() (op model.Op, line int, err error)
	Buffered() bool
}

// Options says how to read operations, and what they will be applied to.
type Options struct {
	// Text says how to read lines and numbers. Its format and columns are not used.
	Text text.Options
	// Format is one of [StreamFormats], or "" to go by the content.
	Format string
	// Expire, if positive, is how long a timestamped edge lasts after its last row.
	Expire float64
	// Query asks for the weight after each line that is an update.
	Query bool
	// Whole says that all the input is there, so reading ahead keeps nobody waiting.
	Whole bool

	// Graph is the state of the graph before the first operation.
	Graph model.Summary
	// Edges lists the edges of that graph. It is nil if they cannot be known.
	Edges func(visit func(model.Name)) error
}

// Open waits for the first line that is no comment, and returns an [*OpReader]
// or the like for kmst's own operations, and a [*Stream] for any other format.
func Open(r io.Reader, file string, opts Options) (Operations, error) {
	f := text.OpenLive(r, file, opts.Text)
	line, err := f.FirstRow()
	if err == nil && opts.Whole {
		if err := skipTitles(f, opts.Format); err != nil {
			return nil, err
		}
		line, err = f.FirstRow()
	}
	format := opts.Format
	if format == "" && err == nil {
		format = streamFormat(f.Comment, streamCells(line), opts.Expire > 0)
		if format == "" && opts.Whole {
			format = sampledFormat(f.Lines.Preview())
		}
	}
	if cmp.Or(format, streamNative) != streamNative {
		return newStream(f, line, format, opts)
	}
	if opts.Expire > 0 && err == nil {
		return nil, f.ErrorNext(errors.New("--expire is for timestamped edges; if these are, name their format with --ops-format, or pass over a header with --skip-lines"))
	}
	native := &opReader{file: file, lines: f.Lines}
	if opts.Query {
		return &asking{Operations: native}, nil
	}
	return native, nil
}

// readFailure names the file in an error that is of no line, and so ends a run that skips bad lines.
func readFailure(file string, err error) error {
	if errors.Is(err, io.EOF) {
		return err
	}
	return fmt.Errorf("%s: %w", file, err)
}

// asking follows each update with a query of the weight.
type asking struct {
	Operations
	owed int // the line of an update whose query is next, or 0
}

func (a *asking) Next() (op model.Op, line int, err error) {
	if a.owed != 0 {
		line, a.owed = a.owed, 0
		return model.Op{Kind: model.OpWeight}, line, nil
	}
	if op, line, err = a.Operations.Next(); err != nil {
		return op, line, err
	}
	switch op.Kind {
	case model.OpAdd, model.OpSet, model.OpDelete, model.OpAddVertex, model.OpDeleteVertex:
		a.owed = line
	}
	return op, line, err
}

func (a *asking) Buffered() bool { return a.owed != 0 || a.Operations.Buffered() }
