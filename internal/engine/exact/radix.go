package exact

import "math/bits"

type item struct {
	key   uint64
	index int32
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
