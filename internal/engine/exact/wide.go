package exact

import (
	"cmp"
	"math"
)

// wide is a number in twice the precision of a float64, which knows how wrong it may be.
//
// The true value is within err of hi + lo, and lo is at most 2⁻⁵³ of hi. Only what is really rounded adds to err,
// so arithmetic on small integers leaves it at zero, and their ties are decided. Up to four differences may be multiplied.
type wide struct{ hi, lo, err float64 }

// The parts of a difference lie between these, so that a product of four neither overflows nor underflows.
const leastWide, mostWide = 0x1p-150, 0x1p200

// difference is a − b. Its error is zero, or else infinite because it is out of range.
func difference(a, b float64) wide {
	hi, lo := twoSum(a, -b)
	size, rest := math.Abs(hi), math.Abs(lo)
	if size > mostWide || size < leastWide && size > 0 || rest < leastWide && rest > 0 {
		return wide{err: math.Inf(1)}
	}
	return wide{hi: hi, lo: lo}
}

// plus rounds twice, each time by at most 2⁻⁵³ of the three small terms.
func (x wide) plus(y wide) wide {
	sum, carry := twoSum(x.hi, y.hi)
	hi, lo := twoSum(sum, carry+x.lo+y.lo)
	small := math.Abs(carry) + math.Abs(x.lo) + math.Abs(y.lo)
	return wide{hi, lo, x.err + y.err + float64(0x1p-52*small)}
}

func (x wide) minus(y wide) wide { return x.plus(wide{-y.hi, -y.lo, y.err}) }

// times rounds four times, each by at most 2⁻⁵³ of the small terms, and leaves out x.lo·y.lo, which is as little again.
// The product of two plain floats is exact.
func (x wide) times(y wide) wide {
	product := float64(x.hi * y.hi)
	carry := math.FMA(x.hi, y.hi, -product)
	inherited := float64(x.err*math.Abs(y.hi)) + float64(y.err*(math.Abs(x.hi)+x.err))
	if x.lo == 0 && y.lo == 0 {
		return wide{product, carry, inherited}
	}
	first, second := float64(x.hi*y.lo), float64(x.lo*y.hi)
	hi, lo := twoSum(product, carry+first+second)
	small := math.Abs(carry) + math.Abs(first) + math.Abs(second)
	return wide{hi, lo, inherited + float64(0x1p-50*small)}
}

// sign is that of the true value, if that is certain. Doubling err covers lo, and the rounding of err itself.
func (x wide) sign() (s int, ok bool) {
	return cmp.Compare(x.hi, 0), x.err == 0 || math.Abs(x.hi) > 2*x.err
}
