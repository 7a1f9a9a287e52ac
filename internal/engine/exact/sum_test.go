package exact_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

func TestSumRoundsOnce(t *testing.T) {
	for name, c := range map[string]struct {
		terms []float64
		want  float64
	}{
		"empty":                  {nil, 0},
		"cancellation":           {[]float64{1e300, 1, least, -1e300, -1}, least},
		"half down to even":      {[]float64{1, ulp / 2}, 1},
		"half up to even":        {[]float64{1 + ulp, ulp / 2}, 1 + 2*ulp},
		"just over half":         {[]float64{1, ulp / 2, least}, 1 + ulp},
		"just under half":        {[]float64{1 + ulp, ulp / 2, -least}, 1 + ulp},
		"a long borrow":          {[]float64{most, -least}, most},
		"subnormal":              {[]float64{0x1p-1022, -least}, 0x1p-1022 - least},
		"overflow":               {[]float64{most, most}, math.Inf(1)},
		"overflow undone":        {[]float64{most, most, most, -most, -most}, most},
		"rounding into overflow": {[]float64{most, 0x1p970}, math.Inf(1)},
		"just short of overflow": {[]float64{most, 0x1p970, -least}, most},
	} {
		for _, sign := range []float64{1, -1} {
			var sum exact.Sum
			for _, x := range c.terms {
				sum.Add(sign * x)
			}
			if got := sum.Float(); got != sign*c.want {
				t.Errorf("%s: got %v, want %v", name, got, sign*c.want)
			}
		}
	}
}

// Terms are added and then taken away in another order, down to a zero with no sign.
func TestSumMatchesRationals(t *testing.T) {
	eachSource(t, 30, func(t *testing.T, s source) {
		terms := make([]float64, 1+s.IntN(40))
		for i := range terms {
			terms[i] = s.number()
		}
		for _, i := range s.Perm(len(terms)) {
			terms = append(terms, -terms[i])
		}
		var sum exact.Sum
		sum.CarryAfter(1 + s.IntN(2*len(terms)))
		total := new(big.Rat)
		for i, x := range terms {
			sum.Add(x)
			want, _ := total.Add(total, rational(x)).Float64()
			if got := sum.Float(); math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("seed %d: the sum of %v is %v, want %v", s.seed, terms[:i+1], got, want)
			}
		}
	})
}

func TestSumOfManyLargeTerms(t *testing.T) {
	const n = 1 << 16
	var sum exact.Sum
	for _, x := range slices.Concat(slices.Repeat([]float64{most}, n), []float64{0.1}, slices.Repeat([]float64{-most / 2}, 2*n)) {
		sum.Add(x)
	}
	if got := sum.Float(); got != 0.1 {
		t.Errorf("got %v, want 0.1", got)
	}
}
