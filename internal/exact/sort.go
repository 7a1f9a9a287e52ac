package exact

import (
	"math/bits"
	"slices"

	"github.com/kinetic-mst/kmst/internal/flat"
)

// Sorter sorts lines and keeps its buffers between calls. The zero value is ready.
type Sorter struct{ items, spare []item }

type item struct {
	key   uint64
	index int32
}

// Below this length, insertion beats a radix pass.
const shortRun = 24

// Sort puts order, a list of indexes into lines, into the order of time t.
func (s *Sorter) Sort(order []int32, lines []Line, t float64) {
	n := len(order)
	s.items, s.spare = flat.Sized(s.items, n), flat.Sized(s.spare, n)
	items := s.items
	for i, index := range order {
		items[i] = item{ordinal(lines[index].At(t)), index}
	}
	radixSort(items, s.spare)
	eachTie(items, func(tied []item) { s.breakTie(tied, lines, t) })
	for i := range items {
		order[i] = items[i].index
	}
}

// breakTie sorts lines whose rounded weights are equal. Nearly always their
// exact weights or their slopes are equal too, and then slope, W and age give
// the order with no exact arithmetic but a check.
func (s *Sorter) breakTie(tied []item, lines []Line, t float64) {
	compare := func(a, b item) int {
		if lessWhenClose(lines[a.index], lines[b.index], t) {
			return -1
		}
		return 1
	}
	if len(tied) > shortRun {
		s.sortByFields(tied, lines, 0)
	}
	if !slices.IsSortedFunc(tied, compare) {
		slices.SortFunc(tied, compare)
	}
}

// sortByFields sorts by slope, W and age, starting at the given one of them.
func (s *Sorter) sortByFields(items []item, lines []Line, field int) {
	for i := range items {
		l := &lines[items[i].index]
		items[i].key = [...]uint64{ordinal(l.Slope), ordinal(l.W), l.ID}[field]
	}
	radixSort(items, s.spare)
	if field < 2 {
		eachTie(items, func(tied []item) { s.sortByFields(tied, lines, field+1) })
	}
}

// eachTie visits the runs of two or more equal keys. The visit may change them.
func eachTie(items []item, visit func([]item)) {
	for i := 0; i < len(items); {
		j := i + 1
		for j < len(items) && items[j].key == items[i].key {
			j++
		}
		if j-i > 1 {
			visit(items[i:j])
		}
		i = j
	}
}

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
		ends[b], total = total, total+count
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
