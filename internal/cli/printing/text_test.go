package printing

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestWeightsHaveTwelveFigures(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 0.1 + 0.2: "0.3", -241.0 / 3: "-80.3333333333", 1e-4: "0.0001", 0.99999999999999e-4: "0.0001",
		99999999999.99: "100000000000", 123456789012.6: "123456789013", 1234567890123.5: "1234567890123.5", math.Inf(1): "out of range",
	} {
		if got := WeightText(x); got != want {
			t.Errorf("%v is written %s, want %s", x, got, want)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		x := (2*random.Float64() - 1) * math.Pow10(random.IntN(24)-11)
		rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 11, 64), 64)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := WeightText(x), string(AppendFloat(nil, rounded)); got != want {
			t.Fatalf("%v is written %s, want %s", x, got, want)
		}
	}
}

func TestCountsAreGrouped(t *testing.T) {
	for n, want := range map[int]string{0: "0 edges", 1: "1 edge", 999: "999 edges", 1000: "1,000 edges", 12_034_005: "12,034,005 edges"} {
		if got := Counted(n, "edge", "edges"); got != want {
			t.Errorf("%d is written %s, want %s", n, got, want)
		}
	}
}
