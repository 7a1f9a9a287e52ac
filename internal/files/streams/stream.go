package streams

import (
	"fmt"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
	"github.com/kinetic-mst/kmst/internal/graph/expiry"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Stream gives the rows of another program's stream as operations. It leaves out those
// that the graph would refuse, since a refusal costs the engine a whole window.
//
// Either present is set, or else tracker is from the first edge on. queue[head:] holds what the last line
// gave and Next has yet to return.
type Stream struct {
	events eventReader
	query  bool
	now    float64 // the time of the latest row, or of the graph before the first

	columns *columns // nil unless the stream is a table
	times   times.Column

	// The tracker is made from these once a row has shown the unit of time.
	expiry    expiry.Options
	inSeconds bool

	tracker *expiry.Tracker // for a stream of timestamped edges
	present *edgeSet        // for a stream that has its own deletions

	queue []result
	head  int

	filtered tally // the updates that were left out; only Next and Buffered write it
	refused  tally // the updates that the graph refused; only Tolerates writes it
}

// result is what one call of Next returns.
type result struct {
	op   model.Op
	line int
	err  error
}

// tally counts updates that changed nothing.
type tally struct{ repeats, absent int }

// newBareStream returns a stream that has no dialect yet, and the parser to make one from.
func newBareStream(f *text.File, delimiter byte, opts Options) (*Stream, rowParser) {
	s := &Stream{
		events:    eventReader{File: f, splitter: tables.NewLineSplitter(delimiter)},
		query:     opts.Query,
		now:       opts.Graph.T,
		times:     times.Column{Order: f.Options.Dates, Number: f.Options.ParseNumber},
		expiry:    expiry.Options{Lifetime: opts.Expire, Start: opts.Graph.T, Occupied: opts.Graph.Edges > 0},
		inSeconds: opts.ExpireInSeconds,
	}
	f.Describe("delimiter", tables.DelimiterName(delimiter), "")
	p := rowParser{opts: &f.Options, times: &s.times, needsTime: opts.Expire > 0}
	// A pipe may never end, so its names are not remembered.
	if opts.Whole && delimiter != tables.Spaces {
		p.spelling = watchSpellings(f)
	}
	return s, p
}

// watchSpellings returns a function that treats names as a graph's table does. It compares
// only a new spelling with the others, since that is slow.
func watchSpellings(f *text.File) func(cell string) string {
	var spellings tables.Spellings
	known := map[string]string{}
	return func(cell string) string {
		if text.IsDigits(cell) {
			return cell
		}
		name, seen := known[cell]
		if !seen {
			name = spellings.Unify(f, cell, f.Lines.Number())
			known[cell] = name
		}
		return name
	}
}

// newTableStream returns the stream of a table of timestamped edges, whose header has been passed.
func newTableStream(f *text.File, c *columns, opts Options) *Stream {
	f.Describe("format", "table of timestamped edges", "--ops-format")
	s, p := newBareStream(f, c.delimiter, opts)
	s.columns, s.events.dialect, s.events.sorts = c, c.dialect(p), opts.Whole
	judgeNames(f, c.delimiter, c.index(roleSource), c.index(roleTarget), &opts)
	if opts.Whole {
		ahead := f.Lines.Preview()
		for line := range ahead.UpToFault() {
			s.times.Settle(tables.Row{Cells: cut(line, c.delimiter)}.Cell(c.index(roleTime)))
		}
	}
	return s
}

func newStream(f *text.File, firstRow, format string, opts Options) (Operations, error) {
	s, p := newBareStream(f, rowDelimiter(firstRow), opts)
	d := newDialect(format, firstRow, p)
	s.events.dialect, s.events.sorts = d, d.timed && opts.Whole
	if d.onlyInserts {
		return s, nil
	}
	if opts.Expire > 0 {
		return nil, f.ErrorAt(0, fmt.Errorf("--expire is for timestamped edges, and this %s stream has its own deletions", format))
	}
	var err error
	s.present, err = newEdgeSet(opts)
	return s, err
}

// Next implements [Operations]. The line of an edge that expires is the last one that named it.
func (s *Stream) Next() (op model.Op, line int, err error) {
	for s.head == len(s.queue) {
		s.refill()
	}
	r := &s.queue[s.head]
	s.head++
	return r.op, r.line, r.err
}

// Buffered implements [Operations].
func (s *Stream) Buffered() bool {
	for s.head == len(s.queue) && s.events.ready() {
		s.refill()
	}
	return s.head < len(s.queue)
}

// refill replaces the spent queue by the results of one more line, which may be none.
func (s *Stream) refill() {
	s.queue, s.head = s.queue[:0], 0
	e := s.events.nextEvent(s.now)
	switch {
	case e.err != nil:
		s.queue = append(s.queue, result{line: e.line, err: e.err})
	case e.Kind == 0:
	case s.events.timed && e.T < s.now:
		past := fmt.Errorf("%w: this row is at %v and the clock at %v; "+
			"give the rows in order of time, or as a file, and start no later than the first with --from", model.ErrPast, e.T, s.now)
		s.queue = append(s.queue, result{line: e.line, err: s.events.ErrorAt(e.line, past)})
	default:
		s.translate(&e)
	}
}

// translate emits the operations of a row that is not in the past.
func (s *Stream) translate(e *event) {
	later := s.events.timed && e.T > s.now
	if later {
		s.now = e.T
	}
	if s.present == nil {
		if s.tracker == nil {
			s.startTracker()
		}
		added := s.tracker.See(expiry.Sighting{Edge: e.Edge, T: e.T, Line: e.line})
		if !added {
			s.filtered.repeats++
		}
	} else {
		if later {
			s.emit(model.Op{Kind: model.OpAdvance, T: e.T}, e.line)
		}
		s.update(e)
	}
	if e.query || s.query {
		s.emit(model.Op{Kind: model.OpWeight}, e.line)
	}
}

// startTracker makes the tracker, with the lifetime of an edge in the file's unit of time.
func (s *Stream) startTracker() {
	form := s.times.Form()
	if c := s.columns; c != nil && c.names != nil {
		form = form.Named(c.names[c.index(roleTime)])
	}
	if s.inSeconds {
		if span, err := form.ParseSpan(strconv.FormatFloat(s.expiry.Lifetime, 'f', -1, 64) + "s"); err == nil {
			s.expiry.Lifetime = span
		}
	}
	s.tracker = expiry.NewTracker(s.expiry, s.emit)
}

// update emits the update in a row, or counts it if the graph is known to refuse it.
func (s *Stream) update(e *event) {
	if e.Kind == model.OpWeight {
		return
	}
	accepted := s.present.apply(e.Kind, e.Name)
	switch {
	case accepted:
		s.emit(model.Op{Kind: e.Kind, Edge: e.Edge}, e.line)
	case e.Kind == model.OpDelete:
		s.filtered.absent++
	default:
		s.filtered.repeats++
	}
}

func (s *Stream) emit(op model.Op, line int) { s.queue = append(s.queue, result{op: op, line: line}) }
