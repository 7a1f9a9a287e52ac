package motion

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// replay goes forward through a recording. Its forest and its piece move separately, and the caller keeps them in step.
// Its weights are for the eye: no forest depends on them.
type replay struct {
	*Recording

	// forest has the numbers of its edges in any order. places has one more than the index of each there, or 0.
	forest, places []int32
	applied        int // counts toggles

	// The piece runs from the frame now to the frame next. At the last frame, the two are equal.
	cursor    *frames.Cursor
	frame     int
	now, next frames.Frame
	// from and to have, by subject, its position or its cost at those frames.
	from, to []exact.Point
}

func (r *Recording) replay() *replay {
	subjects := r.timeline.Table.Subjects()
	return &replay{
		Recording: r, places: make([]int32, len(r.edges)), cursor: r.timeline.Cursor(), frame: -2,
		from: make([]exact.Point, subjects), to: make([]exact.Point, subjects),
	}
}

// apply brings the forest to the state after so many toggles.
func (p *replay) apply(toggles int) {
	for _, number := range p.toggles[p.applied:toggles] {
		place, last := p.places[number], len(p.forest)-1
		if place == 0 {
			p.forest = append(p.forest, number)
			p.places[number] = int32(len(p.forest))
			continue
		}
		p.forest[place-1], p.places[p.forest[last]] = p.forest[last], place
		p.forest, p.places[number] = p.forest[:last], 0
	}
	p.applied = toggles
}

// load moves on to the piece that starts at a frame.
func (p *replay) load(frame int) {
	if frame == p.frame+1 {
		p.now, p.next, p.from, p.to = p.next, p.now, p.to, p.from
	} else {
		p.read(frame, &p.now, p.from)
	}
	p.frame = frame
	p.read(min(frame+1, len(p.frames)-1), &p.next, p.to)
}

func (p *replay) read(frame int, f *frames.Frame, values []exact.Point) {
	p.cursor.Read(frame, f)
	for i, subject := range f.Present {
		if p.timeline.Table.IsTrack() {
			values[subject] = f.Points[i]
		} else {
			values[subject] = exact.Point{f.Costs[i]}
		}
	}
}

// value is a subject's position or cost at a time of the piece, at which it must be present.
func (p *replay) value(subject int32, t float64) (value exact.Point) {
	if t == p.now.T {
		return p.from[subject]
	}
	part := share(t, p.now.T, p.next.T)
	for i := range value {
		value[i] = between(part, p.from[subject][i], p.to[subject][i])
	}
	return value
}

// weigh gives an edge's weight at a time of the piece.
func (p *replay) weigh(e job.Edge, t float64) float64 {
	table := p.timeline.Table
	if !table.IsTrack() {
		return p.value(int32(e), t)[0]
	}
	u, v := e.Objects()
	a, b := p.value(u, t), p.value(v, t)
	return table.Length(math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), a[2]-b[2]))
}

// measure gives the forest's weight at a time of the piece, and its longest edge, which is NaN if it has none.
func (p *replay) measure(t float64) (weight, longest float64) {
	longest = math.NaN()
	for i, number := range p.forest {
		w := p.weigh(p.edges[number], t)
		weight += w
		if i == 0 || p.longer(w, longest) {
			longest = w
		}
	}
	return weight, longest
}

// longer compares two weights, which in a maximum forest is done in reverse.
func (p *replay) longer(a, b float64) bool {
	if p.about.Options.Maximum {
		return a < b
	}
	return a > b
}

// longestOf is the longest edge at a frame, or NaN if the forest has none.
func longestOf(f job.Figures) float64 {
	if !f.HasEdge() {
		return math.NaN()
	}
	return f.Longest
}

// share and between undo each other. Neither overflows between the extremes of float64.
func share(x, low, high float64) float64 {
	if high/2 <= low/2 {
		return 0
	}
	return (x/2 - low/2) / (high/2 - low/2)
}

func between(part, low, high float64) float64 {
	if low == high {
		return low
	}
	return low*(1-part) + high*part
}
