package exact_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

func TestLessMatchesRationals(t *testing.T) {
	eachSource(t, 600, func(t *testing.T, s source) {
		lines := s.lines(2)
		a, b := lines[0], lines[1]
		near := closeTimes(a, b)
		for _, at := range append(near[:], 0, s.number()) {
			want := weigh(a, at).compare(weigh(b, at)) < 0
			if exact.Less(a, b, at) != want || exact.Less(b, a, at) == want || exact.Less(a, a, at) {
				t.Fatalf("seed %d: at %v, %v before %v should be %v", s.seed, at, a, b, want)
			}
		}
	})
}

func TestCrossingIsTheFirstFloatInTheNewOrder(t *testing.T) {
	eachSource(t, 600, func(t *testing.T, s source) {
		lines := s.lines(2)
		a, b := lines[0], lines[1]
		if a.Slope == b.Slope {
			return
		}
		if a.Slope < b.Slope {
			a, b = b, a
		}
		crossed := func(at float64) bool { return weigh(b, at).compare(weigh(a, at)) < 0 }
		got := exact.Crossing(a, b)
		early := got <= most && !crossed(got)
		late := got > -most && crossed(math.Nextafter(got, -most))
		if early || late {
			t.Fatalf("seed %d: Crossing(%v, %v) = %v: early %v, late %v", s.seed, a, b, got, early, late)
		}
	})
}

func TestCrossingAtTheLimits(t *testing.T) {
	for name, c := range map[string]struct{ aW, aSlope, bW, bSlope, want float64 }{
		"zero has no sign":          {1, 1, 1, 0, 0},
		"a third rounds up":         {0, 3, 1, 0, 0x1.5555555555556p-2},
		"just after zero":           {0, most, least, 0, least},
		"just before zero":          {least, most, 0, 0, 0},
		"both differences overflow": {-most, most, most, -most, 1},
		"the weights overflow":      {-most, 4, most, 0, most / 2},
		"the slopes overflow":       {0, most, most, -most, 0.5},
		"the last float":            {0, 1, most, 0, most},
		"beyond the last float":     {-least, 1, most, 0, math.Inf(1)},
		"before the first float":    {most, least, -most, 0, -most},
	} {
		got := exact.Crossing(exact.Line{W: c.aW, Slope: c.aSlope, ID: 1}, exact.Line{W: c.bW, Slope: c.bSlope, ID: 2})
		if math.Float64bits(got) != math.Float64bits(c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestBeforeAndAfter(t *testing.T) {
	eachSource(t, 300, func(t *testing.T, s source) {
		x := s.number()
		if before, after := exact.Before(x), exact.After(x); before != math.Nextafter(x, math.Inf(-1)) || after != math.Nextafter(x, math.Inf(1)) {
			t.Fatalf("seed %d: the neighbours of %v are given as %v and %v", s.seed, x, before, after)
		}
	})
}

func TestKindsOfLink(t *testing.T) {
	for id, want := range map[uint64]struct{ real, gap bool }{
		exact.Tie: {}, 1: {real: true}, exact.FirstGap - 1: {real: true}, exact.FirstGap: {gap: true}, math.MaxUint64: {gap: true},
	} {
		if l := (exact.Line{ID: id}); l.Real() != want.real || l.Gap() != want.gap {
			t.Errorf("ID %d: Real %v, Gap %v, want %+v", id, l.Real(), l.Gap(), want)
		}
	}
}

// Only the math/big tier allocates, so no allocation means that it never ran,
// not even at ties and crossings.
func TestOrdinaryNumbersNeverNeedBigArithmetic(t *testing.T) {
	eachOrdinarySource(t, func(t *testing.T, s source) {
		lines, swaps := s.lines(100), 0
		allocations := testing.AllocsPerRun(3, func() {
			for _, a := range lines {
				for _, b := range lines {
					near := closeTimes(a, b)
					if a.Slope > b.Slope && exact.Less(a, b, near[1]) != exact.Less(a, b, exact.Crossing(a, b)) {
						swaps++
					}
				}
			}
		})
		if allocations > 0 || swaps == 0 {
			t.Errorf("seed %d: %v allocations, with %d close calls", s.seed, allocations, swaps)
		}
	})
}

func TestAllocationsRevealBigArithmetic(t *testing.T) {
	a, b := exact.Line{W: -most, Slope: most, ID: 1}, exact.Line{W: most, Slope: -most, ID: 2}
	if testing.AllocsPerRun(3, func() { exact.Less(a, b, 1) }) == 0 {
		t.Error("a tie between overflowing differences did not allocate, so allocations no longer count the math/big tier")
	}
}

// Lines that are made to meet at a float miss it only by their rounding, which is where a quick quotient could err.
func TestCrossingBesideAFloat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	number := func() float64 { return math.Ldexp(r.NormFloat64(), r.IntN(3)*(r.IntN(120)-60)) }
	for range 20_000 {
		a, b, meeting := exact.Line{Slope: number(), ID: 1}, exact.Line{Slope: number(), ID: 2}, number()
		a.Slope, b.Slope = max(a.Slope, b.Slope), min(a.Slope, b.Slope)
		// One weight takes the leading part of the gap between the lines, and the other most of the rest.
		gap := rational(a.Slope)
		gap.Sub(gap, rational(b.Slope)).Mul(gap, rational(meeting))
		b.W, _ = gap.Float64()
		a.W, _ = gap.Sub(rational(b.W), gap).Float64()
		a.W += math.Ldexp(a.W*r.NormFloat64(), -r.IntN(60))
		crossed := func(at float64) bool { return weigh(b, at).compare(weigh(a, at)) < 0 }
		if got := exact.Crossing(a, b); !crossed(got) || crossed(exact.Before(got)) {
			t.Fatalf("Crossing(%v, %v) = %v, beside %v", a, b, got, meeting)
		}
	}
}
