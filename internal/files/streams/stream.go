package streams

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/graph/expiry"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Stream gives the rows of another program's stream as operations. It leaves out those
// that the graph would refuse, since a refusal costs the engine a whole window.
//
// Exactly one of tracker and present is set. queue[head:] holds what the last line
// gave and Next has yet to return.
type Stream struct {
	events eventReader
	query  bool
	now    float64 // the time of the latest row, or of the graph before the first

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

func newStream(f *text.File, firstRow, format string, opts Options) (Operations, error) {
	d := newDialect(format, firstRow, &f.Options, opts.Expire > 0)
	s := &Stream{
		events: eventReader{File: f, dialect: d, splitter: newRowSplitter(firstRow), sorts: d.timed && opts.Whole},
		query:  opts.Query,
		now:    opts.Graph.T,
	}
	if d.onlyInserts {
		s.tracker = expiry.NewTracker(expiry.Options{Lifetime: opts.Expire, Start: opts.Graph.T, Occupied: opts.Graph.Edges > 0}, s.emit)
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
	if s.tracker != nil {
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
