package carve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// randomForest has parts of degree three at most, some with links that lead to no other part.
func randomForest(r *rand.Rand, count int) []Part {
	parts := make([]Part, count)
	for i := range parts {
		parts[i] = Part{Parent: flat.None, Size: 1 + r.Int32N(5), Degree: int8(flat.Bit(r.IntN(10) == 0))}
		if above := i - 1 - r.IntN(4); above >= 0 && parts[above].Degree < 3 {
			parts[i].Parent = int32(above)
			parts[i].Degree++
			parts[above].Degree++
		}
	}
	return parts
}

func TestPiecesAreLawfulAndKnowTheirSizesAndDegrees(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		given, bound := randomForest(r, 1+r.IntN(200)), 1+r.Int32N(60)
		cut := slices.Clone(given)
		Cut(cut, bound)

		type sum struct{ parts, size, degree int32 }
		tops, sums := make([]int32, len(cut)), make([]sum, len(cut))
		for i, p := range given {
			tops[i] = int32(i)
			if cut[i].Absorbed {
				tops[i] = tops[p.Parent]
				sums[tops[i]].degree -= 2
			}
			s := &sums[tops[i]]
			s.parts++
			s.size += p.Size
			s.degree += int32(p.Degree)
		}
		for i, s := range sums {
			if s.parts > 0 && (cut[i].Size != s.size || int32(cut[i].Degree) != s.degree) || s.parts > 1 && (s.size > bound || s.degree > 2) {
				t.Fatalf("seed %d, bound %d: the piece %+v is topped by %+v", seed, bound, s, cut[i])
			}
		}
	}
}

// Each part of the spine has three links until its leaf is absorbed, whichever of its children comes first.
func TestACaterpillarBetweenTwoLinksIsOnePiece(t *testing.T) {
	for _, leafFirst := range []bool{false, true} {
		parts, spine := []Part{{Parent: flat.None, Size: 1, Degree: 3}}, int32(0)
		for range 10 {
			children := []Part{{Parent: spine, Size: 1, Degree: 3}, {Parent: spine, Size: 1, Degree: 1}}
			if leafFirst {
				slices.Reverse(children)
			}
			spine = int32(len(parts)) + flat.Bit(leafFirst)
			parts = append(parts, children...)
		}
		parts[spine].Degree = 2
		Cut(parts, 100)
		if top := parts[0]; int(top.Size) != len(parts) || top.Degree != 2 {
			t.Errorf("with the leaf first: %v, the top is %+v, want all %d parts", leafFirst, top, len(parts))
		}
	}
}
