package exact

import "math"

// Box is the least box with sides along the axes that holds some points.
type Box struct{ Low, High Point }

// Cover grows the box to hold another.
func (b *Box) Cover(o *Box) {
	for k := range b.Low {
		b.Low[k], b.High[k] = lesser(b.Low[k], o.Low[k]), greater(b.High[k], o.High[k])
	}
}

// Hold grows the box to hold a point.
func (b *Box) Hold(p *Point) {
	for k, x := range p {
		b.Low[k], b.High[k] = lesser(b.Low[k], x), greater(b.High[k], x)
	}
}

// lesser and greater spare the work that min and max do for NaN and the sign of zero.
func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func greater(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// positive is x, or zero if that is more. It needs no branch.
func positive(x float64) float64 {
	bits := math.Float64bits(x)
	return math.Float64frombits(bits &^ uint64(int64(bits)>>63))
}

func square(x, y, z float64) float64 { return float64(x*x) + float64(y*y) + float64(z*z) }

// Apart is the rounded square of the distance between two points. It proves something only by exceeding a [Reach].
func Apart(p, q *Point) float64 { return square(p[0]-q[0], p[1]-q[1], p[2]-q[2]) }

// Apart is at most [Apart] of any point in the box and any in the other.
func (b *Box) Apart(o *Box) float64 {
	return square(
		positive(b.Low[0]-o.High[0])+positive(o.Low[0]-b.High[0]),
		positive(b.Low[1]-o.High[1])+positive(o.Low[1]-b.High[1]),
		positive(b.Low[2]-o.High[2])+positive(o.Low[2]-b.High[2]))
}

// ApartFrom is at most [Apart] of p and any point in the box.
func (b *Box) ApartFrom(p *Point) float64 {
	return square(
		positive(b.Low[0]-p[0])+positive(p[0]-b.High[0]),
		positive(b.Low[1]-p[1])+positive(p[1]-b.High[1]),
		positive(b.Low[2]-p[2])+positive(p[2]-b.High[2]))
}

// across is the rounded square of the greatest distance between a point in the box and one in the other.
func (b *Box) across(o *Box) float64 {
	return square(
		greater(b.High[0]-o.Low[0], o.High[0]-b.Low[0]),
		greater(b.High[1]-o.Low[1], o.High[1]-b.Low[1]),
		greater(b.High[2]-o.Low[2], o.High[2]-b.Low[2]))
}

// A rounded square of a distance errs by 5·2⁻⁵³, and the few operations that follow it here by less than that again.
const (
	roundedUp   = 1 + 0x1p-48
	roundedDown = 1 - 0x1p-48
)

// Reach returns a bound for [Apart]. Two points that are further apart than this have a true squared
// distance above the given one, even if their positions are wrong by slack between them.
func Reach(squared, slack float64) float64 {
	length := math.Sqrt(squared) + slack + leastSlack
	return float64(length*length) * roundedUp
}

// ReachBeyond returns a bound for [Apart]. Two points that are further apart than this are truly further
// apart than two that are so far apart, even if the positions of each two are wrong by slack between them.
func ReachBeyond(apart, slack float64) float64 {
	if slack == 0 {
		return float64(apart*roundedUp) + leastSlack*leastSlack
	}
	return Reach(apart, 2*slack)
}

// Flock bounds some moving points over a window of time.
type Flock struct {
	// Start, End and Move hold their positions at the window's two ends, and the differences of those.
	Start, End, Move Box
	// Each position and each move is wrong by at most slack.
	slack float64
}

// Flock returns the bounds of one point, over the window from i to end.
func (i *Instant) Flock(end *Instant, m *Motion) Flock {
	first, firstSlack := i.Locate(m)
	last, lastSlack := end.Locate(m)
	move := Point{last[0] - first[0], last[1] - first[1], last[2] - first[2]}
	slack := firstSlack + lastSlack + float64(0x1p-52*blocks(move[0], move[1], move[2]))
	return Flock{Box{first, first}, Box{last, last}, Box{move, move}, slack}
}

// Cover grows the flock to hold another.
func (f *Flock) Cover(o *Flock) {
	f.Start.Cover(&o.Start)
	f.End.Cover(&o.End)
	f.Move.Cover(&o.Move)
	f.slack = greater(f.slack, o.slack)
}

// drift bounds how far the vector from a point of the flock to one of the other changes over the window.
func (f *Flock) drift(o *Flock) float64 {
	return float64(math.Sqrt(f.Move.across(&o.Move))*roundedUp) + f.slack + o.slack + leastSlack
}

// Above proves that every point of the flock is further from every point of the other, throughout
// the window, than the separations under the ceiling are long.
//
// If p and q are the vectors between two points at the window's ends, the coefficients are p², (p² + q² − (q − p)²)/2 and q².
func (f *Flock) Above(o *Flock, top *Ceiling) bool {
	slack := f.slack + o.slack + leastSlack
	first := leastSquare(f.Start.Apart(&o.Start), slack)
	if first <= top[0] {
		return false
	}
	last, drift := leastSquare(f.End.Apart(&o.End), slack), f.drift(o)
	return last > top[2] && float64((first+last)*roundedDown)-float64(float64(drift*drift)*roundedUp) > 2*top[1]
}

// leastSquare is a lower bound on a true squared distance, given Apart of positions that are wrong by slack.
func leastSquare(apart, slack float64) float64 {
	const huge = 0x1p1000 // Below this, the sum of two squares cannot overflow.
	length := positive(float64(math.Sqrt(lesser(huge, apart))*roundedDown) - slack)
	return float64(float64(length*length) * roundedDown)
}

// Reach returns a bound for [Apart]. A point of the flock and one of the other that start further apart
// than this stay further apart, throughout the window, than the separations under the ceiling are long.
func (f *Flock) Reach(o *Flock, top *Ceiling) float64 {
	return Reach(max(top[0], top[1], top[2]), f.drift(o)+f.slack+o.slack)
}
