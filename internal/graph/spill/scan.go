package spill

import (
	"context"
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Receiver takes a graph without repeats.
type Receiver interface {
	// Vertex adds the vertex with the next number, counting from 0.
	Vertex(name string) error
	// Edge adds the edge with the next age. Its ends have been added.
	Edge(r model.Row) error
}

// limits bound the memory of a scan. Each is positive.
type limits struct {
	memory int // the sum of the footprints at which a resolver is full
	parts  int // of a partition; at least 2
	block  int // the bytes that a tape keeps in memory
	lines  int // of the screen
}

// A resolver takes about 260,000 edges without keys, so one partition serves for 16 million.
// The screen takes 32 MiB, and serves for over 10 million pairs.
var usualLimits = limits{memory: 12 << 20, parts: 64, block: 32 << 10, lines: 1 << 19}

// Scan gives out the vertices and the distinct edges that read describes, with the
// numbers, ages and keys that a graph would give them. After a failure, out has only some of them.
//
// A key that comes again with other numbers is refused to read unless that edge is deferred.
// Scan then returns the refusal after the reading, as "edge N: cause", where N counts from 0.
func Scan(ctx context.Context, read func(model.Sink) error, out Receiver) error {
	return scan(ctx, usualLimits, read, out)
}

func scan(ctx context.Context, l limits, read func(model.Sink) error, out Receiver) error {
	s := &scanner{Numbering: graph.NewNumbering(ctx), ctx: ctx, limits: l, out: out, head: &head{resolver: graph.NewResolver()}}
	defer s.close()
	reading := read(s)
	switch {
	case s.failure != nil:
		return s.failure
	case s.settled < s.listed:
		return s.finish(reading)
	case reading != nil:
		return reading
	}
	return s.sendVertices()
}

// head is the start of a source. Its records are unresolved, and the resolver has seen them all.
type head struct {
	resolver *graph.Resolver
	records  []record
	held     int // the sum of their footprints, once resolved
}

// add resolves a record and keeps it as it was.
func (h *head) add(r *record) graph.Verdict {
	h.records = append(h.records, *r)
	verdict := r.resolve(h.resolver)
	h.held += r.footprint()
	return verdict
}

// scanner is the sink of a scan. Exactly one of head and spilled is set, and it has every edge so far.
// The settled edges are the first of the source, and the rest are deferred.
type scanner struct {
	*graph.Numbering
	ctx    context.Context
	limits limits
	out    Receiver

	head    *head
	spilled *partition
	screen  *screen // set from the end of the head until the first deferred edge
	// failure is that of a temporary file. It is kept apart, since read would blame it on a line.
	failure error

	listed   int64 // counts the edges of the source
	settled  int64 // counts those that were resolved as they came
	mayClash bool  // some deferred edge has a key

	sentVertices int
	lastAge      uint64
}

func (s *scanner) Edge(e model.Edge) error {
	u, v, err := s.Ends(&e)
	if err != nil {
		return err
	}
	if err := s.sendVertices(); err != nil {
		return err
	}
	r := record{index: s.listed, u: u, v: v, w: e.W, slope: e.Slope, key: strings.Clone(e.Key), keyless: e.Key == ""}
	s.listed++
	if s.head != nil && s.head.held < s.limits.memory {
		verdict := s.head.add(&r)
		return s.settle(&r, verdict)
	}
	verdict, settled, err := s.spill(&r)
	if err != nil {
		s.failure = err
		return err
	}
	if settled {
		return s.settle(&r, verdict)
	}
	s.mayClash = s.mayClash || !r.keyless
	return nil
}

// settle acts on the verdict of an edge that has been resolved as it came.
func (s *scanner) settle(r *record, verdict graph.Verdict) error {
	s.settled++
	switch verdict {
	case graph.Fresh:
		return s.sendEdge(r)
	case graph.Clash:
		return s.refusal(r)
	default:
		return nil
	}
}

// spill puts a record on its tape, and resolves it too if the screen can.
func (s *scanner) spill(r *record) (verdict graph.Verdict, settled bool, err error) {
	if s.head != nil {
		if err := s.spillHead(); err != nil {
			return verdict, false, err
		}
	}
	unresolved, part := *r, s.spilled.partOf(r)
	if s.screen != nil {
		verdict, settled, err = s.screen.judge(s.ctx, r, part.tape)
		if err != nil {
			return verdict, false, err
		}
	}
	if !settled {
		s.screen = nil
	}
	return verdict, settled, part.add(&unresolved)
}

func (s *scanner) spillHead() error {
	records := s.head.records
	s.head = nil
	s.spilled = newPartition(s.limits, byPair)
	s.screen = newScreen(s.limits.lines)
	for i := range records {
		s.screen.add(records[i].pair())
		if err := s.spilled.add(&records[i]); err != nil {
			return err
		}
	}
	return nil
}

// finish sends the deferred edges that are fresh, unless the reading has failed. A clash
// outranks that failure, because it came earlier in the source.
func (s *scanner) finish(reading error) error {
	if reading != nil && !s.mayClash {
		return reading
	}
	sieve := &sieve{ctx: s.ctx, limits: s.limits}
	tapes, err := sieve.sift(s.spilled)
	defer closeAll(tapes)
	switch {
	case err == nil && sieve.clash != nil:
		return fmt.Errorf("edge %d: %w", sieve.clash.index, s.refusal(sieve.clash))
	case reading != nil:
		return reading
	case err != nil:
		return err
	}
	if err := s.sendVertices(); err != nil {
		return err
	}
	return merge(s.ctx, tapes, func(r *record) error {
		if r.index < s.settled {
			return nil
		}
		return s.sendEdge(r)
	})
}

func (s *scanner) sendVertices() error {
	for s.sentVertices < s.Vertices() {
		if err := s.out.Vertex(s.Name(int32(s.sentVertices))); err != nil {
			return err
		}
		s.sentVertices++
	}
	return nil
}

func (s *scanner) sendEdge(r *record) error {
	s.lastAge++
	return s.out.Edge(model.Row{U: r.u, V: r.v, Age: s.lastAge, W: r.w, Slope: r.slope, Key: r.key})
}

func (s *scanner) refusal(clash *record) error {
	return graph.ClashError(model.Name{U: s.Name(clash.u), V: s.Name(clash.v), Key: clash.key})
}

func (s *scanner) close() {
	if s.spilled != nil {
		s.spilled.close()
	}
}
