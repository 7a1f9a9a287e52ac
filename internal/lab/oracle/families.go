package oracle

import (
	"math"
	"math/rand/v2"
)

// A family is a kind of numbers for a scenario. Products are converted to
// float64 before they are added, which forbids fusing, so that a seed means
// the same scenario on every architecture.
type family struct {
	name string
	// line draws the numbers of an edge made at the given time. They may overflow.
	line func(r *rand.Rand, now float64) (w, slope float64)
	// time is a rising function that maps [0, 1] to where most lines cross.
	time func(progress float64) float64
}

const ulp = 0x1p-52

var families = [...]family{
	{"generic", genericLine, func(p float64) float64 { return 2 * p }},
	{"ties", twice(smallInteger), func(p float64) float64 { return math.Round(32*p) / 8 }},
	{"one-point", concurrentLine, func(p float64) float64 { return math.Round(64*p) / 8 }},
	{"ulps", twice(nearOne), func(p float64) float64 { return 3 * p }},
	{"scales", twice(anyScale), func(p float64) float64 { return math.Pow10(int(600*p) - 300) }},
	{"extremes", twice(extreme), extremeTime},
	{"decimals", twice(shortDecimal), func(p float64) float64 { return math.Round(300*p) / 100 }},
	{"one-slope", parallelLine, func(p float64) float64 { return 100 * p }},
	{"crowded", crowdedLine, func(p float64) float64 { return 1 + float64((math.Round(128*p)-64)*ulp) }},
}

func twice(number func(*rand.Rand) float64) func(*rand.Rand, float64) (w, slope float64) {
	return func(r *rand.Rand, _ float64) (w, slope float64) { return number(r), number(r) }
}

// within draws an integer from -n to n.
func within(r *rand.Rand, n int) float64 { return float64(r.IntN(2*n+1) - n) }

func signedUnit(r *rand.Rand) float64 { return math.Copysign(r.Float64(), within(r, 1<<20)) }

func smallInteger(r *rand.Rand) float64 { return within(r, 3) }

func shortDecimal(r *rand.Rand) float64 { return within(r, 15) / 10 }

func nearOne(r *rand.Rand) float64 { return 1 + float64(within(r, 8)*ulp/2) }

// anyScale favours a few exponents, so that numbers also meet their equals.
func anyScale(r *rand.Rand) float64 {
	exponent := within(r, 300)
	if r.IntN(2) == 0 {
		exponent = 100 * within(r, 3)
	}
	return within(r, 9) * math.Pow10(int(exponent))
}

func extreme(r *rand.Rand) float64 {
	const least, most = math.SmallestNonzeroFloat64, math.MaxFloat64
	magnitude := pick(r, []float64{
		0, least, 2 * least, 3 * least, 0x1p-1022 - least, 0x1p-1022, 0x1p-537,
		0.5, 1, 1 + ulp, 3, 0x1p512, most / 2, most - 0x1p971, most,
	})
	return math.Copysign(magnitude, signedUnit(r))
}

// extremeTime lingers where ratios of extreme numbers gather: among the
// subnormals, about 1, and just short of overflow.
func extremeTime(p float64) float64 {
	switch {
	case p < 0.25:
		return math.Ldexp(1, int(240*p)-1075)
	case p < 0.75:
		return 8 * (p - 0.249)
	}
	return math.Ldexp(1, int(24*p)+1000)
}

// genericLine is among the other lines at about the present, however late.
func genericLine(r *rand.Rand, now float64) (w, slope float64) {
	slope = 2 * signedUnit(r)
	return signedUnit(r) - float64(slope*(now+r.Float64())), slope
}

// concurrentLine passes through one of a few points just ahead. Their times are
// thirds, so only some of them are float64 values.
func concurrentLine(r *rand.Rand, now float64) (w, slope float64) {
	thirds := float64(3*math.Floor(now)) + pick(r, []float64{3, 3, 3, 4, 4, 6})
	k := within(r, 20)
	return 5 - float64(k*thirds), 3 * k
}

func parallelLine(r *rand.Rand, _ float64) (w, slope float64) { return within(r, 50) / 10, -0.7 }

// crowdedLine has its root within a few dozen floats of 1.
func crowdedLine(r *rand.Rand, _ float64) (w, slope float64) {
	slope = signedUnit(r)
	return -slope * (1 + float64(within(r, 40)*ulp)), slope
}

func pick[T float64 | string | *edge | mix](r *rand.Rand, from []T) T {
	return from[r.IntN(len(from))]
}
