package exact

import "math/bits"

// ByAge lists the indexes of some edges in order of their IDs, which must all differ.
func ByAge(edges []Edge) []int32 {
	order := make([]int32, len(edges))
	if len(edges) == 0 {
		return order
	}
	lo, hi := edges[0].ID, edges[0].ID
	for i := range edges {
		lo, hi = min(lo, edges[i].ID), max(hi, edges[i].ID)
	}
	if words := (hi-lo)/64 + 1; words <= 2*uint64(len(edges)) {
		rankDenseAges(order, edges, lo, int(words))
		return order
	}
	items := make([]item, len(edges))
	for i := range items {
		items[i] = item{edges[i].ID, int32(i)}
	}
	radixSort(items, make([]item, len(items)))
	for i := range items {
		order[i] = items[i].index
	}
	return order
}

// rankDenseAges is ByAge for IDs that lie within so many words of bits, from lo on. An edge's place is the number of bits set below its own.
func rankDenseAges(order []int32, edges []Edge, lo uint64, words int) {
	present, before := make([]uint64, words), make([]int32, words)
	for i := range edges {
		bit := edges[i].ID - lo
		present[bit/64] |= 1 << (bit % 64)
	}
	for w := 1; w < words; w++ {
		before[w] = before[w-1] + int32(bits.OnesCount64(present[w-1]))
	}
	for i := range edges {
		bit := edges[i].ID - lo
		below := bits.OnesCount64(present[bit/64] & (1<<(bit%64) - 1))
		order[int(before[bit/64])+below] = int32(i)
	}
}
