package hullshard

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// Lower computes lower hulls, as the upper hulls of mirrored lines. It keeps only its
// memory from one call to the next. The zero value is ready.
type Lower struct{ mirror Path }

// Hull overwrites the front of lines with their lower hull over [t0, t1], in
// order of time, and returns that part.
func (h *Lower) Hull(lines []exact.Line, t0, t1 float64) []exact.Line {
	if len(lines) == 1 {
		return lines
	}
	h.mirror.Reset(t0, t1)
	for _, l := range lines {
		h.mirror.Push(mirrored(l))
	}
	hull := h.mirror.AppendHull(lines[:0])
	for i, l := range hull {
		hull[i] = mirrored(l)
	}
	return slices.Clip(hull)
}

// mirrored reverses the order of lines at every time, ties included.
func mirrored(l exact.Line) exact.Line { return exact.Line{W: -l.W, Slope: -l.Slope, ID: ^l.ID} }

// Heaviest is the index of the heaviest line of an upper hull at t, which must
// lie in the hull's stretch.
func Heaviest(hull []exact.Line, t float64) int { return extreme(hull, t, true) }

// Lightest is the index of the lightest line of a lower hull at t, which must
// lie in the hull's stretch.
func Lightest(hull []exact.Line, t float64) int { return extreme(hull, t, false) }

// extreme bisects for the first line of a hull that has not yet given way to the next at time t.
func extreme(hull []exact.Line, t float64, upper bool) int {
	lo, hi := 0, len(hull)-1
	for lo < hi {
		if mid := (lo + hi) / 2; exact.Less(hull[mid], hull[mid+1], t) == upper {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}
