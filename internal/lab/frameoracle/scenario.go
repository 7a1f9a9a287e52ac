// Package frameoracle is a brute-force model of kmst series and kmst track in exact arithmetic, and a source of
// seeded scenarios for it. It lists all pairs, and shares no code with the solvers or with the cutting of frames.
package frameoracle

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Scenario is a small table of samples.
type Scenario struct {
	// Width is 1 for a series, and 2 or 3 for a track.
	Width int
	// Subjects are in order of age.
	Subjects []Subject
	// MaxGap is +Inf if no gap is too long.
	MaxGap  float64
	Maximum bool
	// Threshold is a length that some edges are likely to pass.
	Threshold float64
}

// Subject is a link between the vertices U and V, or an object. It has a value at each of its times, which rise.
type Subject struct {
	U, V   int
	Times  []float64
	Values [][3]float64
}

// Family is a kind of scenario, which differs from others in its values.
type Family struct {
	Name string
	// value gives a number for a subject's frame, and is told the one that it gave for the frame before.
	value func(r *rand.Rand, subject, frame, axis int, before float64) float64
}

// Families has them all.
var Families = []Family{
	{"generic", func(r *rand.Rand, _, _, _ int, _ float64) float64 { return 4 * r.Float64() }},
	{"lattice", func(r *rand.Rand, _, _, _ int, _ float64) float64 { return float64(r.IntN(5)) }},
	// Tenths nearly tie, again and again, and miss by a rounding.
	{"tenths", func(r *rand.Rand, _, _, _ int, _ float64) float64 { return float64(r.IntN(7)) / 10 }},
	{"standing", func(r *rand.Rand, _, frame, _ int, before float64) float64 {
		if frame > 0 && r.IntN(5) > 0 {
			return before
		}
		return float64(r.IntN(4))
	}},
	{"coincident", func(r *rand.Rand, _, _, _ int, _ float64) float64 { return float64(r.IntN(2)) }},
	{"grazing", grazing},
	// The odd subjects dash to and fro through the others, so that two lengths cross twice within a piece.
	{"passing", func(r *rand.Rand, subject, frame, axis int, before float64) float64 {
		switch {
		case subject%2 == 1 && axis == 0:
			return float64(frame%2*2-1) * (5 + 5*r.Float64())
		case frame > 0:
			return before
		}
		return 4*r.Float64() - 2
	}},
	{"scales", func(r *rand.Rand, _, _, _ int, _ float64) float64 {
		return float64(r.IntN(7)-3) * []float64{1e-300, 1e-20, 1, 1e20, 1e300}[r.IntN(5)]
	}},
}

// grazing has the first subjects stand on a line, a step apart. The others pass at just that distance from it, give or take a float64.
func grazing(r *rand.Rand, subject, frame, axis int, before float64) float64 {
	const standing = 3
	switch {
	case subject < standing && axis == 0:
		return float64(subject)
	case subject < standing || axis == 2:
		return 0
	case axis == 0:
		return float64((frame%2*2-1)*(2+r.IntN(3)) + 1)
	case frame > 0:
		return before
	}
	return float64(r.IntN(2)*2-1) * math.Nextafter(1, float64(r.IntN(3)))
}

// Scenario returns the series or track that a seed stands for. The seed also chooses the kind of
// times, and whether subjects arrive, depart, and miss samples.
func (f Family) Scenario(track bool, seed uint64) *Scenario {
	r := rand.New(rand.NewPCG(seed, 0))
	s := &Scenario{Width: 1, MaxGap: math.Inf(1), Maximum: !track && r.IntN(3) == 0}
	count, vertices := 1+r.IntN(16), 2+r.IntN(6)
	if track {
		s.Width, count = 2+r.IntN(2), 1+r.IntN(7)
	}
	times, ragged := frameTimes(r), r.IntN(2) == 0
	// The longest gap is far from any real one, since a gap is allowed the rounding of its times.
	if span := times[len(times)-1] - times[0]; ragged && r.IntN(2) == 0 && span > 0.1 {
		s.MaxGap = span / float64(len(times)) * math.Sqrt2
	}
	for i := range count {
		subject := Subject{U: r.IntN(vertices), V: r.IntN(vertices)}
		certain := r.IntN(len(times))
		var value [3]float64
		for k, t := range times {
			for axis := range s.Width {
				value[axis] = f.value(r, i, k, axis, value[axis])
			}
			if !ragged || k == certain || r.IntN(4) > 0 {
				subject.Times, subject.Values = append(subject.Times, t), append(subject.Values, value)
			}
		}
		s.Subjects = append(s.Subjects, subject)
	}
	s.Threshold = []float64{1, math.Abs(f.value(r, 0, 0, 0, 0)), 2 * r.Float64()}[r.IntN(3)]
	return s
}

// frameTimes gives up to six rising times: small whole numbers, fractions around zero, Unix seconds, or Unix seconds a few floats apart.
func frameTimes(r *rand.Rand) []float64 {
	clocks := []struct{ start, step float64 }{{0, 3}, {-0.7, 0.3}, {1.7e9, 2}, {1.7e9, 0x1p-19}}
	clock := clocks[r.IntN(len(clocks))]
	times := []float64{clock.start}
	for range r.IntN(6) {
		times = append(times, times[len(times)-1]+clock.step*float64(1+r.IntN(3)))
	}
	return times
}

// Times lists the frames.
func (s *Scenario) Times() []float64 {
	var times []float64
	for _, subject := range s.Subjects {
		times = append(times, subject.Times...)
	}
	slices.Sort(times)
	return slices.Compact(times)
}
