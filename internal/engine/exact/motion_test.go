package exact_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// someMotions returns four motions of one kind: integers, tenths, any digits, nearly equal, or of mixed magnitudes.
func someMotions(r *rand.Rand) (m [4]exact.Motion) {
	kind := r.IntN(5)
	number := func() float64 {
		small := float64(r.IntN(4))
		return [...]float64{small, small / 10, r.NormFloat64(), 1e6 + small*0x1p-33, math.Ldexp(small-1, 300*r.IntN(7)-900)}[kind]
	}
	for i := range m {
		m[i] = exact.Motion{From: exact.Point{number(), number(), number()}, To: exact.Point{number(), number(), number()}}
	}
	return m
}

func someWindow(r *rand.Rand) (span exact.Span, start, end float64) {
	span = []exact.Span{{T0: 0, T1: 4}, {T0: -0.3, T1: 0.9}, {T0: 1.7e9, T1: 1.7e9 + 0.1}}[r.IntN(3)]
	at := func(share float64) float64 { return min(span.T0+share*(span.T1-span.T0), span.T1) }
	return span, at(float64(r.IntN(3)) / 4), at(0.75 + float64(r.IntN(2))/2)
}

// trueDot is the dot product of a separation's vectors at two times, in rational numbers.
func trueDot(span exact.Span, s exact.Separation, t, u float64) *big.Rat {
	less := func(a, b float64) *big.Rat {
		return new(big.Rat).Sub(new(big.Rat).SetFloat64(a), new(big.Rat).SetFloat64(b))
	}
	along := func(k int, t float64) *big.Rat {
		early, late := less(span.T1, t), less(t, span.T0)
		early.Mul(early, less(s.A.From[k], s.B.From[k]))
		late.Mul(late, less(s.A.To[k], s.B.To[k]))
		return early.Quo(early.Add(early, late), less(span.T1, span.T0))
	}
	sum := new(big.Rat)
	for k := range 3 {
		sum.Add(sum, new(big.Rat).Mul(along(k, t), along(k, u)))
	}
	return sum
}

func compareWith(x *big.Rat, y float64) int { return x.Cmp(new(big.Rat).SetFloat64(y)) }

func TestBoundsHoldTheTrueCoefficients(t *testing.T) {
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 0))
		m := someMotions(r)
		span, t0, t1 := someWindow(r)
		s, start, end := exact.Separation{A: &m[0], B: &m[1]}, span.At(t0), span.At(t1)
		truth := [3]*big.Rat{trueDot(span, s, t0, t0), trueDot(span, s, t0, t1), trueDot(span, s, t1, t1)}
		curve, one, other := start.Curve(&end, s), start.Flock(&end, s.A), start.Flock(&end, s.B)
		for k, bounds := range curve {
			if bounds.Most == math.MaxFloat64 {
				continue
			}
			if compareWith(truth[k], bounds.Least) < 0 || compareWith(truth[k], bounds.Most) > 0 {
				t.Fatalf("seed %d: coefficient %d is %v, outside %v", seed, k, truth[k].FloatString(30), bounds)
			}
			// The least float that is no lower than the coefficient is a ceiling that the two are not above.
			top := exact.Ceiling{0, -math.MaxFloat64, 0}
			top[k], _ = truth[k].Float64()
			if compareWith(truth[k], top[k]) > 0 {
				top[k] = exact.After(top[k])
			}
			if one.Above(&other, &top) || exact.Apart(&one.Start.Low, &other.Start.Low) > one.Reach(&other, &top) {
				t.Fatalf("seed %d: two points are taken to be above their own coefficient %d", seed, k)
			}
		}
	}
}

func TestOvertakingIsTheFirstFloatWithTheOtherOrder(t *testing.T) {
	found := 0
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := someMotions(r)
		span, now, until := someWindow(r)
		a, b := exact.Separation{A: &m[0], B: &m[1], ID: 1}, exact.Separation{A: &m[2], B: &m[3], ID: 2}
		if start := span.At(now); start.Less(a, b) {
			a, b = b, a
		}
		order := func(t float64) int { return trueDot(span, a, t, t).Cmp(trueDot(span, b, t, t)) }
		last := until
		if at := span.Overtaking(a, b, now, until); at <= until {
			if at <= now || order(at) > 0 {
				t.Fatalf("seed %d: nothing has overtaken at %v", seed, at)
			}
			last = exact.Before(at)
			found++
		}
		for _, share := range []float64{0, 0.2, 0.4, 0.6, 0.8, 2} {
			if at := min(now+share*(last-now), last); order(at) < 0 {
				t.Fatalf("seed %d: the overtaking comes by %v, and not after %v", seed, at, last)
			}
		}
	}
	if found < 100 {
		t.Errorf("only %d cases had an overtaking", found)
	}
}
