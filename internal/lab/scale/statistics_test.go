package scale

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func TestStatistics(t *testing.T) {
	var upTo200 []float64
	for _, i := range rand.Perm(200) {
		upTo200 = append(upTo200, float64(i+1))
	}
	for name, c := range map[string]struct{ got, want float64 }{
		"median":              {percentile(upTo200, 50), 100},
		"p99":                 {percentile(upTo200, 99), 198},
		"median of three":     {percentile([]float64{3, 1, 2}, 50), 2},
		"p99 of few":          {percentile([]float64{3, 1, 2}, 99), 3},
		"percentile of none":  {percentile(nil, 50), unknown},
		"even":                {balance([]float64{2, 2}), 1},
		"all on one":          {balance([]float64{0, 6, 0}), 3},
		"balance of nothing":  {balance([]float64{0, 0}), unknown},
		"balance with a hole": {balance([]float64{1, unknown}), unknown},
		"ratio to zero":       {ratio(1, 0), unknown},
	} {
		if fmt.Sprint(c.got) != fmt.Sprint(c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}
