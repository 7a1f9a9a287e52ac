// Package exact owns every comparison and every sum of weights. Nothing in it
// rounds in a way that can change an answer, and it gives the same bits on
// every processor.
//
// At time t edges are ordered by exact weight, then slope, then age. That is
// the order of their weights just after t, so two edges change places at most
// once, and an order that holds at two times holds between them.
package exact

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// An ID is the age of an edge: older edges have smaller ones. Two ranges are
// set aside for the weightless links that hold the cluster tree together.
const (
	// Tie marks a link between two nodes of one vertex.
	Tie uint64 = 0
	// FirstGap is the least ID of a link between two components of the graph.
	FirstGap uint64 = 1 << 63
)

// Line is the weight W + Slope·t of the edge ID. Both numbers are finite.
type Line struct {
	W, Slope float64
	ID       uint64
}

// Edge is an edge between two vertices.
type Edge struct {
	U, V int32
	Line
}

// Real reports whether l belongs to an edge of the graph, not to a tie or a gap.
func (l Line) Real() bool { return l.ID-1 < FirstGap-1 }

// Gap reports whether l joins two components.
func (l Line) Gap() bool { return l.ID >= FirstGap }

// At is the weight at t, correctly rounded. Rounding is monotone, overflow
// included, so a.At(t) < b.At(t) proves that a is lighter. Equal values prove nothing.
func (l Line) At(t float64) float64 { return math.FMA(l.Slope, t, l.W) }

// Rank is [Line.At] as a positive integer in the same order, which a processor
// can compare and choose among without a branch.
func (l Line) Rank(t float64) uint64 { return ordinal(l.At(t)) }

// Grade is the leading half of [Line.Rank]. It is never zero, and a lower grade proves a lighter line.
func (l Line) Grade(t float64) uint32 { return uint32(l.Rank(t) >> 32) }

// LinkGrade is [Line.Grade] for a link of the tree. It is zero for a tie or a gap, which has no weight.
func (l Line) LinkGrade(t float64) uint32 { return l.Grade(t) * uint32(flat.Bit(l.Real())) }

// Less reports whether a comes before b at the finite time t.
func Less(a, b Line, t float64) bool {
	if x, y := a.At(t), b.At(t); x != y {
		return x < y
	}
	return lessWhenClose(a, b, t)
}

func lessWhenClose(a, b Line, t float64) bool {
	if s := sign(a, b, t); s != 0 {
		return s < 0
	}
	if a.Slope != b.Slope {
		return a.Slope < b.Slope
	}
	return a.ID < b.ID
}

// Crossing is the first float64 time at which b comes before a, or +Inf if
// there is none. It requires a.Slope > b.Slope.
func Crossing(a, b Line) float64 {
	if t, ok := quickCrossing(a, b); ok {
		return t
	}
	return searchedCrossing(a, b)
}

// quickCrossing divides with twice the precision of a float64. That decides, unless
// the lines cross very nearly at a float, or the numbers are extreme.
func quickCrossing(a, b Line) (t float64, ok bool) {
	const least, most = 0x1p-400, 0x1p400 // Within these, nothing below overflows, and what underflows is far less than the bound.
	w, wErr := twoSum(b.W, -a.W)
	slope, slopeErr := twoSum(a.Slope, -b.Slope)
	if size := math.Abs(w); !(size > least && size < most && slope > least && slope < most) {
		return 0, false
	}
	// With u = 2^-53, the rough quotient leaves a remainder of about 3u·|w| at most, which is found to
	// within 5u²·|w|. Dividing that adds 6u²·|rough|. So the lines cross at t + beyond, to within 2^-102·|rough|.
	rough := w / slope
	remainder := math.FMA(-rough, slope, w) + math.FMA(-rough, slopeErr, wErr)
	t, beyond := twoSum(rough, remainder/slope)
	return fromOrdinal(ordinal(t) + uint64(flat.Bit(beyond > 0))), math.Abs(beyond) > 0x1p-100*math.Abs(rough)
}

// searchedCrossing is Crossing for any lines.
func searchedCrossing(a, b Line) float64 {
	guess := (b.W - a.W) / (a.Slope - b.Slope)
	if math.IsNaN(guess) {
		guess = 0
	}
	crossed := func(o uint64) bool { return sign(a, b, fromOrdinal(o)) >= 0 }
	first, last := ordinal(-math.MaxFloat64), ordinal(math.MaxFloat64)

	// Gallop from the guess, which is a few floats off unless a difference
	// overflowed, until lo has not crossed and hi has. Then bisect.
	lo := min(max(ordinal(guess), first), last)
	hi := lo
	if crossed(hi) {
		for step := uint64(1); ; step *= 2 {
			if hi == first {
				return -math.MaxFloat64
			}
			lo = hi - min(step, hi-first)
			if !crossed(lo) {
				break
			}
			hi = lo
		}
	} else {
		for step := uint64(1); ; step *= 2 {
			if lo == last {
				return math.Inf(1)
			}
			hi = lo + min(step, last-lo)
			if crossed(hi) {
				break
			}
			lo = hi
		}
	}
	for hi-lo > 1 {
		if mid := lo + (hi-lo)/2; crossed(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return fromOrdinal(hi)
}

// Before is the float64 just below t.
func Before(t float64) float64 { return fromOrdinal(ordinal(t) - 1) }

// After is the float64 just above t.
func After(t float64) float64 { return fromOrdinal(ordinal(t) + 1) }

const signBit = 1 << 63

// ordinal numbers the floats in order, without holes. Both zeros get one number.
func ordinal(x float64) uint64 {
	bits := math.Float64bits(x)
	negative := uint64(int64(bits) >> 63)
	return (bits ^ (negative | signBit)) - negative
}

func fromOrdinal(o uint64) float64 {
	if o&signBit != 0 {
		return math.Float64frombits(o &^ signBit)
	}
	return math.Float64frombits(-o)
}
