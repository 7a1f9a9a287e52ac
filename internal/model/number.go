package model

import "math"

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Unsigned turns −0 into 0.
func Unsigned(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}
