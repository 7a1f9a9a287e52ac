package spill

import (
	"context"
	"hash/maphash"

	"github.com/kinetic-mst/kmst/internal/graph"
)

// screen judges edges as they come, for as long as few of them repeat a pair. It is a Bloom
// filter that holds the pair of every edge so far, so an edge whose pair it lacks is fresh.
type screen struct {
	lines  []line
	seed   maphash.Seed
	reread int64 // counts the records that were read again to settle doubts
}

// line holds all the bits of a pair, so that a look-up misses the cache only once.
type line [8]uint64

// rereadsPerEdge bounds the work of settling doubts, at about that of deferring every edge.
const rereadsPerEdge = 2

func newScreen(lines int) *screen {
	return &screen{lines: make([]line, lines), seed: maphash.MakeSeed()}
}

// add enters a pair, and reports whether it may have been there already.
func (s *screen) add(p pair) (doubtful bool) {
	h := maphash.Comparable(s.seed, p)
	l := &s.lines[h%uint64(len(s.lines))]
	var missing uint64
	for i := range l {
		h *= 0x9e3779b97f4a7c15
		bits := uint64(1)<<(h>>58) | uint64(1)<<(h>>52&63)
		missing |= bits &^ l[i]
		l[i] |= bits
	}
	return missing == 0
}

// judge resolves a record, given the tape that has the earlier ones of its pair. If that would
// cost too much, it reports that the record is not settled, and the screen must not be used again.
func (s *screen) judge(ctx context.Context, r *record, earlier *tape) (verdict graph.Verdict, settled bool, err error) {
	p := r.pair()
	if !s.add(p) {
		return graph.Fresh, true, nil
	}
	s.reread += earlier.count
	if s.reread > rereadsPerEdge*r.index {
		return verdict, false, nil
	}
	resolver := graph.NewResolver()
	err = earlier.each(ctx, func(old *record) error {
		if old.pair() == p {
			old.resolve(resolver)
		}
		return nil
	})
	return r.resolve(resolver), true, err
}
