package job

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// ratioClock turns the clock of a series' sweep into time. That clock is the ratio s = (t − t0) / (t1 − t),
// at which costs that move from a to b are in the order of the lines a + b·s.
type ratioClock struct {
	t0, t1 float64
	// grain is 0 unless the costs are small whole numbers. Then t0 and t1 are multiples
	// of it, at most mostGrains apart, and each multiple between them is a float64.
	grain float64
}

// Two different ratios of whole numbers up to this are more than a float64 step apart.
const mostGrains = 1 << 25

func newRatioClock(m *motion) ratioClock {
	c := ratioClock{t0: m.t0, t1: m.t1}
	isFine := func(cost float64) bool { return cost != math.Trunc(cost) || math.Abs(cost) > mostGrains/2 }
	if math.IsInf(m.t1-m.t0, 1) || slices.ContainsFunc(m.from, isFine) || slices.ContainsFunc(m.to, isFine) {
		return c
	}
	_, exponent := math.Frexp(m.t1 - m.t0)
	far := max(math.Abs(m.t0), math.Abs(m.t1))
	grain := max(math.Ldexp(1.0/mostGrains, exponent), far-exact.Before(far))
	if math.Trunc(m.t0/grain)*grain == m.t0 && math.Trunc(m.t1/grain)*grain == m.t1 {
		c.grain = grain
	}
	return c
}

// time is that of the crossings which the sweep reports at s, because they lie after the float before s, and by s.
// It is after t0, never before any of them, and never falls as s rises. An infinite s gives t1.
func (c ratioClock) time(s float64) float64 {
	if math.IsInf(s, 1) {
		return c.t1
	}
	fraction := s / (1 + s)
	if t, found := c.roundTime(s, fraction); found {
		return t
	}

	// Bisect between a time that is too early and one that is not. Those around the estimate nearly always are such.
	early, late := c.t0, c.t1
	try := func(t float64) (between bool) {
		between = early < t && t < late
		if between && c.reaches(t, s) {
			late = t
		} else if between {
			early = t
		}
		return between
	}
	estimate := mix(c.t0, c.t1, fraction)
	doubt := mix(math.Abs(c.t0), math.Abs(c.t1), fraction) * 0x1p-51
	try(estimate)
	try(estimate - doubt)
	try(estimate + doubt)
	for exact.After(early) < late {
		if !try(early + HalfSpan(early, late)) {
			try(exact.After(early))
		}
	}
	return late
}

// reaches reports whether the ratio at t, which is before t1, is at least s. That is so
// if t0 + t1·s ≤ t + t·s. With the slopes and the time negated, a tie counts as less.
func (c ratioClock) reaches(t, s float64) bool {
	return exact.Less(exact.Line{W: c.t0, Slope: -c.t1}, exact.Line{W: t, Slope: -t}, -s)
}

// roundTime spares a crossing at a round time, such as 3, from being reported a step later because its ratio is no float64.
// Whole costs cross at ratios of whole numbers. If the ratio of a whole number of grains rounds up to s, then it is that of every crossing at s.
func (c ratioClock) roundTime(s, fraction float64) (t float64, found bool) {
	if c.grain == 0 {
		return 0, false
	}
	all := (c.t1 - c.t0) / c.grain
	past := math.Round(fraction * all)
	found = math.FMA(s, all-past, -past) >= 0 && math.FMA(exact.Before(s), all-past, -past) < 0
	return math.FMA(past, c.grain, c.t0), found
}
