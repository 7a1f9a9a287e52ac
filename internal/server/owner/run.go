package owner

import (
	"errors"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
)

// A run takes no further window once it has gone on for this long, or its records name
// this many edges or take this many bytes. Other calls and moves then get their turn.
const (
	runTime  = 250 * time.Millisecond
	runEdges = 1 << 14
	runBytes = 1 << 20
)

// run is some calls on their way through a graph. Their operations make one batch, in which
// each call has a range. So they share windows, and take effect just as they would one after another.
//
// The calls before current have ended, and those after it have not been touched.
type run struct {
	state *graph.Graph
	// watched says that anyone may watch the graph, so its events are kept whoever is quiet.
	watched bool
	batch   graph.Batch
	calls   []*call
	current int
	stepped int // the call that was current at the last window
	// clock is the time after the operations before timed.
	clock float64
	timed int

	began        time.Time
	edges, bytes int // the size of the records so far
	// events has the swaps and changes of all the calls, as an encoded response, if the graph is watched.
	events     []byte
	eventCount int
}

// call is one request of a run, and what is known of its answer.
type call struct {
	*peer.Call
	// Its operations are those of the batch from first up to end.
	first, end int
	// records are the client's, as an encoded response. rest is the other fields of the response.
	records []byte
	rest    wire.ApplyResponse
	// tooLarge says why the call gets no response at all.
	tooLarge string
}

// newRun takes at least one call. Only the first may be advancing.
func newRun(state *graph.Graph, calls []*peer.Call, watched bool) *run {
	r := &run{state: state, watched: watched, clock: state.Now(), began: time.Now()}
	r.batch = graph.Batch{Begun: calls[0].Request.Advancing && len(calls[0].Request.Ops) > 0, Quiet: !watched}
	for _, c := range calls {
		first := len(r.batch.Ops)
		r.batch.Ops = append(r.batch.Ops, make([]model.Op, len(c.Request.Ops))...)
		for i, op := range c.Request.Ops {
			r.batch.Ops[first+i] = op.Model()
		}
		r.batch.Quiet = r.batch.Quiet && c.Request.Quiet
		r.calls = append(r.calls, &call{Call: c, first: first, end: len(r.batch.Ops)})
	}
	return r
}

// full reports whether the run has done enough, if its next operation is as large as it may be.
func (r *run) full() bool {
	edges := r.edges
	if b := &r.batch; b.Done < len(b.Ops) && b.Ops[b.Done].Kind == model.OpForest {
		edges += r.state.Summary().Vertices
	}
	return edges >= runEdges || r.bytes >= runBytes || time.Since(r.began) >= runTime
}

// finish does as much as makes one run, and at least a window unless some work has been done
// already. It returns the calls that it has reached. After an error, the graph has failed.
func (r *run) finish(worked bool) ([]*call, error) {
	r.endCompleteCalls()
	for ; r.current < len(r.calls) && (!worked || !r.full()); worked = true {
		r.stepped = r.current
		records, err := r.state.Step(&r.batch)
		if r.state.Failure() != nil {
			return nil, r.state.Failure()
		}
		r.deal(records)
		if err != nil {
			r.refuse(err)
		}
		r.endCompleteCalls()
	}
	if r.current < len(r.calls) && r.touched(r.calls[r.current]) {
		r.calls[r.current].rest.Advancing = r.batch.Begun
		r.endCall(r.state.Now())
	}
	return r.calls[:r.current], nil
}

// touched reports whether the run may have done any of the work of the call at which it stopped.
func (r *run) touched(c *call) bool {
	return r.current <= r.stepped || r.batch.Done > c.first || r.batch.Begun
}

// deal gives each record to its call.
func (r *run) deal(records []model.Record) {
	at := r.current
	for i := range records {
		record := &records[i]
		for record.Op >= r.calls[at].end {
			at++
		}
		c, event := r.calls[at], record.Kind == model.RecordSwap || record.Kind == model.RecordChange
		record.Op -= c.first
		r.edges += len(record.In) + len(record.Out) + len(record.Edges)
		r.bytes += record.NameBytes()
		switch start := len(r.events); {
		case event && r.watched:
			r.events = wire.AppendRecord(r.events, record)
			r.eventCount++
			if !c.Request.Quiet {
				c.records = append(c.records, r.events[start:]...)
			}
		case !event || !c.Request.Quiet:
			c.records = wire.AppendRecord(c.records, record)
		}
	}
}

// dealPage gives the first call so many events, which are encoded already.
func (r *run) dealPage(events []byte, count int) {
	r.edges += 2 * count
	r.bytes += len(events)
	if r.watched {
		r.events = joined(r.events, events)
		r.eventCount += count
	}
	if c := r.calls[0]; !c.Request.Quiet {
		c.records = joined(c.records, events)
	}
}

// joined is append, but shares the memory of more if that is all there is.
func joined(encoded, more []byte) []byte {
	if len(encoded) == 0 {
		return slices.Clip(more)
	}
	return append(encoded, more...)
}

// refuse ends the current call at its next operation, which has changed nothing.
func (r *run) refuse(err error) {
	c := r.calls[r.current]
	c.rest.Refusal = wire.FromError(err)
	// If an answer is too large, the call ends before it. The next call then gets that error.
	if errors.Is(err, model.ErrLimit) && r.batch.Done == c.first {
		c.tooLarge = err.Error()
	}
	r.endCall(r.state.Now())
	r.batch.Done, r.batch.Begun = c.end, false
	r.timed = c.end
}

// endCompleteCalls answers each with the clock as it was after its own operations, though a window may have gone further.
func (r *run) endCompleteCalls() {
	for r.current < len(r.calls) && r.calls[r.current].end <= r.batch.Done {
		for _, op := range r.batch.Ops[r.timed:r.calls[r.current].end] {
			if op.Kind == model.OpAdvance { // One to infinity has a window to itself, and ends at its last swap.
				r.clock = max(r.clock, model.Unsigned(min(op.T, r.state.Now())))
			}
		}
		r.timed = r.calls[r.current].end
		r.endCall(r.clock)
	}
	r.timed, r.clock = r.batch.Done, r.state.Now()
}

func (r *run) endCall(clock float64) {
	c := r.calls[r.current]
	c.rest.Done = uint32(min(r.batch.Done, c.end) - c.first)
	c.rest.T = clock
	r.current++
}
