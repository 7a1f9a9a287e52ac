package text

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func checkShort(t *testing.T, s string) (accepted bool) {
	t.Helper()
	got, ok := parseShort(s, '.')
	want, err := strconv.ParseFloat(s, 64)
	if ok && (err != nil || math.Float64bits(got) != math.Float64bits(want)) {
		t.Fatalf("%q is read as %v; strconv gives %v, %v", s, got, want, err)
	}
	return ok
}

func TestSpoiltNumbersAreNotMisread(t *testing.T) {
	const others = "..--+e/:, \x00\xb0"
	random := rand.New(rand.NewPCG(7, 8))
	for range 300_000 {
		s := make([]byte, 1+random.IntN(24))
		for i := random.IntN(4); i < len(s); i++ {
			s[i] = byte(random.IntN(10))
		}
		for i := range s {
			s[i] += '0'
		}
		for range random.IntN(3) {
			s[random.IntN(len(s))] = others[random.IntN(len(others))]
		}
		checkShort(t, string(s))
		checkShort(t, "-"+string(s))
	}
}

// The hardest texts to round are those at, or next to, the middle between two float64.
func TestNearTiesRoundAsStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 50_000 {
		odd := 1<<53 | random.Uint64N(1<<53) | 1
		middle := new(big.Float).SetUint64(odd)
		middle.SetMantExp(middle, random.IntN(64)-54)
		whole, _ := middle.Uint64()
		s := middle.Text('f', mostDigits-len(strconv.FormatUint(whole, 10)))
		if !checkShort(t, s) {
			t.Fatalf("%q is not taken for short", s)
		}
	}
}
