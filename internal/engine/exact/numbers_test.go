package exact_test

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

const (
	least = math.SmallestNonzeroFloat64
	most  = math.MaxFloat64
	ulp   = 0x1p-52
)

var landmarks = []float64{
	0, least, 2 * least, 3 * least, 0x1p-1022 - least, 0x1p-1022, 0x1p-960, 0x1p-537, 1e-300,
	0.1, 1 - ulp/2, 1, 1 + ulp, 3, 0x1p53, 0x1p512, 1e300, most / 2, most - 0x1p971, most,
}

// A family draws finite magnitudes of one kind.
type family struct {
	name      string
	ordinary  bool // far from both ends of the float64 range
	magnitude func(*rand.Rand) float64
}

var families = []family{
	{"uniform", true, (*rand.Rand).Float64},
	{"integers", true, func(r *rand.Rand) float64 { return float64(r.IntN(4)) }},
	{"decimals", true, func(r *rand.Rand) float64 { return float64(r.IntN(30)) / 10 }},
	{"ulps", true, func(r *rand.Rand) float64 { return 1 + float64(r.IntN(9)-4)*ulp }},
	{"mixed", true, func(r *rand.Rand) float64 { return math.Ldexp(r.Float64(), r.IntN(161)-80) }},
	{"scales", false, func(r *rand.Rand) float64 { return float64(r.IntN(4)) * math.Pow10(50*r.IntN(13)-300) }},
	{"subnormals", false, func(r *rand.Rand) float64 { return math.Float64frombits(r.Uint64N(2 << r.IntN(54))) }},
	{"tiny", false, func(r *rand.Rand) float64 { return math.Ldexp(r.Float64(), -500*r.IntN(3)-r.IntN(60)) }},
	{"huge", false, func(r *rand.Rand) float64 { return most * r.Float64() }},
	{"landmarks", false, func(r *rand.Rand) float64 { return landmarks[r.IntN(len(landmarks))] }},
	{"bits", false, func(r *rand.Rand) float64 { return math.Float64frombits(r.Uint64N(math.Float64bits(most))) }},
}

// source is a seeded stream of one family's numbers.
type source struct {
	*rand.Rand
	family
	seed uint64
}

// eachSource runs a test on the given number of seeds of every family.
func eachSource(t *testing.T, seeds uint64, test func(*testing.T, source)) {
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			for seed := range seeds {
				test(t, source{rand.New(rand.NewPCG(seed, 0)), f, seed})
			}
		})
	}
}

func eachOrdinarySource(t *testing.T, test func(*testing.T, source)) {
	eachSource(t, 1, func(t *testing.T, s source) {
		if s.ordinary {
			test(t, s)
		}
	})
}

func (s source) number() float64 { return math.Copysign(s.magnitude(s.Rand), s.NormFloat64()) }

// lines draws n lines whose ages are not in the order of the list.
func (s source) lines(n int) []exact.Line {
	lines := make([]exact.Line, n)
	for i, age := range s.Perm(n) {
		lines[i] = exact.Line{W: s.number(), Slope: s.number(), ID: uint64(age + 1)}
	}
	return lines
}

// closeTimes lists finite times about the rounded crossing of a and b, where
// comparing them is hardest.
func closeTimes(a, b exact.Line) [3]float64 {
	t := (b.W - a.W) / (a.Slope - b.Slope)
	if math.IsNaN(t) {
		t = 0
	}
	t = min(max(t, -most), most)
	return [3]float64{math.Nextafter(t, -most), t, math.Nextafter(t, most)}
}

func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// weighed is a line with its exact weight at some time.
type weighed struct {
	exact.Line
	weight *big.Rat
}

func weigh(l exact.Line, t float64) weighed {
	w := rational(t)
	return weighed{l, w.Add(w.Mul(w, rational(l.Slope)), rational(l.W))}
}

func (a weighed) compare(b weighed) int {
	return cmp.Or(a.weight.Cmp(b.weight), cmp.Compare(a.Slope, b.Slope), cmp.Compare(a.ID, b.ID))
}
