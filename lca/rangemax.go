package lca

import (
	"math/bits"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// rangeMax is a sparse table: row k holds the maxima of all runs of 2^k values.
type rangeMax struct {
	n     int
	table []int32
}

// reset returns the n values for the caller to fill before calling index.
func (r *rangeMax) reset(n int) []int32 {
	r.n = n
	r.table = flat.Sized(r.table, n*bits.Len(uint(n)))
	return r.table[:n]
}

// index fills the rows after the first, each from the one before.
func (r *rangeMax) index() {
	for row, half := 0, 1; 2*half <= r.n; row, half = row+r.n, 2*half {
		count := r.n - 2*half + 1
		left, right, next := r.table[row:][:count], r.table[row+half:][:count], r.table[row+r.n:][:count]
		for i := range next {
			next[i] = max(left[i], right[i])
		}
	}
}

// between is the maximum of the values [lo, hi), which must not be empty.
func (r *rangeMax) between(lo, hi int32) int32 {
	k := bits.Len32(uint32(hi-lo)) - 1
	row := r.table[k*r.n:]
	return max(row[lo], row[hi-1<<k])
}
