package flat

import "math/bits"

// Bits is a set of small integers. It is only as long as its greatest member needs.
type Bits []uint64

// Has reports whether i is in the set.
func (b Bits) Has(i int32) bool {
	word := uint(i) >> 6
	return word < uint(len(b)) && b[word]>>(i&63)&1 != 0
}

// Add puts the integers [from, to) into the set. There must be at least one.
func (b *Bits) Add(from, to int32) {
	first, last := from>>6, (to-1)>>6
	*b = Extended(*b, int(last)+1, 0)
	words := *b
	head, tail := ^uint64(0)<<(from&63), ^uint64(0)>>(63-(to-1)&63)
	if first == last {
		words[first] |= head & tail
		return
	}
	words[first] |= head
	for word := first + 1; word < last; word++ {
		words[word] = ^uint64(0)
	}
	words[last] |= tail
}

// Wipe removes the members [from, to), which have been added, and any others in the same words.
func (b Bits) Wipe(from, to int32) { clear(b[from>>6 : (to-1)>>6+1]) }

// Run returns the first run of consecutive members that is at or after i, as [from, to). It is empty if there is none.
func (b Bits) Run(i int32) (from, to int32) {
	from = b.seek(i, 0)
	return from, b.seek(from, ^uint64(0))
}

// seek returns the first integer from i on whose bit differs from those of skipped, or the end of the words.
func (b Bits) seek(i int32, skipped uint64) int32 {
	mask := ^uint64(0) << (i & 63)
	for word := int(i >> 6); word < len(b); word++ {
		if found := (b[word] ^ skipped) & mask; found != 0 {
			return int32(word<<6 + bits.TrailingZeros64(found))
		}
		mask = ^uint64(0)
	}
	return int32(len(b) << 6)
}
