package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/kinetic-mst/kmst/internal/model"
)

// event is a row of a stream, or an operation that follows from one, or an error.
type event struct {
	model.Op      // T is the row's time, in a stream that has times
	ask      bool // the weight is wanted afterwards
	line     int
	err      error
}

// Stream turns another program's updates into operations. It leaves out those that
// the graph would refuse, since a refusal costs the engine a whole window.
type Stream struct {
	*textFile
	dialect
	splitter rowSplitter
	query    bool
	sorts    bool // rows are read in bulk and put in order of time
	now      float64
	present  *edgeSet // unless there is a window
	window   *window

	backlog []event // rows that are read
	queue   []event // what Next is to return, from head on
	head    int
	end     error // that Next repeats

	filtered, refused tally
}

// tally counts updates that changed nothing.
type tally struct{ repeats, absent int }

func newStream(f *textFile, firstRow, format string, opts StreamOptions) (Operations, error) {
	s := &Stream{textFile: f, splitter: newRowSplitter(firstRow), query: opts.Query, now: opts.Graph.T}
	s.dialect = newDialect(format, firstRow, &f.opts, opts.Expire > 0)
	s.sorts = s.timed && opts.Whole
	if s.contacts {
		s.window = newWindow(opts.Expire, opts.Graph.Edges > 0)
		return s, nil
	}
	if opts.Expire > 0 {
		return nil, f.errorAt(0, fmt.Errorf("--expire is for timestamped edges, and this %s stream has its own deletions", format))
	}
	var err error
	s.present, err = newEdgeSet(opts)
	return s, err
}

// Next is as for [OpReader]. The line of an edge that expires is the last one that named it.
func (s *Stream) Next() (op model.Op, line int, err error) {
	for s.head == len(s.queue) {
		s.pull()
	}
	e := &s.queue[s.head]
	s.head++
	return e.Op, e.line, e.err
}

// Buffered is as for [OpReader].
func (s *Stream) Buffered() bool {
	for s.head == len(s.queue) && (len(s.backlog) > 0 || s.end != nil || s.lines.ready()) {
		s.pull()
	}
	return s.head < len(s.queue)
}

// pull deals with one line, which may give no operation.
func (s *Stream) pull() {
	s.queue, s.head = s.queue[:0], 0
	switch {
	case len(s.backlog) > 0:
		s.apply(s.backlog[0])
		s.backlog = s.backlog[1:]
	case s.sorts:
		s.backlog = s.readSorted()
	default:
		s.apply(s.read())
	}
}

// readSorted returns the rows up to the next error in order of time, and then that error.
func (s *Stream) readSorted() (rows []event) {
	for {
		e := s.read()
		if e.err != nil {
			slices.SortFunc(rows, func(a, b event) int { return cmp.Or(cmp.Compare(a.T, b.T), a.line-b.line) })
			return append(rows, e)
		}
		if e.Kind != 0 {
			rows = append(rows, e)
		}
	}
}

// read returns the event of the next line, which is of no kind for a line to pass over.
func (s *Stream) read() (e event) {
	if s.end != nil {
		return event{line: s.lines.number, err: s.end}
	}
	line, err := s.lines.next()
	if err == nil {
		e, err = s.parseLine(line)
	} else if !isLineFault(err) {
		s.end = readFailure(s.name, err)
		return event{}
	}
	if invalid, ok := errors.AsType[invalidRow](err); ok {
		e, err = event{}, s.reject(s.lines.number, invalid.error)
	} else if errors.Is(err, errLastRequest) {
		s.end, err = io.EOF, nil
	}
	e.line, e.err = s.lines.number, s.errorHere(err)
	return e
}

func (s *Stream) parseLine(line string) (e event, err error) {
	if line = line[skipSpace(line, 0):]; line == "" || isPercentComment(line) {
		s.passComment(line, s.lines.number)
		return e, nil
	}
	fields, err := s.splitter.split(line)
	if err != nil || len(fields) == 0 {
		return e, err
	}
	return s.parse(fields, s.now)
}

func (s *Stream) apply(e event) {
	if e.err == nil && e.Kind != 0 && s.timed && e.T < s.now {
		e.err = s.errorAt(e.line, fmt.Errorf("%w: this row is at %v and the clock at %v; "+
			"give the rows in order of time, or as a file, and start no later than the first with --from", model.ErrPast, e.T, s.now))
	}
	if e.err != nil {
		s.queue = append(s.queue, event{line: e.line, err: e.err})
		return
	}
	if e.Kind == 0 {
		return
	}
	if s.window != nil {
		for old, ok := s.window.expired(e.T); ok; old, ok = s.window.expired(e.T) {
			s.emitAt(old)
		}
	}
	if e.Kind == model.OpWeight || !s.admit(&e) {
		e.Kind = 0
	}
	s.emitAt(e)
	if e.ask || s.query {
		s.queue = append(s.queue, event{Op: model.Op{Kind: model.OpWeight}, line: e.line})
	}
}

// emitAt moves the clock to the time of an update, and then makes it unless it is of no kind.
func (s *Stream) emitAt(e event) {
	if s.timed && e.T > s.now {
		s.now = e.T
		s.queue = append(s.queue, event{Op: model.Op{Kind: model.OpAdvance, T: e.T}, line: e.line})
	}
	if e.Kind != 0 {
		s.queue = append(s.queue, event{Op: model.Op{Kind: e.Kind, Edge: e.Edge}, line: e.line})
	}
}

// admit reports whether an update will change the graph, and counts it if not.
func (s *Stream) admit(e *event) bool {
	switch {
	case s.window != nil && s.window.admit(e), s.window == nil && s.present.admit(e.Kind, e.Name):
		return true
	case e.Kind == model.OpDelete:
		s.filtered.absent++
	default:
		s.filtered.repeats++
	}
	return false
}
