package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// reference takes the roots, with so many bits that only a true tie looks like one.
func (l *Length) reference() *big.Float {
	const bits = 20_000
	sum := new(big.Float).SetPrec(bits)
	for i := range l.a {
		d := new(big.Float).SetPrec(bits).Sub(big.NewFloat(l.a[i]), big.NewFloat(l.b[i]))
		sum.Add(sum, d.Mul(d, d))
	}
	return sum.Add(sum.Add(sum.Sqrt(sum), big.NewFloat(l.offsets[0])), big.NewFloat(l.offsets[1]))
}

func TestLengthsCompareExactly(t *testing.T) {
	ties := 0
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 0))
		scale := []float64{1, 1, 0.1, 0x1p-1070, 1e-170, 1e170, 0x1p1021}[random.IntN(7)]
		number := func(most int) float64 {
			x := float64(random.IntN(2*most+1)-most) * scale
			if random.IntN(12) == 0 {
				return math.Nextafter(x, float64(random.IntN(3)-1))
			}
			return x
		}
		draw := func() Length {
			return NewLength(Point{number(2), number(2), 0}, Point{number(2), number(2), number(random.IntN(2))}, number(1), number(random.IntN(2)))
		}
		a, b := draw(), draw()
		if seed%3 == 0 { // its mirror image, or nearly
			b = NewLength(Point{a.b[1], a.b[0], a.b[2]}, Point{a.a[1], a.a[0] + number(0), a.a[2]}, a.offsets[1], a.offsets[0])
		}
		x, y := a.reference(), b.reference()
		if x.Cmp(big.NewFloat(a.Least)) < 0 || x.Cmp(big.NewFloat(a.Most)) > 0 {
			t.Fatalf("seed %d: %+v is outside its bounds", seed, a)
		}
		gap := new(big.Float).Sub(x, y)
		want := gap.Sign()
		if gap.MantExp(nil) < -15_000 {
			want = 0
		}
		if got := a.Compare(&b); got != want || b.Compare(&a) != -want {
			t.Fatalf("seed %d: %+v against %+v gives %d, want %d", seed, a, b, got, want)
		}
		ties += 1 - want*want
	}
	if ties < 100 {
		t.Errorf("only %d ties", ties)
	}
}
