package flat

import "math/bits"

// RangeMax is a sparse table: row k holds the maxima of all runs of 2^k values.
type RangeMax struct {
	n     int
	table []int32
}

// Reset returns the n values for the caller to fill before calling Index.
func (r *RangeMax) Reset(n int) []int32 {
	r.n = n
	r.table = Sized(r.table, n*bits.Len(uint(n)))
	return r.table[:n]
}

// Index fills the rows after the first, each from the one before.
func (r *RangeMax) Index() {
	for row, half := 0, 1; 2*half <= r.n; row, half = row+r.n, 2*half {
		count := r.n - 2*half + 1
		left, right, next := r.table[row:][:count], r.table[row+half:][:count], r.table[row+r.n:][:count]
		for i := range next {
			next[i] = max(left[i], right[i])
		}
	}
}

// Between is the maximum of the values [lo, hi), which must not be empty.
func (r *RangeMax) Between(lo, hi int32) int32 {
	k := bits.Len32(uint32(hi-lo)) - 1
	row := r.table[k*r.n:]
	return max(row[lo], row[hi-1<<k])
}
