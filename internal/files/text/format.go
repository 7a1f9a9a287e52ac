package text

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// Any two decimals with at most uniqueDigits significant digits are different as float64.
const uniqueDigits = 15

// AppendShortest appends the shortest text without an exponent that reads back as x. It
// gives what strconv does, and is quicker for a number that was read from a short text.
func AppendShortest(dst []byte, x float64) []byte {
	size := math.Abs(x)
	if scaled, places, ok := scale(size, uniqueDigits); ok {
		// No other decimal this short reads back as x, so if this one does, it is the shortest.
		if digits := uint64(int64(scaled + 0.5)); quotient(digits, powersOfTen[places]) == size {
			return appendDecimal(dst, x < 0, digits, places)
		}
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}

// AppendRounded appends x with at most so many significant digits, from 1 to 15. It gives
// what strconv's format 'g' does, and is quicker where that has no exponent.
func AppendRounded(dst []byte, x float64, significant int) []byte {
	if scaled, places, ok := scale(math.Abs(x), significant); ok {
		// Every half of an integer is a float64 here, so the rounding of the product cannot
		// have crossed one. It may have landed on one, and then only strconv knows the side.
		digits := uint64(int64(scaled + 0.5))
		if float64(int64(digits))-scaled < 0.5 && digits < powersOfTen[significant] {
			return appendDecimal(dst, x < 0, digits, places)
		}
	}
	return strconv.AppendFloat(dst, x, 'g', significant, 64)
}

// scale moves the point of size to the right by some places, until so many digits stand before it.
// It reports false for a size below 0.0001, and for one that has that many digits already.
func scale(size float64, digits int) (scaled float64, places int, ok bool) {
	if !(size >= 1e-4 && size < float64(powersOfTen[digits-1])) {
		return 0, 0, false
	}
	// As 1233/4096 is nearly log₁₀ 2, this is the decimal exponent or one less.
	binaryExponent := int(math.Float64bits(size)>>52) - 1023
	places = digits - 1 - binaryExponent*1233>>12
	if size*float64(powersOfTen[places]) >= float64(powersOfTen[digits]) {
		places--
	}
	// The conversion keeps the compiler from fusing this product with a caller's sum.
	return float64(size * float64(powersOfTen[places])), places, true
}

// appendDecimal appends digits/10^places without needless zeros. The digits must be
// from 1 to 10¹⁵, and the places at most [mostDigits].
func appendDecimal(dst []byte, negative bool, digits uint64, places int) []byte {
	high, low := digitsOf(digits/1e8), digitsOf(digits%1e8)
	var padded [3 * wordBytes]byte
	binary.LittleEndian.PutUint64(padded[:], zeros)
	binary.LittleEndian.PutUint64(padded[wordBytes:], high)
	binary.LittleEndian.PutUint64(padded[2*wordBytes:], low)

	leading, trailing := bits.TrailingZeros64(high-zeros)/8, bits.LeadingZeros64(low-zeros)/8
	if high == zeros {
		leading += bits.TrailingZeros64(low-zeros) / 8
	}
	if low == zeros {
		trailing += bits.LeadingZeros64(high-zeros) / 8
	}
	point, end := len(padded)-places, len(padded)-trailing

	if negative {
		dst = append(dst, '-')
	}
	dst = append(dst, padded[min(wordBytes+leading, point-1):point]...)
	if end > point {
		dst = append(dst, '.')
		dst = append(dst, padded[point:end]...)
	}
	return dst
}
