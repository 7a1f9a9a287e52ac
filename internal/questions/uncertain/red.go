// Package uncertain finds a forest that is provably minimum when weights are known
// only to lie in intervals, and each can be measured at a price. It is U-RED, of
// Erlebach, Hoffmann, Krizanc, Mihaľák and Raman (2008), but that it goes on after
// a probe where the paper starts again.
package uncertain

import (
	"cmp"
	"container/heap"
	"context"
)

// areas is the edges of a problem, by their indexes. Each has an open interval or a single value.
type areas interface {
	ends(e int32) (u, v int32)
	trivial(e int32) bool
	// compare orders two limits exactly.
	compare(a, b limit) int
	// probe makes an edge trivial. It may narrow others too, and narrows each only through narrow.
	probe(e int32, narrow func(e int32, change func())) error
}

// limit is the lower or upper end of an edge's interval.
type limit struct {
	edge  int32
	upper bool
}

func low(e int32) limit  { return limit{e, false} }
func high(e int32) limit { return limit{e, true} }

// Where an edge is, unless it is waiting: then it has its index in the heap.
const (
	linked  = -1
	dropped = -2
)

// red keeps the paper's forest Γ, and the edges that have yet to be considered.
//
// An edge that is dropped is the heaviest on a cycle whatever the weights, and
// that stays true as intervals narrow. So a probe only sends the edges that it
// narrows back to wait. The proof that f and g are a witness set needs no more
// than that every edge before f has been considered.
type red struct {
	areas
	forest  *linkCut
	waiting []int32 // a heap
	place   []int32 // by edge
}

// solve returns the forest, in order of age.
func solve(ctx context.Context, a areas, vertices, edges int) (forest []int32, err error) {
	r := &red{areas: a, place: make([]int32, edges)}
	r.forest = newLinkCut(vertices, edges, r.above)
	for e := range int32(edges) {
		if u, v := a.ends(e); u == v {
			r.place[e] = dropped
		} else {
			r.Push(e)
		}
	}
	heap.Init(r)
	for len(r.waiting) > 0 {
		next := heap.Pop(r).(int32)
		if err := cmp.Or(ctx.Err(), r.consider(next)); err != nil {
			return nil, err
		}
	}
	for e, place := range r.place {
		if place == linked {
			forest = append(forest, int32(e))
		}
	}
	return forest, nil
}

func (r *red) consider(e int32) error {
	u, v := r.ends(e)
	f, g := r.forest.highest(u, v)
	if f == none {
		r.link(e)
		return nil
	}
	// f and g become the two highest of the cycle that e closes.
	if r.above(e, f) {
		f, g = e, f
	} else if g == none || r.above(e, g) {
		g = e
	}
	if f != e {
		r.cut(f)
		r.link(e)
	}
	if r.compare(low(f), high(g)) >= 0 {
		r.place[f] = dropped
		return nil
	}
	heap.Push(r, f)
	if r.waiting[0] != f {
		return nil
	}
	for _, witness := range [2]int32{f, g} {
		if !r.trivial(witness) {
			if err := r.probe(witness, r.narrow); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *red) narrow(e int32, change func()) {
	switch r.place[e] {
	case dropped:
		change()
	case linked:
		r.cut(e)
		change()
		heap.Push(r, e)
	default:
		change()
		heap.Fix(r, int(r.place[e]))
	}
}

func (r *red) link(e int32) {
	u, v := r.ends(e)
	r.forest.link(u, v, e)
	r.place[e] = linked
}

func (r *red) cut(e int32) {
	u, v := r.ends(e)
	r.forest.cut(u, v, e)
}

// above orders edges by their upper limits. A value is above an open interval that
// ends at it, and among equal values the younger is above, as everywhere in kmst.
func (r *red) above(a, b int32) bool {
	if order := r.compare(high(a), high(b)); order != 0 {
		return order > 0
	}
	if r.trivial(a) != r.trivial(b) {
		return r.trivial(a)
	}
	return a > b
}

func (r *red) Len() int { return len(r.waiting) }

func (r *red) Less(i, j int) bool {
	a, b := r.waiting[i], r.waiting[j]
	if order := r.compare(low(a), low(b)); order != 0 {
		return order < 0
	}
	return r.above(b, a)
}

func (r *red) Swap(i, j int) {
	a, b := r.waiting[i], r.waiting[j]
	r.waiting[i], r.waiting[j] = b, a
	r.place[a], r.place[b] = int32(j), int32(i)
}

func (r *red) Push(e any) {
	r.place[e.(int32)] = int32(len(r.waiting))
	r.waiting = append(r.waiting, e.(int32))
}

func (r *red) Pop() any {
	last := r.waiting[len(r.waiting)-1]
	r.waiting = r.waiting[:len(r.waiting)-1]
	return last
}
