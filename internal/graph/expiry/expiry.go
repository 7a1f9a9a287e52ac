// Package expiry turns timestamped edges into the operations that keep a graph of
// the recent ones. It is the logic of --expire, and knows nothing of files.
//
// An edge is added when it is first seen, and deleted once it has not been seen for
// longer than its lifetime. As in a graph file, a pair that comes again with the same
// weight is the same edge, and with another weight it is a parallel edge.
package expiry

import (
	"container/list"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Options describe the edges' lifetime, and the graph that the operations are for.
type Options struct {
	// Lifetime is how long an edge lasts after it was last seen. With 0 it lasts for ever.
	Lifetime float64
	// Start is the time on the graph's clock.
	Start float64
	// Occupied says that the graph has edges of its own. Every new edge then gets a
	// key, so that it cannot be mistaken for one of them.
	Occupied bool
}

// Sighting says that an edge, which has no key, was seen at a time.
type Sighting struct {
	model.Edge
	T float64
	// Line says where the sighting came from. No two sightings may have the same,
	// because a parallel edge is keyed by it: line7, for one.
	Line int
}

// Tracker follows the edges that are alive.
//
// The keys of live are exactly the edges that it has added and not deleted. If edges
// expire, byAge holds the same edges in order of their last sighting. unkeyed holds the
// pair of each such edge that has no key. now is the time that the graph's clock has
// after the operations so far.
type Tracker struct {
	opts Options
	emit func(op model.Op, line int)
	now  float64

	live    map[identity]*list.Element // the elements are nil if edges last for ever
	byAge   list.List                  // of *liveEdge
	unkeyed map[string]bool
	scratch []byte
}

// identity is what two sightings of one edge have in common.
type identity struct {
	pair   string // as model.Name.AppendPair writes it
	weight float64
}

// liveEdge is an edge with the time and the line of its last sighting.
type liveEdge struct {
	identity
	key  string
	seen float64
	line int
}

// NewTracker returns a tracker that passes each operation to emit, with the line of
// the sighting that caused it. For a deletion, that is the edge's last sighting.
func NewTracker(opts Options, emit func(op model.Op, line int)) *Tracker {
	return &Tracker{opts: opts, emit: emit, now: opts.Start, live: map[identity]*list.Element{}, unkeyed: map[string]bool{}}
}

// See takes in a sighting, which must be no earlier than the start or any sighting
// before it. It deletes the edges that expired before that time, each at its own time,
// advances the clock, and adds the edge unless it is alive. It reports whether it added it.
func (t *Tracker) See(s Sighting) (added bool) {
	t.expireBefore(s.T)
	t.advance(s.T, s.Line)
	t.scratch = s.AppendPair(t.scratch[:0])
	element, alive := t.live[identity{string(t.scratch), s.W}]
	if !alive {
		t.add(identity{string(t.scratch), s.W}, s)
		return true
	}
	if element != nil {
		e := element.Value.(*liveEdge)
		e.seen, e.line = s.T, s.Line
		t.byAge.MoveToBack(element)
	}
	return false
}

func (t *Tracker) add(id identity, s Sighting) {
	if t.opts.Occupied || t.unkeyed[id.pair] {
		s.Key = "line" + strconv.Itoa(s.Line)
	} else {
		t.unkeyed[id.pair] = true
	}
	var element *list.Element
	if t.opts.Lifetime > 0 {
		element = t.byAge.PushBack(&liveEdge{id, s.Key, s.T, s.Line})
	}
	t.live[id] = element
	t.emit(model.Op{Kind: model.OpAdd, Edge: s.Edge}, s.Line)
}

// expireBefore spares an edge whose lifetime ends exactly at limit, since a sighting
// at that time may yet renew it.
func (t *Tracker) expireBefore(limit float64) {
	for t.byAge.Len() > 0 {
		oldest := t.byAge.Front()
		e := oldest.Value.(*liveEdge)
		end := e.seen + t.opts.Lifetime
		if end >= limit {
			return
		}
		t.byAge.Remove(oldest)
		delete(t.live, e.identity)
		if e.key == "" {
			delete(t.unkeyed, e.pair)
		}
		u, v := model.SplitPair(e.pair)
		t.advance(end, e.line)
		t.emit(model.Op{Kind: model.OpDelete, Edge: model.Edge{Name: model.Name{U: u, V: v, Key: e.key}}}, e.line)
	}
}

func (t *Tracker) advance(to float64, line int) {
	if to > t.now {
		t.now = to
		t.emit(model.Op{Kind: model.OpAdvance, T: to}, line)
	}
}
