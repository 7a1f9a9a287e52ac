package exact

import (
	"math"
	"math/bits"
)

const (
	limbBits = 32
	// A float64 is a whole number of units of 2^-1074, below 2^2098 of them.
	// Two more limbs hold the carries of any number of terms that fits in memory.
	limbs = 2098/limbBits + 1 + 2
	// Each term adds less than 2^32 to a limb, so an int64 has room for this many.
	termsPerCarry = 1 << 30
)

// Sum is an exact sum of finite floats. The zero value is zero.
type Sum struct {
	limb   [limbs]int64
	lo, hi int // limbs outside [lo, hi) are zero
	terms  int
}

// Add adds x. To take a term away, add its negation.
func (s *Sum) Add(x float64) {
	if x == 0 {
		return
	}
	raw := math.Float64bits(x)
	mantissa, shift := raw&(1<<52-1), int(raw>>52&0x7ff)
	if shift > 0 {
		mantissa |= 1 << 52
		shift--
	}
	direction := int64(1)
	if x < 0 {
		direction = -1
	}
	i := shift / limbBits
	high, low := bits.Mul64(mantissa, 1<<(shift%limbBits))
	s.limb[i] += direction * int64(uint32(low))
	s.limb[i+1] += direction * int64(low>>limbBits)
	s.limb[i+2] += direction * int64(high)
	if s.hi == 0 {
		s.lo = i
	}
	s.lo = min(s.lo, i)
	s.hi = max(s.hi, i+3)
	s.terms++
	if s.terms == termsPerCarry {
		s.terms, s.hi = 0, limbs
		carry(s.limb[s.lo:])
	}
}

// carry brings every limb but the last into [0, 2^32). The last keeps the sign.
func carry(limb []int64) {
	for i := range len(limb) - 1 {
		limb[i+1] += limb[i] >> limbBits
		limb[i] &= 1<<limbBits - 1
	}
}

// Float is the sum rounded once, to nearest even: ±Inf if it is beyond float64.
func (s *Sum) Float() float64 {
	var buffer [limbs + 3]int64
	copied := copy(buffer[2:], s.limb[s.lo:s.hi])
	limb := buffer[:2+copied+1] // There are two zeros below the limbs, and room for a carry above.
	carry(limb)
	direction := 1.0
	if limb[len(limb)-1] < 0 {
		direction = -1
		for i := range limb {
			limb[i] = -limb[i]
		}
		carry(limb)
	}
	top := len(limb) - 1
	for limb[top] == 0 {
		top--
		if top < 2 {
			return 0
		}
	}

	// Take the leading 64 bits, and fold all lower ones into the last of them.
	spare := bits.LeadingZeros32(uint32(limb[top]))
	third := uint64(limb[top-2]) << spare
	leading := (uint64(limb[top])<<limbBits|uint64(limb[top-1]))<<spare | third>>limbBits
	rest := int64(uint32(third))
	for _, l := range limb[:top-2] {
		rest |= l
	}
	if rest != 0 {
		leading |= 1
	}
	// A subnormal result has under 53 bits, so scaling rounds nothing a second time.
	return direction * math.Ldexp(float64(leading), (s.lo+top-3)*limbBits-spare-1074)
}
