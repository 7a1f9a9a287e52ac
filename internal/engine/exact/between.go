package exact

import (
	"math"
	"math/big"
)

// Interpolation is a time between two others, at which values are interpolated.
type Interpolation struct {
	t0, t, t1 float64
	// high + low is (t − t0)/(t1 − t0) to within 2⁻¹⁰⁰ of itself, if the times are moderate.
	high, low float64
	moderate  bool
}

// NewInterpolation returns the instant t of the interval from t0 to t1. All are finite, and t0 < t < t1.
func NewInterpolation(t0, t, t1 float64) Interpolation {
	past, pastErr := twoSum(t, -t0)
	span, spanErr := twoSum(t1, -t0)
	high := past / span
	low := (math.FMA(-high, span, past) + math.FMA(-high, spanErr, pastErr)) / span
	return Interpolation{t0, t, t1, high, low, isModerate(t0) && isModerate(t) && isModerate(t1)}
}

// isModerate reports whether x is far enough from the ends of the float64 range
// that no product or quotient in this file overflows, or loses bits that matter.
func isModerate(x float64) bool {
	size := math.Abs(x)
	return size < 0x1p150 && (size > 0x1p-150 || size == 0)
}

// Between returns the value at the instant of what moves in a straight line from a to b.
// It is the exact value rounded once, to nearest even, and so the same on every processor.
func (i *Interpolation) Between(a, b float64) float64 {
	if a == b {
		return a
	}
	if !i.moderate || !isModerate(a) || !isModerate(b) {
		return i.bigBetween(a, b)
	}
	// The value is sum + rest in twice the precision. The fraction, the term left out and
	// the roundings of the small terms err by under 2⁻⁹⁹ of |a| + |moved| in all.
	change, changeErr := twoSum(b, -a)
	moved := float64(change * i.high)
	sum, sumErr := twoSum(a, moved)
	rest := sumErr + math.FMA(change, i.low, math.FMA(changeErr, i.high, math.FMA(change, i.high, -moved)))
	slack := float64((math.Abs(a) + math.Abs(moved)) * 0x1p-96)
	below, above := sum+(rest-slack), sum+(rest+slack)
	switch {
	case below == above:
		return below
	case math.Nextafter(below, above) == above:
		return i.nearer(a, b, below, above)
	}
	return i.bigBetween(a, b)
}

// nearer chooses between two neighbouring floats. Halfway between two samples, every other value needs this.
// The value less their midpoint m has the sign of a(t1 − t) + b(t − t0) − m(t1 − t0).
func (i *Interpolation) nearer(a, b, below, above float64) float64 {
	half := (above - below) / 2
	var excess Sum
	for _, factors := range [...][2]float64{
		{a, i.t1}, {-a, i.t}, {b, i.t}, {-b, i.t0},
		{-below, i.t1}, {below, i.t0}, {-half, i.t1}, {half, i.t0},
	} {
		product := float64(factors[0] * factors[1])
		excess.Add(product)
		excess.Add(math.FMA(factors[0], factors[1], -product))
	}
	side := excess.Float()
	if side < 0 || side == 0 && math.Float64bits(below)%2 == 0 {
		return below
	}
	return above
}

// bigBetween serves the ends of the float64 range, and values that cancel to nearly nothing.
func (i *Interpolation) bigBetween(a, b float64) float64 {
	difference := func(x, y float64) *big.Rat {
		d := new(big.Rat).SetFloat64(x)
		return d.Sub(d, new(big.Rat).SetFloat64(y))
	}
	value := difference(b, a)
	value.Mul(value, difference(i.t, i.t0))
	value.Quo(value, difference(i.t1, i.t0))
	value.Add(value, new(big.Rat).SetFloat64(a))
	rounded, _ := value.Float64()
	return rounded
}
