package text

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

// checkFormats compares both ways of writing with strconv, for x and the float64 on either side.
func checkFormats(t *testing.T, x float64, significant int) {
	t.Helper()
	for _, x := range []float64{x, -x, math.Nextafter(x, 0), math.Nextafter(x, math.Inf(1))} {
		if got, want := string(AppendShortest(nil, x)), strconv.FormatFloat(x, 'f', -1, 64); got != want {
			t.Fatalf("%b is written %s, want %s", x, got, want)
		}
		if got, want := string(AppendRounded(nil, x, significant)), strconv.FormatFloat(x, 'g', significant, 64); got != want {
			t.Fatalf("%b is written %s in %d digits, want %s", x, got, significant, want)
		}
	}
}

func TestBordersAreWrittenAsStrconv(t *testing.T) {
	for significant := 1; significant <= uniqueDigits; significant++ {
		for _, x := range []float64{0, math.NaN(), math.Inf(1), math.MaxFloat64, math.SmallestNonzeroFloat64} {
			checkFormats(t, x, significant)
		}
		for exponent := -20; exponent <= 60; exponent++ {
			checkFormats(t, math.Ldexp(1, exponent), significant)
			checkFormats(t, math.Pow10(exponent), significant)
			checkFormats(t, math.Pow10(exponent)*(1-math.Pow10(-significant)/2), significant)
		}
	}
}

func TestNumbersAreWrittenAsStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 100_000 {
		significant := 1 + random.IntN(uniqueDigits)
		power := powersOfTen[random.IntN(len(powersOfTen))]
		short := random.Uint64N(powersOfTen[significant])
		checkFormats(t, quotient(short, power), significant)
		checkFormats(t, quotient(10*short+5, power), significant) // nearly or exactly a tie
		checkFormats(t, math.Ldexp(random.Float64(), random.IntN(80)-20), significant)
	}
}
