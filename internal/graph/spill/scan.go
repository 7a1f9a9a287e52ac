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
}

// A resolver takes about 260,000 edges without keys, so one partition serves for 16 million.
var usualLimits = limits{memory: 12 << 20, parts: 64, block: 32 << 10}

// Scan gives out the vertices and the distinct edges that read describes, with the
// numbers, ages and keys that a graph would give them. After a failure, out has only some of them.
//
// A key that comes again with other numbers is refused to read only within the head.
// Beyond it, Scan returns the refusal later, as "edge N: cause", where N counts from 0.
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
	case s.spilled != nil:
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

// scanner is the sink of a scan. Exactly one of head and spilled is set, and it has every edge so far.
type scanner struct {
	*graph.Numbering
	ctx    context.Context
	limits limits
	out    Receiver

	head    *head
	spilled *partition
	// failure is that of a temporary file. It is kept apart, since read would blame it on a line.
	failure error

	listed   int64 // counts the edges of the source
	inHead   int64 // counts those that were resolved as they came
	mayClash bool  // some edge beyond the head has a key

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
		return s.addToHead(r)
	}
	if s.failure == nil {
		s.failure = s.spill(r)
	}
	return s.failure
}

func (s *scanner) addToHead(r record) error {
	s.head.records = append(s.head.records, r)
	s.inHead++
	verdict := r.resolve(s.head.resolver)
	s.head.held += r.footprint()
	switch verdict {
	case graph.Fresh:
		return s.sendEdge(&r)
	case graph.Clash:
		return s.refusal(&r)
	default:
		return nil
	}
}

func (s *scanner) spill(r record) error {
	if s.head != nil {
		if err := s.spillHead(); err != nil {
			return err
		}
	}
	s.mayClash = s.mayClash || !r.keyless
	return s.spilled.add(&r)
}

func (s *scanner) spillHead() error {
	records := s.head.records
	s.head = nil
	s.spilled = newPartition(s.limits, byPair)
	for i := range records {
		if err := s.spilled.add(&records[i]); err != nil {
			return err
		}
	}
	return nil
}

// finish sends the fresh edges beyond the head, unless the reading has failed. A clash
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
		if r.index < s.inHead {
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
