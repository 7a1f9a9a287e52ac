package text

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestParseNumber(t *testing.T) {
	for s, want := range map[string]float64{
		"0": 0, "-0": math.Copysign(0, -1), "+1.": 1, ".5": 0.5, "−2.5": -2.5, "1E-3": 0.001, "1e-999": 0,
		"5e-324": 5e-324, "9007199254740993": 9007199254740992, "1.7976931348623157e308": math.MaxFloat64,
	} {
		if got, err := ParseNumber(s); err != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Errorf("ParseNumber(%q) = %v, %v; want %v", s, got, err, want)
		}
	}
	for cause, inputs := range map[string][]string{
		"is not a number":            {"", "-", ".", "-.", "1.2.3", "1e", " 1", "0x1p2", "1_000", "--1"},
		"is not a finite number":     {"nan", "Inf", "-infinity"},
		"is too large for a float64": {"1e309", "-1.8e308"},
		"is too long for a number":   {"1" + strings.Repeat("0", 900) + "e-900"},
	} {
		for _, s := range inputs {
			if _, err := ParseNumber(s); err == nil || err.Error() != Quote(s)+" "+cause {
				t.Errorf("ParseNumber(%s): got %v, want one that %s", Quote(s), err, cause)
			}
		}
	}
}

func TestShortNumbersRoundAsStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200_000 {
		digits := strings.Repeat("0", random.IntN(6)) + strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		point := random.IntN(len(digits) + 1)
		s := digits[:point] + "." + digits[point:]
		want, _ := strconv.ParseFloat(s, 64)
		if got, err := ParseNumber(s); err != nil || got != want {
			t.Fatalf("ParseNumber(%q) = %v, %v; want %v", s, got, err, want)
		}
	}
}
