package flat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBitsAgreeWithAList(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		var set Bits
		var ranges [][2]int32
		want := make([]bool, 400)
		for range r.IntN(6) {
			from := r.Int32N(5)*64 + r.Int32N(3)*r.Int32N(32)
			to := min(from+1+r.Int32N(2)*63+r.Int32N(2)*r.Int32N(130), 384)
			set.Add(from, to)
			ranges = append(ranges, [2]int32{from, to})
			Filled(want[from:to], int(to-from), true)
		}
		byMember, byRun := make([]bool, len(want)), make([]bool, len(want))
		for i := range byMember {
			byMember[i] = set.Has(int32(i))
		}
		for from, to := set.Run(0); from < to; from, to = set.Run(to) {
			Filled(byRun[from:to], int(to-from), true)
			if want[to] {
				t.Fatalf("seed %d: a run ends early, at %d", seed, to)
			}
		}
		if !slices.Equal(byMember, want) || !slices.Equal(byRun, want) {
			t.Fatalf("seed %d: the ranges %v give %x", seed, ranges, set)
		}
		for _, x := range ranges {
			set.Wipe(x[0], x[1])
		}
		if from, to := set.Run(0); from < to {
			t.Fatalf("seed %d: [%d, %d) is left", seed, from, to)
		}
	}
}
