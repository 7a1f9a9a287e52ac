package oracle

import (
	"cmp"
	"math"
	"math/big"

	"github.com/kinetic-mst/kmst/internal/model"
)

// exactBits is a precision at which no sum here rounds: products of two
// float64 values are multiples of 2^-2148 below 2^2048, which is 4196 bits, and
// the rest is room for carries.
const exactBits = 4352

func exact() *big.Float { return new(big.Float).SetPrec(exactBits) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func plusZero(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}

// An edge never changes its numbers, so what it remembers stays true: `set`
// makes another edge of the same age.
type edge struct {
	model.Edge
	u, v, age int
	w, slope  *big.Float

	weighedAt float64
	weight    *big.Float
	crossings map[*edge]float64
}

func newEdge(e model.Edge, u, v, age int) *edge {
	e.W, e.Slope = plusZero(e.W), plusZero(e.Slope)
	w := big.NewFloat(e.W)
	return &edge{
		Edge: e, u: u, v: v, age: age,
		w: w, slope: big.NewFloat(e.Slope),
		weighedAt: 0, weight: w,
		crossings: map[*edge]float64{},
	}
}

func (e *edge) weightAt(t float64) *big.Float {
	if t != e.weighedAt {
		rise := exact().Mul(e.slope, big.NewFloat(t))
		e.weighedAt, e.weight = t, exact().Add(e.w, rise)
	}
	return e.weight
}

// orderAt is the contract's order of edges at time t.
func orderAt(t float64) func(a, b *edge) int {
	return func(a, b *edge) int {
		return cmp.Or(a.weightAt(t).Cmp(b.weightAt(t)), cmp.Compare(a.Slope, b.Slope), byAge(a, b))
	}
}

func byAge(a, b *edge) int { return cmp.Compare(a.age, b.age) }

// overtakes returns the first float64 time at which e, which now comes after f,
// comes before it, or +Inf if there is none. A tie goes to the smaller slope,
// so that time is the crossing of the two lines, rounded up.
func (e *edge) overtakes(f *edge) float64 {
	if e.Slope >= f.Slope {
		return math.Inf(1)
	}
	t, known := e.crossings[f]
	if !known {
		t = quotientUp(exact().Sub(e.w, f.w), exact().Sub(f.slope, e.slope))
		e.crossings[f] = t
	}
	return t
}

// quotientUp returns the least float64 that is not below a/b.
func quotientUp(a, b *big.Float) float64 {
	q, accuracy := new(big.Float).SetPrec(53).SetMode(big.ToPositiveInf).Quo(a, b).Float64()
	if accuracy == big.Below { // subnormals have fewer than 53 bits, and Float64 rounds to nearest
		q = math.Nextafter(q, math.Inf(1))
	}
	return plusZero(q)
}
