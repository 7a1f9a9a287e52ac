package exact

import (
	"math"
	"math/bits"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Sorter sorts lines and keeps its buffers between calls. The zero value is ready.
type Sorter struct {
	graded, dealt []uint64 // a grade, then an index
	items, spare  []item
}

// Sort puts order, a list of indexes into lines, into the order of time t.
//
// It first sorts by grade: the rounded weight on a coarse, even scale. Every step
// to a grade is monotone, so only lines that share one remain to be compared.
func (s *Sorter) Sort(order []int32, lines []Line, t float64) {
	if len(order) <= 2*shortRun || !s.sortByGrade(order, lines, t) {
		s.sortByWeight(order, lines, t)
		return
	}
	graded := s.graded
	for i, g := range graded {
		order[i] = int32(g)
	}
	for i := 1; i < len(graded); i++ {
		if graded[i]>>32 != graded[i-1]>>32 {
			continue
		}
		from := i - 1
		for i < len(graded) && graded[i]>>32 == graded[from]>>32 {
			i++
		}
		s.sortByWeight(order[from:i], lines, t)
	}
}

// sortByGrade fills graded, unless the weights are all equal or too far apart for a scale.
func (s *Sorter) sortByGrade(order []int32, lines []Line, t float64) bool {
	const mostWidth, spareBits = 11, 6 // About one line in 2^spareBits shares its grade.
	n := len(order)
	graded, dealt := flat.Sized(s.graded, n), flat.Sized(s.dealt, n)
	s.graded, s.dealt = graded, dealt
	lo, hi := math.Inf(1), math.Inf(-1)
	for i, index := range order {
		w := lines[index].At(t)
		graded[i] = math.Float64bits(w)
		if w < lo {
			lo = w
		}
		if w > hi {
			hi = w
		}
	}
	wanted := min(bits.Len(uint(n))+spareBits, 30)
	passes := (wanted + mostWidth - 1) / mostWidth
	width := (wanted + passes - 1) / passes
	scale := float64(int(1)<<(passes*width)-1) / (hi - lo)
	if !(scale > 0 && scale <= math.MaxFloat64) {
		return false
	}

	var counts [3][1 << mostWidth]int32
	mask := uint64(1<<width-1) & (1<<mostWidth - 1)
	for i, index := range order {
		grade := uint64(int64((math.Float64frombits(graded[i]) - lo) * scale))
		graded[i] = grade<<32 | uint64(index)
		counts[0][grade&mask]++
		counts[1][grade>>(width&63)&mask]++
		if passes == 3 {
			counts[2][grade>>(2*width&63)&mask]++
		}
	}
	for pass := range passes {
		next, total, shift := &counts[pass], int32(0), (32+pass*width)&63
		for digit, count := range next[:mask+1] {
			next[digit] = total
			total += count
		}
		for _, g := range graded {
			at := &next[g>>shift&mask]
			dealt[*at] = g
			*at++
		}
		graded, dealt = dealt, graded
	}
	s.graded, s.dealt = graded, dealt
	return true
}

// sortByWeight sorts by every bit of the rounded weights, and then exactly.
func (s *Sorter) sortByWeight(order []int32, lines []Line, t float64) {
	n := len(order)
	if n == 2 {
		if Less(lines[order[1]], lines[order[0]], t) {
			order[0], order[1] = order[1], order[0]
		}
		return
	}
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
