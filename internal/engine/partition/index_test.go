package partition

import (
	"math/rand/v2"
	"testing"
)

// The table is kept small, so that runs of entries wrap round its end.
func TestIndexAgreesWithAMap(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		links := make([]link, 1+random.IntN(40))
		var x index
		present := map[int32]bool{}
		for range 300 {
			if l := random.Int32N(int32(len(links))); present[l] {
				x.remove(links[l].ID, l)
				delete(present, l)
			} else {
				links[l].ID, present[l] = random.Uint64()<<8|uint64(l), true
				x.add(links[l].ID, l)
			}
			for l := range int32(len(links)) {
				if got := x.find(links, links[l].ID); links[l].ID != 0 && (present[l] && got != l || !present[l] && got != none) {
					t.Fatalf("seed %d: link %d is found as %d", seed, l, got)
				}
			}
		}
	}
}
