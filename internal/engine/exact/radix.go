package exact

import (
	"math/bits"
	"slices"
)

type item struct {
	key   uint64
	index int32
}

// ByAge lists the numbers below n in order of their IDs.
func ByAge(n int, id func(i int) uint64) []int32 {
	const longList = 1 << 20
	if n > longList {
		if order := byAgeInPlace(n, id); order != nil {
			return order
		}
	}
	items, order := make([]item, n), make([]int32, n)
	for i := range items {
		items[i] = item{id(i), int32(i)}
	}
	radixSort(items, make([]item, n))
	for i := range items {
		order[i] = items[i].index
	}
	return order
}

// byAgeInPlace is ByAge in a quarter of the memory. It returns nil unless each ID fits into one word with its number.
func byAgeInPlace(n int, id func(i int) uint64) []int32 {
	width, words := bits.Len(uint(n)), make([]uint64, n)
	for i := range words {
		if bits.Len64(id(i))+width > 64 {
			return nil
		}
		words[i] = id(i)<<width | uint64(i)
	}
	slices.Sort(words)
	order := make([]int32, n)
	for i, word := range words {
		order[i] = int32(word & (1<<width - 1))
	}
	return order
}

// Below this length, insertion beats a radix pass.
const shortRun = 24

// radixSort spreads the items over about as many buckets, by the leading bits
// of the range that their keys really take, and recurses into crowded buckets.
func radixSort(items, spare []item) {
	const maxBits = 11
	if len(items) <= shortRun {
		insertionSort(items)
		return
	}
	lo, hi := items[0].key, items[0].key
	for i := range items {
		lo, hi = min(lo, items[i].key), max(hi, items[i].key)
	}
	if lo == hi {
		return
	}
	width := min(bits.Len(uint(len(items))), maxBits)
	shift := max(bits.Len64(hi-lo)-width, 0) & 63
	if width <= 8 {
		var ends [1 << 8]int32
		spread(items, spare, ends[:1<<width], lo, shift)
	} else {
		var ends [1 << maxBits]int32
		spread(items, spare, ends[:1<<width], lo, shift)
	}
}

func spread(items, spare []item, ends []int32, lo uint64, shift int) {
	for i := range items {
		ends[(items[i].key-lo)>>shift]++
	}
	total := int32(0)
	for b, count := range ends {
		ends[b] = total
		total += count
	}
	for _, it := range items {
		b := (it.key - lo) >> shift
		spare[ends[b]] = it
		ends[b]++
	}
	copy(items, spare[:len(items)])

	// One insertion pass serves each stretch of short buckets.
	var pending, start int32
	for _, end := range ends {
		if end-start > shortRun {
			insertionSort(items[pending:start])
			radixSort(items[start:end], spare)
			pending = end
		}
		start = end
	}
	insertionSort(items[pending:])
}

func insertionSort(items []item) {
	for i := 1; i < len(items); i++ {
		it, j := items[i], i
		for ; j > 0 && items[j-1].key > it.key; j-- {
			items[j] = items[j-1]
		}
		items[j] = it
	}
}
