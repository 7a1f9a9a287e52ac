package text

import (
	"math"
	"math/bits"
)

// mostDigits is how many decimal digits always fit in a uint64.
const mostDigits = 19

// powersOfTen are all exact as float64 too.
var powersOfTen = [mostDigits + 1]uint64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
	1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// parseShort reads the usual kind of number, which has no exponent, and at most [mostDigits]
// digits besides any zeros before the mark. It reports false for anything else.
func parseShort(s string, mark byte) (float64, bool) {
	x, size := scanShort(s, mark)
	return x, size > 0 && size == len(s)
}

// scanShort is parseShort for a number at the start of a longer text. It returns
// the size of the number in bytes, which is 0 if there is none.
func scanShort(s string, mark byte) (x float64, size int) {
	if s == "" {
		return 0, 0
	}
	// Signs often come at random, so the sign is kept as a number, which needs no branch.
	minus := 0
	if s[0] == '-' {
		minus = 1
	}
	var digits uint64
	end := minus
	for ; end < len(s) && isDigit(s[end]); end++ {
		digits = digits*10 + uint64(s[end]-'0')
	}
	whole, places := end-minus, 0
	room := mostDigits - whole
	if digits == 0 && room >= 0 {
		room = mostDigits
	}
	if end < len(s) && s[end] == mark {
		end++
		for count := wordBytes; count == wordBytes; {
			var w word
			if end+wordBytes <= len(s) {
				w = fullWord(s[end:])
			} else {
				w = partialWord(s, end)
			}
			count = countDigits(w)
			digits = digits*powersOfTen[count] + valueOf(w, count)
			places += count
			end += count
		}
	}
	if whole+places == 0 || places > room {
		return 0, 0
	}
	return math.Float64frombits(math.Float64bits(quotient(digits, powersOfTen[places])) | uint64(minus)<<63), end
}

// quotient returns the float64 nearest to n/power, where power is one of [powersOfTen].
func quotient(n, power uint64) float64 {
	if n <= 1<<53 {
		return float64(int64(n)) / float64(power) // both are exact, so this rounds only once
	}
	return longQuotient(n, power)
}

// longQuotient is quotient for an n that a float64 may not hold.
func longQuotient(n, power uint64) float64 {
	// With both shifted to the top, the integer quotient has 62 or 63 bits. Its lowest bit then
	// stands in for any remainder, so that the conversion to 53 bits sees no false tie.
	nShift, powerShift := bits.LeadingZeros64(n), bits.LeadingZeros64(power)
	n <<= nShift
	q, remainder := bits.Div64(n>>2, n<<62, power<<powerShift)
	if remainder != 0 {
		q |= 1
	}
	return math.Ldexp(float64(q), powerShift-nShift-62)
}
