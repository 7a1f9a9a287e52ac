package exact

import (
	"math"
	"math/big"
)

// Point is a position in space. In the plane, its third coordinate is zero.
type Point [3]float64

// Length is the distance between two points, plus two offsets. All its numbers are finite.
type Length struct {
	a, b    Point
	offsets [2]float64
	// The length lies within these, which settle nearly all comparisons.
	Least, Most float64
}

// NewLength returns |a − b| + first + second.
//
// A difference, its square, two sums and the root err by under 4u of the
// distance, with u = 2⁻⁵³, and each offset adds u of the magnitudes so far. So 16u of
// those covers it, with the rounding of the bounds themselves. Squares that underflow
// lose under 2⁻¹⁰⁷² in all, and so under 2⁻⁵³⁶ of the root.
func NewLength(a, b Point, first, second float64) Length {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	distance := math.Sqrt(x*x + y*y + z*z)
	value, slack := distance+first+second, (distance+math.Abs(first)+math.Abs(second))*0x1p-49+0x1p-530
	if math.IsInf(slack, 0) {
		value = 0
	}
	return Length{a, b, [2]float64{first, second}, value - slack, value + slack}
}

// Compare orders two lengths exactly.
func (l *Length) Compare(o *Length) int {
	switch {
	case l.Most < o.Least:
		return -1
	case l.Least > o.Most:
		return 1
	case l.congruent(o):
		return 0
	}
	// The sign of √p − √q − r, where by symmetry r ≥ 0, is that of (p − q − r²) − 2r√q.
	p, q, r, sign := l.squared(), o.squared(), new(big.Float).SetPrec(lengthBits), 1
	for i := range l.offsets {
		r.Sub(r.Add(r, big.NewFloat(o.offsets[i])), big.NewFloat(l.offsets[i]))
	}
	if r.Sign() < 0 {
		p, q = q, p
		sign = -1
	}
	r.Mul(r, r)
	p.Sub(p.Sub(p, q), r)
	if p.Sign() < 0 {
		return -sign
	}
	return sign * p.Mul(p, p).Cmp(q.Mul(q.Mul(q, r), big.NewFloat(4)))
}

// Products of four differences of floats are multiples of 2⁻⁴²⁹⁶ below 2⁴¹¹⁰, so at this precision nothing rounds.
const lengthBits = 8448

func (l *Length) squared() *big.Float {
	sum, d := new(big.Float).SetPrec(lengthBits), new(big.Float).SetPrec(lengthBits)
	for i := range l.a {
		d.Sub(big.NewFloat(l.a[i]), big.NewFloat(l.b[i]))
		sum.Add(sum, d.Mul(d, d))
	}
	return sum
}

// congruent is a quick proof of equality, for the many ties of points on a grid:
// the same offsets, and differences that are exact and the same but for sign and order.
func (l *Length) congruent(o *Length) bool {
	if l.offsets != o.offsets && l.offsets != [2]float64{o.offsets[1], o.offsets[0]} {
		return false
	}
	mine, exact := l.sides()
	theirs, alsoExact := o.sides()
	return exact && alsoExact && mine == theirs
}

// sides lists the sizes of the differences, from the least.
func (l *Length) sides() (s Point, exact bool) {
	exact = true
	for i, a := range l.a {
		// The subtraction from the larger of the two is exact, and so shows any error.
		d := a - l.b[i]
		s[i] = math.Abs(d)
		exact = exact && a-d == l.b[i] && l.b[i]+d == a
	}
	return Point{min(s[0], s[1], s[2]), max(min(s[0], s[1]), min(max(s[0], s[1]), s[2])), max(s[0], s[1], s[2])}, exact
}
