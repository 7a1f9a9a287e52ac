package motion

import (
	"math"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/page"
)

// paths has the positions or the costs of a page's subjects, as waypoints between which they move in
// straight lines. A value that lies on such a line is left out, so a page grows with the file rather than with its frames.
type paths struct {
	width int
	// grain is the power of ten to which positions are rounded. Costs have none, and keep costDigits.
	grain float64
	list  []path
	// numbers counts those of all the waypoints.
	numbers int
}

const costDigits = 8

// path has waypoints, each the index of a stop and then a value, and perhaps one that is not settled.
// Every value since the last waypoint is within a rounding of any line from there whose slopes are between low and high.
type path struct {
	waypoints       []page.Number
	anchor, pending sample
	low, high       exact.Point
}

type sample struct {
	stop  int
	t     float64
	value exact.Point
}

// add gives a subject its value at a stop, which is later than any that it has had.
func (ps *paths) add(subject int32, s sample) {
	for int(subject) >= len(ps.list) {
		ps.list = append(ps.list, path{})
	}
	p := &ps.list[subject]
	switch {
	case len(p.waypoints) == 0:
		ps.settle(p, s)
	case p.pending.stop != p.anchor.stop && !ps.passes(p, s):
		ps.settle(p, p.pending)
	}
	p.pending = s
}

// passes narrows the slopes to those that pass by the pending value, and reports whether the line to s has such slopes.
func (ps *paths) passes(p *path, s sample) bool {
	for i := range ps.width {
		rise, run := p.pending.value[i]-p.anchor.value[i], p.pending.t-p.anchor.t
		slack := ps.grain / 2
		if ps.grain == 0 {
			slack = math.Abs(p.pending.value[i]) * math.Pow10(-costDigits)
		}
		p.low[i], p.high[i] = max(p.low[i], (rise-slack)/run), min(p.high[i], (rise+slack)/run)
		whole := s.t - p.anchor.t
		if slope := (s.value[i] - p.anchor.value[i]) / whole; !model.Finite(slope) || !model.Finite(whole) || !(p.low[i] <= slope && slope <= p.high[i]) {
			return false
		}
	}
	return true
}

// settle makes a sample the path's last waypoint.
func (ps *paths) settle(p *path, s sample) {
	p.anchor = s
	p.waypoints = append(p.waypoints, page.Number(s.stop))
	for i, x := range s.value[:ps.width] {
		p.low[i], p.high[i] = math.Inf(-1), math.Inf(1)
		p.waypoints = append(p.waypoints, page.Number(ps.round(x)))
	}
	ps.numbers += 1 + ps.width
}

func (ps *paths) round(x float64) float64 {
	if ps.grain == 0 {
		return rounded(x, costDigits)
	}
	return roundedTo(x, ps.grain)
}

// finish returns the waypoints of so many subjects.
func (ps *paths) finish(subjects int) [][]page.Number {
	all := make([][]page.Number, subjects)
	for i := range all {
		all[i] = []page.Number{}
	}
	for i := range ps.list {
		p := &ps.list[i]
		if p.pending.stop != p.anchor.stop {
			ps.settle(p, p.pending)
		}
		all[i] = append(all[i], p.waypoints...)
	}
	return all
}

// rounded keeps so many significant digits, unless that would leave the range of float64.
func rounded(x float64, digits int) float64 {
	short, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', min(digits, 17)-1, 64), 64)
	if err != nil {
		return x
	}
	return short
}

// roundedTo rounds to a multiple of a power of ten.
func roundedTo(x, grain float64) float64 {
	if math.Abs(x) < grain {
		return math.Round(x/grain) * grain
	}
	return rounded(x, order(x)-order(grain*2)+1)
}

// order is the exponent of the leading decimal digit of a finite number other than 0.
func order(x float64) int { return int(math.Floor(math.Log10(math.Abs(x)))) }
