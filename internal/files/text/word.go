package text

import "math/bits"

// A word is eight bytes of text in one integer, with the first byte lowest. Arithmetic on it
// examines all eight at once. A loop over bytes is slower chiefly because the processor
// cannot guess where each field will end.
type word = uint64

const (
	wordBytes = 8
	// eachByte times a byte is a word that has that byte in every place.
	eachByte word = 0x0101010101010101
	topBits       = eachByte * 0x80
	zeros         = eachByte * '0'
)

// fullWord returns the first eight bytes of s. The compiler makes one load of this.
func fullWord(s string) word {
	_ = s[7]
	return word(s[0]) | word(s[1])<<8 | word(s[2])<<16 | word(s[3])<<24 |
		word(s[4])<<32 | word(s[5])<<40 | word(s[6])<<48 | word(s[7])<<56
}

// partialWord returns the bytes of s from i on, which are fewer than eight, followed by NULs.
func partialWord(s string, i int) (w word) {
	if len(s) >= wordBytes {
		return fullWord(s[len(s)-wordBytes:]) >> uint(8*(i+wordBytes-len(s)))
	}
	for j := len(s) - 1; j >= i; j-- {
		w = w<<8 | word(s[j])
	}
	return w
}

// countVisible counts the bytes at the start of w that are above the space.
func countVisible(w word) int {
	return bits.TrailingZeros64((w-eachByte*(' '+1))&^w&topBits) / 8
}

// countDigits counts the decimal digits at the start of w. Any other byte gets its top
// bit from the sum or from the difference, and carries disturb only the bytes after it.
func countDigits(w word) int {
	return bits.TrailingZeros64(((w+eachByte*(0x7f-'9'))|(w-zeros))&topBits) / 8
}

// valueOf returns the number that the first count bytes of w spell. It joins neighbours into
// numbers of two digits, then of four, and then of eight.
func valueOf(w word, count int) uint64 {
	w = (w - zeros) << uint(64-8*count)
	w = (w*10 + w>>8) & 0x00ff00ff00ff00ff
	w = (w*100 + w>>16) & 0x0000ffff0000ffff
	return (w*10_000 + w>>32) & 0xffffffff
}

// digitsOf spells a number below 10⁸ in eight digits. It undoes the steps of valueOf, and
// divides all the parts of a word at once, by multiplying with 2²⁰/100 and 2¹⁰/10 rounded up.
func digitsOf(n uint64) word {
	fours := n/10_000 | n%10_000<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f000f000f000f
	return (tens | (twos-10*tens)<<8) + zeros
}
