package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// weightedMean is (a(t1 − t) + b(t − t0))/(t1 − t0), rounded once.
func weightedMean(t0, t, t1, a, b float64) float64 {
	rat := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	left, right := new(big.Rat).Sub(rat(t1), rat(t)), new(big.Rat).Sub(rat(t), rat(t0))
	span := new(big.Rat).Add(left, right)
	left.Add(left.Mul(left, rat(a)), right.Mul(right, rat(b)))
	mean, _ := left.Quo(left, span).Float64()
	return mean
}

func TestBetweenRoundsOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	kinds := []func() float64{
		func() float64 { return float64(random.IntN(9) - 4) },
		func() float64 { return float64(random.IntN(2000)-1000) / 10 },
		func() float64 { return 1.7e9 + float64(random.IntN(5)) },
		func() float64 { return 1 + float64(random.IntN(8))*0x1p-52 },
		random.NormFloat64,
		func() float64 { return math.Ldexp(random.NormFloat64(), random.IntN(320)-160) },
		func() float64 { return math.Ldexp(random.Float64()-0.5, random.IntN(2098)-1074) },
	}
	for range 10_000 {
		when, what := kinds[random.IntN(len(kinds))], kinds[random.IntN(len(kinds))]
		times := []float64{when(), when(), when()}
		slices.Sort(times)
		if len(slices.Compact(times)) < 3 {
			continue
		}
		a, b := what(), what()
		instant := NewInterpolation(times[0], times[1], times[2])
		if got, want := instant.Between(a, b), weightedMean(times[0], times[1], times[2], a, b); got != want {
			t.Fatalf("from %v to %v at %v: got %v, want %v", a, b, times, got, want)
		}
	}
}
