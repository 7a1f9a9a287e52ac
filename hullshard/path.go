// Package hullshard keeps envelopes of lines over a stretch of time: the upper
// hull of a tree path, with undo, and the lower hull of the edges between two
// clusters.
//
// The clock is a float64, so a hull holds just the lines that are extreme at
// some float64 time, and its corners are the first floats after the crossings.
// That takes no predicate beyond the order of two lines. The package is part of
// kmst's engine; programs use package kmst.
package hullshard

import (
	"math"
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// piece is a line with the first time at which it is the heaviest.
type piece struct {
	exact.Line
	from float64
}

// push records what one Push did, so that Pop can undo it.
type push struct {
	at       int32   // where the line went, or −1 if it was under the hull
	buried   int32   // how many pieces it displaced
	nextFrom float64 // the time at which the piece after it began before
}

// Path is the upper hull of a stack of lines. The zero value is ready for Reset.
//
// Each piece is the heaviest line from its own time until just before that of the next,
// and the pieces cover the stretch. There is one push for each line on the stack. buried
// holds the pieces that those lines displaced, the latest last.
type Path struct {
	t0, t1 float64
	pieces []piece // by rising slope and time
	pushes []push
	buried []piece
}

// Reset empties the path and sets its stretch of time, ends included.
func (p *Path) Reset(t0, t1 float64) {
	*p = Path{t0: t0, t1: t1, pieces: p.pieces[:0], pushes: p.pushes[:0], buried: p.buried[:0]}
}

// until is the last time at which piece i is the heaviest.
func (p *Path) until(i int) float64 {
	if i+1 < len(p.pieces) {
		return exact.Before(p.pieces[i+1].from)
	}
	return p.t1
}

// steeper is the first piece that rises faster than l.
func (p *Path) steeper(l exact.Line) int {
	return sort.Search(len(p.pieces), func(i int) bool { return p.pieces[i].Slope > l.Slope })
}

// Push adds a line.
func (p *Path) Push(l exact.Line) {
	// l gains on the pieces before lo and loses to the rest, so if it tops the
	// hull anywhere, it does so at the corner between them.
	lo, n := p.steeper(l), len(p.pieces)
	hi := lo
	shows := n == 0 ||
		lo > 0 && exact.Less(p.pieces[lo-1].Line, l, p.until(lo-1)) ||
		hi < n && exact.Less(p.pieces[hi].Line, l, p.pieces[hi].from)
	if !shows {
		p.pushes = append(p.pushes, push{at: -1})
		return
	}
	for lo > 0 && exact.Less(p.pieces[lo-1].Line, l, p.pieces[lo-1].from) {
		lo--
	}
	for hi < n && exact.Less(p.pieces[hi].Line, l, p.until(hi)) {
		hi++
	}
	done, added := push{at: int32(lo), buried: int32(hi - lo)}, piece{l, p.t0}
	if lo > 0 {
		added.from = exact.Crossing(l, p.pieces[lo-1].Line)
	}
	if hi < n {
		done.nextFrom = p.pieces[hi].from
		p.pieces[hi].from = exact.Crossing(p.pieces[hi].Line, l)
	}
	p.pushes = append(p.pushes, done)
	p.buried = append(p.buried, p.pieces[lo:hi]...)
	p.pieces = slices.Replace(p.pieces, lo, hi, added)
}

// Pop undoes the last Push that has not been undone.
func (p *Path) Pop() {
	done := p.pushes[len(p.pushes)-1]
	p.pushes = p.pushes[:len(p.pushes)-1]
	if done.at < 0 {
		return
	}
	at, kept := int(done.at), len(p.buried)-int(done.buried)
	if at+1 < len(p.pieces) {
		p.pieces[at+1].from = done.nextFrom
	}
	p.pieces = slices.Replace(p.pieces, at, at+1, p.buried[kept:]...)
	p.buried = p.buried[:kept]
}

// Overtakes returns the time at which a faster-rising line of the hull passes
// l, or +Inf if none has by the end of the stretch. If l is heavier than the
// whole path at some time, that is the first later time at which it is not.
func (p *Path) Overtakes(l exact.Line) float64 {
	first := p.steeper(l)
	i := first + sort.Search(len(p.pieces)-first, func(i int) bool {
		return exact.Less(l, p.pieces[first+i].Line, p.until(first+i))
	})
	if i == len(p.pieces) {
		return math.Inf(1)
	}
	return exact.Crossing(p.pieces[i].Line, l)
}

// AppendHull appends the lines of the hull to dst, in order of time.
func (p *Path) AppendHull(dst []exact.Line) []exact.Line {
	for i := range p.pieces {
		dst = append(dst, p.pieces[i].Line)
	}
	return dst
}
