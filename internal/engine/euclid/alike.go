package euclid

import (
	"math"
	"math/bits"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// alike finds equal motions by hashing. A Go map would take several times as long over these keys.
type alike struct{ slots, first []int32 }

// firsts returns, for each motion, the index of the first that equals it. The list is good until the next.
func (a *alike) firsts(motions []exact.Motion) []int32 {
	width := bits.Len(uint(len(motions))) + 1
	a.slots, a.first = flat.Filled(a.slots, 1<<width, flat.None), flat.Sized(a.first, len(motions))
	for i := range motions {
		m := &motions[i]
		slot := int(mix(mix(0, &m.From), &m.To) >> (64 - width))
		for a.slots[slot] != flat.None && motions[a.slots[slot]] != *m {
			slot = (slot + 1) & (len(a.slots) - 1)
		}
		if a.slots[slot] == flat.None {
			a.slots[slot] = int32(i)
		}
		a.first[i] = a.slots[slot]
	}
	return a.first
}

func mix(hash uint64, p *exact.Point) uint64 {
	const odd = 0x9e3779b97f4a7c15
	for _, x := range p {
		word := math.Float64bits(x)
		if x == 0 {
			word = 0 // The two zeros are one place.
		}
		high, low := bits.Mul64(hash^word^odd, odd)
		hash = high ^ low
	}
	return hash * odd
}
