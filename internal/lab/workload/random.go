package workload

import (
	"math/bits"
	"math/rand/v2"
)

// A graph and its updates draw on different sequences even if they share a seed.
const (
	graphSequence = iota + 1
	updateSequence
)

// Weights are whole numbers of ticks, so that they print in 12 digits at most.
const (
	unitTicks  = 1_000_000_000_000
	lightTicks = unitTicks / 500
)

// drawLine returns a line whose weights at t = 0 and t = 1 are uniform below
// the given number of ticks. Each number takes one rounding, a division, which
// leaves nothing for an architecture to fuse.
func drawLine(r *rand.Rand, ticks int64) (w, slope float64) {
	start, end := r.Int64N(ticks), r.Int64N(ticks)
	return float64(start) / unitTicks, float64(end-start) / unitTicks
}

// A shuffle is a pseudo-random permutation of [0, size) that is computed, not
// stored. It draws distinct pairs with no record of those drawn, and as quickly
// for a nearly complete graph as for a sparse one.
type shuffle struct {
	size uint64
	half int // bits in each half of a Feistel network
	keys [6]uint64
}

func newShuffle(r *rand.Rand, size int64) *shuffle {
	s := &shuffle{size: uint64(size), half: (bits.Len64(uint64(size)) + 1) / 2}
	for i := range s.keys {
		s.keys[i] = r.Uint64()
	}
	return s
}

// at follows the network's cycle from i until it is back in range. The network
// permutes at most 4·size numbers, so that takes at most 4 steps on average.
func (s *shuffle) at(i int64) int64 {
	mask := uint64(1)<<s.half - 1
	x := uint64(i)
	for {
		left, right := x>>s.half, x&mask
		for _, key := range s.keys {
			left, right = right, left^(scramble(right+key)&mask)
		}
		x = left<<s.half | right
		if x < s.size {
			return int64(x)
		}
	}
}

// scramble is the finaliser of SplitMix64.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
