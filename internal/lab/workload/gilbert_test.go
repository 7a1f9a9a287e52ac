package workload

import (
	"math"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestGilbertJoinsItsShareOfThePairs(t *testing.T) {
	const vertices, all = 200, 200 * 199 / 2
	for _, p := range []float64{0, 0.1, 0.75, 1} {
		seen := map[model.Name]bool{}
		for e := range Gilbert(vertices, p, 1) {
			if seen[e.Name] || e.U == e.V || e.W < 0 || e.W >= 1 {
				t.Fatalf("p = %v gave the edge %v", p, e)
			}
			seen[e.Name] = true
		}
		if deviation := math.Sqrt(all * p * (1 - p)); math.Abs(float64(len(seen))-all*p) > 4*deviation {
			t.Errorf("p = %v gave %d of %d edges", p, len(seen), all)
		}
	}
}
