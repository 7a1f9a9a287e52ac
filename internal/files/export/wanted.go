package export

import (
	"hash/maphash"
	"math"
	"math/bits"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Wanted is the set of a forest's edges whose rows are yet to be found in their source.
// Keys are not compared, because the graph gives them and a file has none.
//
// Every row of the source is looked up, and most are not wanted. So this is a compact hash
// table of indices, which turns nearly all of those away without looking at an edge.
type Wanted struct {
	edges []model.Edge
	found []bool // by the index of the edge
	left  int
	seed  maphash.Seed
	slots []slot // their number is a power of two, and at least half are free
}

// slot holds the top half of an edge's hash, and its index plus one. It is free if that is 0.
type slot struct{ check, number uint32 }

// NewWanted returns the set of the edges, which it keeps and does not change.
func NewWanted(edges []model.Edge) *Wanted {
	w := &Wanted{edges: edges, found: make([]bool, len(edges)), seed: maphash.MakeSeed(), slots: make([]slot, 2<<bits.Len(uint(len(edges))))}
	for i := range edges {
		s, check := w.slotOf(&edges[i])
		if s.number == 0 {
			*s = slot{check: check, number: uint32(i + 1)}
			w.left++
		}
	}
	return w
}

// Take removes the edge with the ends and numbers of e, and reports whether there was one.
func (w *Wanted) Take(e model.Edge) bool {
	s, _ := w.slotOf(&e)
	if s.number == 0 || w.found[s.number-1] {
		return false
	}
	w.found[s.number-1] = true
	w.left--
	return true
}

// Left counts the edges that have not been taken.
func (w *Wanted) Left() int { return w.left }

// slotOf returns the slot that holds e, or else the free one where it belongs, and the check of e.
func (w *Wanted) slotOf(e *model.Edge) (*slot, uint32) {
	hash := maphash.Comparable(w.seed, [4]uint64{
		maphash.String(w.seed, e.U), maphash.String(w.seed, e.V),
		math.Float64bits(model.Unsigned(e.W)), math.Float64bits(model.Unsigned(e.Slope)),
	})
	check := uint32(hash >> 32)
	for ; ; hash++ {
		s := &w.slots[hash&uint64(len(w.slots)-1)]
		if s.number == 0 || s.check == check && sameRow(e, &w.edges[s.number-1]) {
			return s, check
		}
	}
}

func sameRow(a, b *model.Edge) bool {
	return a.W == b.W && a.Slope == b.Slope && a.U == b.U && a.V == b.V
}
