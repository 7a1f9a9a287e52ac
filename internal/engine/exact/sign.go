package exact

import (
	"cmp"
	"math"
	"math/big"
)

// sign is the sign of (a.W − b.W) + (a.Slope − b.Slope)·t.
func sign(a, b Line, t float64) int {
	if s, ok := floatSign(a, b, t); ok {
		return s
	}
	return bigSign(a, b, t)
}

// Products at least this large have a rounding error that is itself a float64:
// the error is a multiple of 2^-106 times the product, and 2^-960 · 2^-106 ≥ 2^-1074.
const safeProduct = 0x1p-960

// floatSign decides without allocating, unless a term overflows or underflows.
// Each product is converted, so that no compiler fuses it with a sum.
func floatSign(a, b Line, t float64) (s int, ok bool) {
	switch {
	case t == 0 || a.Slope == b.Slope:
		return cmp.Compare(a.W, b.W), true
	case a.W == b.W:
		return cmp.Compare(a.Slope, b.Slope) * cmp.Compare(t, 0), true
	}
	w, wErr := twoSum(a.W, -b.W)
	slope, slopeErr := twoSum(a.Slope, -b.Slope)
	high, low := float64(slope*t), float64(slopeErr*t)

	// The true value is x + wErr + slopeErr·t, where v is x rounded. Doubling
	// covers the relative errors of v, low and this sum, each at most 2^-53;
	// the constant covers their underflow. After an overflow the bound is NaN or +Inf.
	v := math.FMA(slope, t, w)
	if math.Abs(v) > float64(2*(math.Abs(wErr)+math.Abs(low)))+0x1p-1020 {
		return cmp.Compare(v, 0), true
	}

	// Close to a crossing, the small terms count. The errors of v, low and two
	// sums come to about 3 · 2^-53 of the terms' sizes.
	size := math.Abs(v) + math.Abs(wErr) + math.Abs(low)
	if sum := v + (wErr + low); math.Abs(sum) > float64(0x1p-50*size)+0x1p-1020 {
		return cmp.Compare(sum, 0), true
	}

	if math.Abs(high) < safeProduct || slopeErr != 0 && math.Abs(low) < safeProduct {
		return 0, false
	}
	return expansionSign([6]float64{wErr, w, math.FMA(slopeErr, t, -low), low, math.FMA(slope, t, -high), high})
}

// twoSum returns a + b rounded, and the error of that rounding (Knuth).
func twoSum(a, b float64) (sum, err float64) {
	sum = a + b
	fromB := sum - a
	return sum, (a - (sum - fromB)) + (b - fromB)
}

// expansionSign adds the terms into floats whose bits do not overlap
// (Shewchuk's grow-expansion), so that the largest has the sign of the sum.
func expansionSign(terms [6]float64) (s int, ok bool) {
	var parts [6]float64
	n := 0
	for _, carry := range terms {
		if carry == 0 {
			continue
		}
		kept := 0
		for _, part := range parts[:n] {
			var err float64
			carry, err = twoSum(carry, part)
			if err != 0 {
				parts[kept] = err
				kept++
			}
		}
		n = kept
		if carry != 0 {
			parts[n] = carry
			n++
		}
	}
	for _, part := range parts[:n] {
		if math.IsNaN(part) || math.IsInf(part, 0) {
			return 0, false
		}
		s = cmp.Compare(part, 0)
	}
	return s, true
}

// bigSign serves the ends of the float64 range. A difference of two floats has
// at most 2,099 bits, and its product with a third 53 more.
func bigSign(a, b Line, t float64) int {
	const bits = 2099 + 53
	var w, slope big.Float
	w.SetPrec(bits).Sub(big.NewFloat(b.W), big.NewFloat(a.W))
	slope.SetPrec(bits).Sub(big.NewFloat(a.Slope), big.NewFloat(b.Slope))
	return slope.Mul(&slope, big.NewFloat(t)).Cmp(&w)
}
