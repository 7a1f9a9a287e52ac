package streams

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// event is what one line of another program's stream says. A line with nothing to
// say, such as a comment, gives an event of no kind and no error.
type event struct {
	model.Op      // T is the row's time, in a stream that has times
	query    bool // the weight is wanted afterwards
	line     int
	err      error
}

// eventReader reads the lines of another program's stream. It knows nothing of the graph.
type eventReader struct {
	*text.File
	dialect
	splitter tables.LineSplitter
	sorts    bool    // rows are read in bulk and put in order of time
	sorted   []event // rows that have been read in that way, and not yet returned
	end      error   // once it is set, every further event has this error
}

// ready reports whether nextEvent can return without waiting for input.
func (r *eventReader) ready() bool { return len(r.sorted) > 0 || r.end != nil || r.Lines.Ready() }

// nextEvent returns the event of one more line. A row that gives no time is at now.
func (r *eventReader) nextEvent(now float64) event {
	if !r.sorts {
		return r.read(now)
	}
	if len(r.sorted) == 0 {
		r.sorted = r.readSorted(now)
	}
	e := r.sorted[0]
	r.sorted = r.sorted[1:]
	return e
}

// readSorted returns the rows up to the next error in order of time, and then that error.
func (r *eventReader) readSorted(now float64) (rows []event) {
	for {
		e := r.read(now)
		if e.err != nil {
			slices.SortFunc(rows, func(a, b event) int { return cmp.Or(cmp.Compare(a.T, b.T), a.line-b.line) })
			return append(rows, e)
		}
		if e.Kind != 0 {
			rows = append(rows, e)
		}
	}
}

// read returns the event of the next line in the file.
func (r *eventReader) read(now float64) (e event) {
	if r.end != nil {
		return event{line: r.Lines.Number(), err: r.end}
	}
	line, err := r.Lines.Next()
	if err == nil {
		e, err = r.parseLine(line, now)
	} else if !text.IsLineFault(err) {
		r.end = readFailure(r.Name, err)
		return event{}
	}
	if invalid, ok := errors.AsType[invalidRow](err); ok {
		e = event{}
		err = r.Reject(r.Lines.Number(), invalid.error)
	} else if errors.Is(err, errLastRequest) {
		r.end, err = io.EOF, nil
	}
	e.line, e.err = r.Lines.Number(), cmp.Or(r.ErrorHere(err), r.TakeDoubt())
	return e
}

func (r *eventReader) parseLine(line string, now float64) (event, error) {
	line = text.TrimIndent(line)
	if line == "" || text.IsPercentComment(line) {
		r.NoteComment(line, r.Lines.Number())
		return event{}, nil
	}
	fields, err := r.splitter.Split(line)
	if err != nil || len(fields) == 0 {
		return event{}, err
	}
	return r.parse(fields, now)
}

// rowDelimiter returns the semicolon or comma that the first row of a stream has, and otherwise white space.
func rowDelimiter(firstRow string) byte {
	words := strings.Fields(firstRow)
	switch {
	case len(words) == 0 || isVerb(words[0]) || text.IsPercentComment(words[0]) || len(words) > 2 && !tables.IsPadded(words):
		return tables.Spaces
	case strings.Contains(firstRow, ";"):
		return ';'
	case strings.Contains(firstRow, ","):
		return ','
	}
	return tables.Spaces
}
