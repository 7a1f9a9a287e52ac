package exact

import (
	"math"
	"math/big"
)

// Motion is a point that moves in a straight line over a Span. Its coordinates are finite.
type Motion struct{ From, To Point }

// Span is the time from one frame to the next. Both ends are finite, and T0 < T1.
type Span struct{ T0, T1 float64 }

// Separation is the distance between two moving points. Its square is a quadratic in time, so two
// separations change places at most twice. ID is its age.
type Separation struct {
	A, B *Motion
	ID   uint64
}

// Instant is a time within a Span. Separations are ordered there by exact length, then by their order just
// after it, and then by age. The end of the span is the exception: it has the order just before it.
type Instant struct {
	Span
	T float64
	// A point is at early·From + late·To.
	early, late share
}

// share is a rounded weight. Its slack bounds the error that it brings to a position, as a multiple of the coordinate.
//
// With u = 2⁻⁵³, the weight itself errs by 3u. A difference of coordinates, its product with the weight and the sum of
// two such add 3u, and a dot product 3u more. So 16u covers those and the rounding of the bound. The constant covers underflow.
type share struct{ weight, slack float64 }

func newShare(part, whole float64) share {
	weight := part / whole
	if part == 0 {
		return share{}
	}
	return share{weight, float64(0x1p-49*weight) + 0x1p-1000}
}

// At returns the instant t, which lies within the span.
func (s Span) At(t float64) Instant {
	t0, now, t1 := s.T0, t, s.T1
	if math.IsInf(t1-t0, 0) {
		t0, now, t1 = t0/2, now/2, t1/2
	}
	return Instant{Span: s, T: t, early: newShare(t1-now, t1-t0), late: newShare(now-t0, t1-t0)}
}

// Locate returns about where a point is. It is truly within slack of there, and at either end of the span slack is zero.
func (i *Instant) Locate(m *Motion) (at Point, slack float64) {
	switch i.T {
	case i.T0:
		return m.From, 0
	case i.T1:
		return m.To, 0
	}
	at[0], at[1], at[2], slack = i.blend(m.From[0], m.From[1], m.From[2], m.To[0], m.To[1], m.To[2])
	for k, x := range at {
		at[k] = lesser(greater(x, -math.MaxFloat64), math.MaxFloat64) // Rounding may have carried it out of range.
	}
	return at, slack
}

// Place is a key that two points share just when they are in exactly the same place. It is slow.
func (i *Instant) Place(m *Motion) string {
	var key []byte
	early, late := bigDifference(i.T1, i.T), bigDifference(i.T, i.T0)
	for k := range m.From {
		scaled := bigSum(bigProduct(early, big.NewFloat(m.From[k])), bigProduct(late, big.NewFloat(m.To[k])))
		if scaled.Sign() != 0 {
			key = scaled.Append(key, 'p', 0)
		}
		key = append(key, ',')
	}
	return string(key)
}

// Any length below this is taken for an error, so that no product of two lengths underflows unnoticed.
const leastSlack = 0x1p-500

// blend returns the vector that lies between two others at this instant, and a bound on the sum of its coordinates' errors.
func (i *Instant) blend(x0, y0, z0, x1, y1, z1 float64) (x, y, z, slack float64) {
	early, late := i.early.weight, i.late.weight
	x = float64(early*x0) + float64(late*x1)
	y = float64(early*y0) + float64(late*y1)
	z = float64(early*z0) + float64(late*z1)
	return x, y, z, float64(i.early.slack*blocks(x0, y0, z0)) + float64(i.late.slack*blocks(x1, y1, z1)) + leastSlack
}

// blocks is the length of a vector as walked along the axes, which is never less than its true length.
func blocks(x, y, z float64) float64 { return math.Abs(x) + math.Abs(y) + math.Abs(z) }

// offset is the vector from one end of a separation to the other, with a bound on its error.
type offset struct{ x, y, z, slack float64 }

func (i *Instant) offset(s Separation) offset {
	a, b := s.A, s.B
	x, y, z, slack := i.blend(a.From[0]-b.From[0], a.From[1]-b.From[1], a.From[2]-b.From[2], a.To[0]-b.To[0], a.To[1]-b.To[1], a.To[2]-b.To[2])
	return offset{x, y, z, slack}
}

// Range holds a number: Least ≤ it ≤ Most. Both are finite, but the largest float stands for no bound at all.
type Range struct{ Least, Most float64 }

// dot bounds the true dot product of two offsets.
func (p offset) dot(q offset) Range {
	value := float64(p.x*q.x) + float64(p.y*q.y) + float64(p.z*q.z)
	slack := float64(p.slack*blocks(q.x, q.y, q.z)) + float64(q.slack*(blocks(p.x, p.y, p.z)+p.slack))
	if math.Abs(value)+slack < math.MaxFloat64 {
		return Range{value - slack, value + slack}
	}
	return Range{-math.MaxFloat64, math.MaxFloat64}
}

// Square bounds the square of a separation.
func (i *Instant) Square(s Separation) Range {
	p := i.offset(s)
	return p.dot(p)
}

// Less reports whether a comes before b.
func (i *Instant) Less(a, b Separation) bool {
	switch x, y := i.Square(a), i.Square(b); {
	case x.Most < y.Least:
		return true
	case y.Most < x.Least:
		return false
	}
	var c contest
	c.begin(i.Span, a, b)
	return c.ahead(i.T)
}

// Curve bounds the three Bernstein coefficients of a squared separation over a window of time. The first and the last are
// its values at the window's ends, and at any time between, it is a mean of the three with weights that depend only on the time.
type Curve [3]Range

// Curve returns that of a separation over the window from i to end.
func (i *Instant) Curve(end *Instant, s Separation) Curve {
	p, q := i.offset(s), end.offset(s)
	return Curve{p.dot(p), p.dot(q), q.dot(q)}
}

// Ceiling is an upper bound on each coefficient of some curves.
type Ceiling [3]float64

// Ceiling is the least one that is sure to hold for the curve.
func (c *Curve) Ceiling() Ceiling { return Ceiling{c[0].Most, c[1].Most, c[2].Most} }

// Above proves that the separation is longer, throughout the window, than all those under the ceiling.
func (c *Curve) Above(top *Ceiling) bool {
	return c[0].Least > top[0] && c[1].Least > top[1] && c[2].Least > top[2]
}

// Grazes reports whether the curve might be above the ceiling, but for the rounding of the two. It proves nothing:
// it tells a tie, which a shorter window would not settle, from a crossing.
func (c *Curve) Grazes(top *Ceiling) bool {
	for k, r := range c {
		if r.Most+float64(8*(r.Most-r.Least)) < top[k] {
			return false
		}
	}
	return true
}
