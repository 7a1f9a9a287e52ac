package job

import (
	"context"
	"math"
	"unsafe"

	"github.com/kinetic-mst/kmst/internal/engine/euclid"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// track is the method for moving objects. An edge is a [Pair] of their places.
type track struct{ solver euclid.Solver }

// Coordinates returns some points as the values of a [Frame], in the same memory.
func Coordinates(points []exact.Point) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(points))), 3*len(points))
}

// asPoints undoes [Coordinates].
func asPoints(values []float64) []exact.Point {
	if len(values) == 0 {
		return nil
	}
	return unsafe.Slice((*exact.Point)(values), len(values)/3)
}

func asPiece(m *motion) euclid.Piece {
	return euclid.Piece{T0: m.t0, T1: m.t1, From: asPoints(m.from), To: asPoints(m.to)}
}

func (t *track) forest(ctx context.Context, m *motion) ([]Edge, error) {
	tree, err := t.solver.Tree(ctx, asPoints(m.from), asPoints(m.to))
	return appendPairs(nil, tree), err
}

func (t *track) courses(ctx context.Context, pieces []*motion) ([]course, *messages.Stats, error) {
	courses := make([]course, len(pieces))
	for i, m := range pieces {
		solved, err := t.solver.Solve(ctx, asPiece(m))
		if err != nil {
			return nil, nil, err
		}
		c := course{
			first: appendPairs(nil, solved.First), last: appendPairs(nil, solved.Last),
			swaps: make([]Event, len(solved.Swaps)), edges: make([]Edge, 0, 2*len(solved.Swaps)),
		}
		for k, swap := range solved.Swaps {
			c.swaps[k] = Event{T: swap.T, Kind: Swap, Out: int32(len(swap.Out)), In: int32(len(swap.In))}
			c.edges = appendPairs(appendPairs(c.edges, swap.Out), swap.In)
		}
		courses[i] = c
	}
	return courses, nil, nil
}

func appendPairs(dst []Edge, pairs []euclid.Pair) []Edge {
	dst = flat.Roomy(dst, len(pairs))
	for _, p := range pairs {
		dst = append(dst, Pair(p.U, p.V))
	}
	return dst
}

func (*track) within(m *motion, limit float64) withinFunc {
	p := asPiece(m)
	return func(e Edge) (first bool, flips []float64) {
		u, v := e.Objects()
		// A distance is greatest at an end of the piece, so the bounds on those two settle most pairs.
		start, end := exact.NewLength(p.From[u], p.From[v], 0, 0), exact.NewLength(p.To[u], p.To[v], 0, 0)
		switch {
		case start.Most <= limit && end.Most <= limit:
			return true, nil
		case start.Least > limit && p.From[u] == p.To[u] && p.From[v] == p.To[v]:
			return false, nil
		}
		return p.Within(euclid.Pair{U: u, V: v}, limit)
	}
}

func (*track) inTable(m *motion, e Edge) Edge {
	u, v := e.Objects()
	return Pair(m.subjects[u], m.subjects[v])
}

func (*track) length(m *motion, e Edge) float64 { return offsetOf(m.from, e).norm() }

// arc counts a length beyond float64 as the greatest one.
func (*track) arc(m *motion, e Edge) Arc {
	first, last := offsetOf(m.from, e), offsetOf(m.to, e)
	travel := offset{last.x - first.x, last.y - first.y, last.z - first.z}
	return Arc{m.t0, m.t1, capped(first.norm()), capped(last.norm()), capped(travel.norm())}
}

func capped(length float64) float64 {
	if length < math.MaxFloat64 {
		return length
	}
	return math.MaxFloat64
}

// offset is the way from one object to another.
type offset struct{ x, y, z float64 }

func offsetOf(values []float64, e Edge) offset {
	u, v := e.Objects()
	a, b := values[3*int(u):][:3], values[3*int(v):][:3]
	return offset{b[0] - a[0], b[1] - a[1], b[2] - a[2]}
}

// Distance returns the distance between two points, rounded as the lengths of a track's edges are.
func Distance(a, b exact.Point) float64 { return offset{b[0] - a[0], b[1] - a[1], b[2] - a[2]}.norm() }

// norm is its length. It scales the offset if the squares would overflow or lose their digits.
func (o offset) norm() float64 {
	square := o.square(1)
	switch {
	case square > 0x1p1000:
		return math.Sqrt(o.square(0x1p-600)) * 0x1p600
	case square < 0x1p-900:
		return math.Sqrt(o.square(0x1p600)) * 0x1p-600
	}
	return math.Sqrt(square)
}

func (o offset) square(scale float64) float64 {
	x, y, z := o.x*scale, o.y*scale, o.z*scale
	return float64(x*x) + float64(y*y) + float64(z*z)
}
