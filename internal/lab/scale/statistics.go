package scale

import (
	"math"
	"slices"
)

// percentile is by nearest rank, and so one of the values.
func percentile(values []float64, percent int) float64 {
	if len(values) == 0 {
		return unknown
	}
	rank := (len(values)*percent + 99) / 100
	return slices.Sorted(slices.Values(values))[rank-1]
}

// median is unknown if any of the values is. Of an even number, it is halfway between the middle two.
func median(values []float64) float64 {
	if len(values) == 0 || !known(sum(values)) {
		return unknown
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func ratio(a, b float64) float64 {
	if b == 0 {
		return unknown
	}
	return a / b
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// balance is the greatest value over the mean: 1 if all are equal, and their number if one has everything.
func balance(values []float64) float64 {
	return ratio(slices.Max(values)*float64(len(values)), sum(values))
}

func known(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
