package uncertain

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

func narrowed(edges []Interval, weights []float64, probed func(i int) bool) []Interval {
	edges = slices.Clone(edges)
	for i := range edges {
		if probed(i) {
			edges[i].Low, edges[i].High = weights[i], weights[i]
		}
	}
	return edges
}

// probesOf solves a problem, and checks the forest and its proof.
func probesOf(t *testing.T, seed uint64, vertices int, edges []Interval, weights []float64) int {
	t.Helper()
	probed := map[int]bool{}
	forest, err := SolveIntervals(t.Context(), vertices, edges, func(e int32) (float64, error) {
		if probed[int(e)] || edges[e].Low == edges[e].High {
			t.Fatalf("seed %d: edge %d is probed though it is known", seed, e)
		}
		probed[int(e)] = true
		return weights[e], nil
	})
	want := kruskal(vertices, edges, func(a, b int) int { return cmp.Compare(weights[a], weights[b]) })
	if err != nil || !slices.Equal(forest, want) || !proves(vertices, narrowed(edges, weights, func(i int) bool { return probed[i] }), forest) {
		t.Fatalf("seed %d: got %v and %v, want a proof of %v", seed, forest, err, want)
	}
	return len(probed)
}

// randomIntervals have small whole numbers, so that limits and weights often coincide.
func randomIntervals(random *rand.Rand, vertices, count, spread int) (edges []Interval, weights []float64) {
	for range count {
		w := float64(random.IntN(spread))
		e := Interval{U: random.Int32N(int32(vertices)), V: random.Int32N(int32(vertices)), Low: w, High: w}
		if random.IntN(5) > 0 {
			e.Low, e.High = w-float64(1+random.IntN(4)), w+float64(1+random.IntN(4))
		}
		edges, weights = append(edges, e), append(weights, w)
	}
	return edges, weights
}

func TestIntervalsAgainstBruteForce(t *testing.T) {
	tight := 0
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 0))
		vertices := 2 + random.IntN(5)
		edges, weights := randomIntervals(random, vertices, 1+random.IntN(9), 4+random.IntN(14))
		probes := probesOf(t, seed, vertices, edges, weights)
		want := fewest(vertices, len(edges), func(probed uint) []Interval {
			return narrowed(edges, weights, func(i int) bool { return probed>>i&1 == 1 })
		})
		if got, err := Optimum(t.Context(), vertices, edges, weights); got != want || err != nil || probes > 2*want {
			t.Fatalf("seed %d: %d probes and an optimum of %d (%v), where it is %d", seed, probes, got, err, want)
		}
		if want > 0 && probes == 2*want {
			tight++
		}
	}
	if tight < 50 {
		t.Errorf("the bound was reached only %d times", tight)
	}
}

func TestLargerIntervalsAgainstTheOptimum(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		edges, weights := randomIntervals(random, 25, 30+random.IntN(40), 10+random.IntN(60))
		probes := probesOf(t, seed, 25, edges, weights)
		if least, err := Optimum(t.Context(), 25, edges, weights); err != nil || probes < least || probes > 2*least {
			t.Fatalf("seed %d: %d probes, and an optimum of %d (%v)", seed, probes, least, err)
		}
	}
}

// In the paper's Example 3.8, an adversary answers so that both edges of each
// triangle are probed, where the one probed second would have been enough.
func TestLowerBoundGadget(t *testing.T) {
	const gadgets = 20
	var edges []Interval
	for i := range int32(gadgets) {
		v := 3 * i
		edges = append(edges, Interval{v, v + 1, 1, 1}, Interval{v, v + 2, 3, 7}, Interval{v + 1, v + 2, 5, 9}, Interval{v, v + 3, 1, 1})
	}
	weights, probes := slices.Repeat([]float64{1, 0, 0, 1}, gadgets), 0
	_, err := SolveIntervals(t.Context(), 3*gadgets+1, edges, func(e int32) (float64, error) {
		if b, c := e/4*4+1, e/4*4+2; weights[e] == 0 && e == b {
			weights[b], weights[c] = 6, 8
		} else if weights[e] == 0 {
			weights[b], weights[c] = 4, 6
		}
		probes++
		return weights[e], nil
	})
	least, _ := Optimum(t.Context(), 3*gadgets+1, edges, weights)
	if err != nil || probes != 2*gadgets || least != gadgets {
		t.Errorf("%d probes, and an optimum of %d: %v", probes, least, err)
	}
}

func TestFailedProbeEndsTheRun(t *testing.T) {
	broken := errors.New("broken")
	if _, err := SolveIntervals(t.Context(), 2, []Interval{{0, 1, 0, 2}, {0, 1, 1, 3}}, func(int32) (float64, error) { return 0, broken }); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

// distances is the intervals of a complete graph. Its floats order the limits
// rightly only for the points below: random ones, or small whole numbers on a line.
func distances(balls []Ball, positions []exact.Point, probed uint) (edges []Interval) {
	known := func(v int) Ball {
		if probed>>v&1 == 1 {
			return Ball{Centre: positions[v]}
		}
		return balls[v]
	}
	for u := range balls {
		for v := u + 1; v < len(balls); v++ {
			a, b := known(u), known(v)
			d := math.Hypot(math.Hypot(a.Centre[0]-b.Centre[0], a.Centre[1]-b.Centre[1]), a.Centre[2]-b.Centre[2])
			edges = append(edges, Interval{int32(u), int32(v), d - a.Radius - b.Radius, d + a.Radius + b.Radius})
		}
	}
	return edges
}

func randomBalls(random *rand.Rand, n, dimensions int) (balls []Ball, positions []exact.Point) {
	for widest := []float64{0.5, 2, 6}[random.IntN(3)]; len(balls) < n; {
		var b Ball
		var p exact.Point
		if random.IntN(4) > 0 {
			b.Radius = widest * random.Float64()
		}
		for i := range dimensions {
			b.Centre[i] = 20 * random.Float64()
			p[i] = b.Centre[i] + b.Radius*(2*random.Float64()-1)
		}
		if dimensions == 1 {
			b.Centre[0], b.Radius, p[0] = math.Round(b.Centre[0]), math.Round(b.Radius), math.Round(p[0])
		}
		if b.Admits(p) {
			balls, positions = append(balls, b), append(positions, p)
		}
	}
	return balls, positions
}

func TestPointsAgainstBruteForce(t *testing.T) {
	bounded, overlapping := 0, 0
	for seed := range uint64(1200) {
		random := rand.New(rand.NewPCG(seed, 2))
		n := random.IntN(8)
		if seed%20 == 0 {
			n = 20
		}
		balls, positions := randomBalls(random, n, 1+random.IntN(3))
		probed, probes := uint(0), 0
		got, err := SolvePoints(t.Context(), balls, func(v int32) (exact.Point, error) {
			probed, probes = probed|1<<v, probes+1
			return positions[v], nil
		})
		known, actual := distances(balls, positions, probed), distances(balls, positions, 1<<n-1)
		want := kruskal(n, actual, func(a, b int) int { return cmp.Compare(actual[a].Low, actual[b].Low) })
		same := slices.EqualFunc(got.Edges, want, func(ends [2]int32, e int32) bool { return ends == [2]int32{actual[e].U, actual[e].V} })
		if err != nil || !same || !proves(n, known, want) {
			t.Fatalf("seed %d: got %v and %v, want a proof of %v", seed, got.Edges, err, want)
		}
		overlap := slices.ContainsFunc(distances(balls, positions, 0), func(e Interval) bool { return e.Low < 0 })
		switch {
		case overlap != (got.Overlap != nil):
			t.Fatalf("seed %d: the overlap is %v", seed, got.Overlap)
		case overlap:
			overlapping++
		case n < 8:
			least := fewest(n, n, func(probed uint) []Interval { return distances(balls, positions, probed) })
			bounded += min(least, 1)
			if probes > 4*least {
				t.Fatalf("seed %d: %d probes, where %d are enough", seed, probes, least)
			}
		}
	}
	if bounded < 100 || overlapping < 100 {
		t.Errorf("%d problems needed probes, and %d overlapped", bounded, overlapping)
	}
}
