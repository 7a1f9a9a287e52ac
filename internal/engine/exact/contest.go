package exact

import (
	"math"
	"math/big"
)

// contest is the squared length of one separation less that of another, as a quadratic over a span.
//
// With p = T1 − t and q = t − T0, it is a positive multiple of b₀p² + 2b₁pq + b₂q². A sign is
// first tried in wide arithmetic. That leaves only the ties of numbers with many digits, and the ends of the float64 range, to math/big.
type contest struct {
	span Span
	a, b Separation
	// rough and precise hold the Bernstein coefficients. The precise ones are nil until they are needed.
	rough   [3]wide
	precise [3]*big.Float
}

func (c *contest) begin(span Span, a, b Separation) {
	c.span, c.a, c.b = span, a, b
	var a0, a1, b0, b1 vector
	a0.between(&a.A.From, &a.B.From)
	a1.between(&a.A.To, &a.B.To)
	b0.between(&b.A.From, &b.B.From)
	b1.between(&b.A.To, &b.B.To)
	c.rough[0] = dotLessDot(&a0, &a0, &b0, &b0)
	if a0 == a1 && b0 == b1 {
		c.rough[1], c.rough[2] = c.rough[0], c.rough[0]
		return
	}
	c.rough[1] = dotLessDot(&a0, &a1, &b0, &b1)
	c.rough[2] = dotLessDot(&a1, &a1, &b1, &b1)
}

type vector [3]wide

func (v *vector) between(a, b *Point) {
	for k := range v {
		v[k] = difference(a[k], b[k])
	}
}

// dotLessDot is p·q − r·s. Terms that are exact and equal cancel before anything
// is added, so the congruent edges of a lattice tie with no error, whatever its spacing.
func dotLessDot(p, q, r, s *vector) wide {
	var added, taken vector
	for k := range added {
		added[k], taken[k] = p[k].times(q[k]), r[k].times(s[k])
	}
	var sum wide
	for _, term := range added {
		for k := range taken {
			if term == taken[k] && term.err == 0 {
				term, taken[k] = wide{}, wide{}
			}
		}
		if term != (wide{}) {
			sum = sum.plus(term)
		}
	}
	for _, term := range taken {
		if term != (wide{}) {
			sum = sum.minus(term)
		}
	}
	return sum
}

// A trait is the value, the slope or the curvature of a contest at some time.
type trait int

const (
	traitValue trait = iota
	traitSlope
	traitCurvature
)

// estimate is a positive multiple of a trait. With w = T1 − T0, the multiples are w², w²/2 and w²/2.
func (c *contest) estimate(of trait, t float64) wide {
	b := &c.rough
	if of == traitCurvature {
		return b[0].minus(b[1]).plus(b[2].minus(b[1]))
	}
	p, q := difference(c.span.T1, t), difference(t, c.span.T0)
	left, right := b[0].times(p).plus(b[1].times(q)), b[1].times(p).plus(b[2].times(q))
	if of == traitSlope {
		return right.minus(left)
	}
	return left.times(p).plus(right.times(q))
}

// sign is the exact sign of a trait.
func (c *contest) sign(of trait, t float64) int {
	if s, ok := c.estimate(of, t).sign(); ok {
		return s
	}
	b := c.coefficients()
	if of == traitCurvature {
		return bigSum(b[0], b[2]).Cmp(bigSum(b[1], b[1]))
	}
	p, q := bigDifference(c.span.T1, t), bigDifference(t, c.span.T0)
	left, right := bigSum(bigProduct(b[0], p), bigProduct(b[1], q)), bigSum(bigProduct(b[1], p), bigProduct(b[2], q))
	if of == traitSlope {
		return right.Cmp(left)
	}
	return bigSum(bigProduct(left, p), bigProduct(right, q)).Sign()
}

// coefficients returns the precise ones.
func (c *contest) coefficients() [3]*big.Float {
	if c.precise[0] != nil {
		return c.precise
	}
	sums := [3]*big.Float{new(big.Float), new(big.Float), new(big.Float)}
	for i, s := range [2]Separation{c.a, c.b} {
		for k := range s.A.From {
			first, last := bigDifference(s.A.From[k], s.B.From[k]), bigDifference(s.A.To[k], s.B.To[k])
			for j, term := range [3]*big.Float{bigProduct(first, first), bigProduct(first, last), bigProduct(last, last)} {
				if i == 1 {
					term.Neg(term)
				}
				sums[j] = bigSum(sums[j], term)
			}
		}
	}
	c.precise = sums
	return sums
}

// These three never round, since no term has more than four differences of floats for its factors.

func bigDifference(a, b float64) *big.Float {
	return new(big.Float).SetPrec(lengthBits).Sub(big.NewFloat(a), big.NewFloat(b))
}

func bigSum(a, b *big.Float) *big.Float     { return new(big.Float).SetPrec(lengthBits).Add(a, b) }
func bigProduct(a, b *big.Float) *big.Float { return new(big.Float).SetPrec(lengthBits).Mul(a, b) }

// level reports whether the two separations are plainly equal throughout.
func (c *contest) level() bool { return c.rough == [3]wide{} }

// ahead reports whether the first separation comes before the second at the instant t.
func (c *contest) ahead(t float64) bool {
	if c.level() {
		return c.a.ID < c.b.ID
	}
	if s := c.sign(traitValue, t); s != 0 {
		return s < 0
	}
	if s := c.sign(traitSlope, t); s != 0 {
		return (s < 0) == (t < c.span.T1)
	}
	if s := c.sign(traitCurvature, t); s != 0 {
		return s < 0
	}
	return c.a.ID < c.b.ID
}

// Overtaking returns the first float64 in (now, until] at whose instant a comes before b, or +Inf if there is
// none. At the instant now, b must come first. Both times lie within the span.
func (s Span) Overtaking(a, b Separation, now, until float64) float64 {
	var c contest
	c.begin(s, a, b)
	switch {
	case c.level() || now >= until:
		return math.Inf(1)
	case c.ahead(until):
		return firstTrue(now, until, c.guess(now), c.ahead)
	case !c.dips(now, until):
		return math.Inf(1)
	}
	// The lead of a lies round the lowest point, and may be too brief to hold a float64.
	t := firstTrue(now, until, c.guess(now), func(t float64) bool { return c.ahead(t) || c.sign(traitSlope, t) >= 0 })
	if c.ahead(t) {
		return t
	}
	return math.Inf(1)
}

// dips reports whether the contest has its lowest point between two times, and is negative there.
func (c *contest) dips(now, until float64) bool {
	if c.sign(traitSlope, now) >= 0 || c.sign(traitSlope, until) <= 0 {
		return false
	}
	b := &c.rough
	if discriminant, ok := b[1].times(b[1]).minus(b[0].times(b[2])).sign(); ok {
		return discriminant > 0
	}
	precise := c.coefficients()
	return bigProduct(precise[1], precise[1]).Cmp(bigProduct(precise[0], precise[2])) > 0
}

// guess is about the time at which the contest falls through zero. It may be anything, NaN included.
func (c *contest) guess(now float64) float64 {
	curvature, t := c.estimate(traitCurvature, now).hi, now
	for range 2 { // The second pass starts so near the root that it rounds only in its last sum.
		value, slope := c.estimate(traitValue, t).hi, c.estimate(traitSlope, t).hi
		root := math.Sqrt(max(slope*slope-curvature*value, 0))
		if slope < 0 {
			t += value / (root - slope)
		} else {
			t -= (root + slope) / curvature
		}
	}
	return t
}

// firstTrue returns the first float64 in (after, until] that passes a test. The test must fail
// at after and pass at until, and never fail again once it has passed. A good guess saves time.
func firstTrue(after, until, guess float64, passes func(float64) bool) float64 {
	lo, hi := ordinal(after), ordinal(until)
	probe := min(max(ordinal(guess), lo+1), hi-1)
	// The steps away from the guess double until one crosses the answer. From then on they leave the range, so it is halved.
	for step := uint64(1); hi-lo > 1; step = min(2*step, 1<<62) {
		if probe <= lo || probe >= hi {
			probe = lo + (hi-lo)/2
		}
		if passes(fromOrdinal(probe)) {
			hi = probe
			probe -= step
		} else {
			lo = probe
			probe += step
		}
	}
	return fromOrdinal(hi)
}
