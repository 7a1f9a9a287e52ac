// Package globe turns latitudes and longitudes into points in space, and the straight distances
// between those into metres along the surface. The two kinds of distance are in the same order,
// so the Euclidean tree of the points is their tree on the globe.
//
// The Earth is taken for a sphere. The sines come from this package's own series, in which every
// rounding is fixed, because those of package math differ in the last bit between processors.
package globe

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// Radius is the Earth's mean radius in metres.
const Radius = 6371008.8

// Point returns a place given in degrees as metres from the Earth's centre. The z axis
// points north, and the x axis to longitude 0.
func Point(latitude, longitude float64) exact.Point {
	north, outward := sinCosDegrees(latitude)
	east, greenwich := sinCosDegrees(longitude)
	outward *= Radius
	return exact.Point{outward * greenwich, outward * east, Radius * north}
}

// Degrees returns the place on the surface above a point. It is for display, and may differ
// in the last bit between processors.
func Degrees(p exact.Point) (latitude, longitude float64) {
	const perRadian = 180 / math.Pi
	return math.Atan2(p[2], math.Hypot(p[0], p[1])) * perRadian, math.Atan2(p[1], p[0]) * perRadian
}

// Arc returns the distance along the surface between two places that are a chord apart.
func Arc(chord float64) float64 {
	sine := min(chord/(2*Radius), 1)
	if sine <= 0.5 {
		return 2 * Radius * arcsine(sine)
	}
	return 2 * Radius * math.FMA(-2, arcsine(math.Sqrt((1-sine)/2)), math.Pi/2)
}

// Chord undoes [Arc]. An arc of half the way round or more gives a length that no chord exceeds.
func Chord(arc float64) float64 {
	if arc >= math.Pi*Radius {
		return max(arc, 2*Radius)
	}
	sine, _ := sinCosDegrees(arc / (2 * Radius * math.Pi / 180))
	return 2 * Radius * sine
}

// sinCosDegrees is exact at the multiples of 90°, and the same for angles that are whole turns apart.
func sinCosDegrees(degrees float64) (sin, cos float64) {
	degrees = math.Remainder(degrees, 360)
	quarters := math.Round(degrees / 90)
	x := math.FMA(-90, quarters, degrees) * (math.Pi / 180)

	// With |x| ≤ π/4, the first term of Taylor's series to be left out is below 2⁻⁶⁷.
	square := x * x
	sin, cos = 1, 1
	for n := 18.0; n > 0; n -= 2 {
		sin = math.FMA(-square/(n*(n+1)), sin, 1)
		cos = math.FMA(-square/(n*(n-1)), cos, 1)
	}
	sin *= x
	switch int(quarters) & 3 {
	case 1:
		return cos, -sin
	case 2:
		return -sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}

// arcsine sums Taylor's series for 0 ≤ x ≤ ½, where each term is under a quarter of the last.
func arcsine(x float64) float64 {
	square, term, tail := x*x, x, 0.0
	for n := 1.0; term > x*0x1p-56; n += 2 {
		term = term * square * n / (n + 1)
		tail += term / (n + 2)
	}
	return x + tail
}
