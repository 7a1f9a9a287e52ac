package plot

import (
	"math"
	"slices"
	"strconv"
)

const (
	// Values that differ by more than this factor get a logarithmic axis.
	linearRange = 50
	mostSteps   = 6
)

// axis is the vertical one. It runs from its first tick to its last.
type axis struct {
	ticks       []float64
	logarithmic bool
}

func newAxis(values []float64) (a axis) {
	if len(values) == 0 || slices.Max(values) == 0 {
		return axis{ticks: []float64{0, 1}}
	}
	least, most := slices.Min(values), slices.Max(values)
	if a.logarithmic = least > 0 && most > linearRange*least; a.logarithmic {
		for power := math.Floor(math.Log10(least)); power <= math.Ceil(math.Log10(most)); power++ {
			a.ticks = append(a.ticks, math.Pow(10, power))
		}
		return a
	}
	step := roundStep(most / mostSteps)
	for i := range int(math.Ceil(most/step)) + 1 {
		a.ticks = append(a.ticks, float64(i)*step)
	}
	return a
}

// roundStep is the least of 1, 2 or 5 times a power of ten that reaches x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

// place is the vertical position of a value.
func (a axis) place(value float64) float64 {
	low, high := a.ticks[0], a.ticks[len(a.ticks)-1]
	if a.logarithmic {
		value, low, high = math.Log(value), math.Log(low), math.Log(high)
	}
	return bottom - height*(value-low)/(high-low)
}

// Short writes a finite number that is not negative in three digits, as 0.125, 12.5k or 1M.
func Short(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64) // rounds
	unit, suffixes := 1.0, []string{"", "k", "M", "G"}
	for x >= 1000*unit && len(suffixes) > 1 {
		unit, suffixes = 1000*unit, suffixes[1:]
	}
	return strconv.FormatFloat(x/unit, 'f', -1, 64) + suffixes[0]
}
