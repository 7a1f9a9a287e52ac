package workload

import (
	"math"
	"slices"
	"testing"
)

func TestPointsKeepTheirSpacingAndStep(t *testing.T) {
	apart := func(a, b Position) float64 {
		return math.Hypot(math.Hypot(a.At[0]-b.At[0], a.At[1]-b.At[1]), a.At[2]-b.At[2])
	}
	const count = 500
	for _, p := range []Points{{Dimensions: 2}, {Dimensions: 3}, {Dimensions: 2, Clumps: 5}, {Dimensions: 3, Clumps: 5}} {
		p.Count, p.Frames, p.Step = count, 2, 0.05
		positions, err := p.Positions()
		if err != nil {
			t.Fatal(err)
		}
		all, nearestSum := slices.Collect(positions), 0.0
		for i, a := range all[:count] {
			if step := apart(a, all[count+i]); math.Abs(step-p.Step) > 1e-6 {
				t.Fatalf("%+v: point %d moves %v", p, i, step)
			}
			nearest := math.Inf(1)
			for _, b := range slices.Concat(all[:i], all[i+1:count]) {
				nearest = min(nearest, apart(a, b))
			}
			nearestSum += nearest
		}
		// At one point to the unit, the nearest is on average 0.5 away in the plane, and 0.55 in space.
		if mean := nearestSum / count; mean < 0.45 || mean > 0.8 {
			t.Errorf("%+v: the nearest point is on average %v away", p, mean)
		}
	}
}
