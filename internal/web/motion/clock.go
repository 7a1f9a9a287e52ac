package motion

import (
	"math"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

// clock lets a page write times as the file did, without knowing how. It has the text of some
// times, among them one near every stop. Any other time takes the text of the nearest.
type clock struct {
	Times []float64 `json:"times"`
	Texts []string  `json:"texts"`
	// Ticks are a few round times for an axis.
	Ticks []float64 `json:"ticks"`
	// Second is how many units of time make a second, or 0.
	Second float64 `json:"second"`
}

// newClock returns nil if the file's times are plain numbers, which a page can write for itself.
func newClock(d *frames.Description, stops []stop) *clock {
	first, last := stops[0].T, stops[len(stops)-1].T
	isPlain := func(t float64) bool {
		read, err := strconv.ParseFloat(d.FormatTime(t), 64)
		return err == nil && read == t
	}
	if d.Clock == nil || isPlain(first) && isPlain(last) {
		return nil
	}
	c := &clock{Second: d.Clock.Second(), Ticks: []float64{first}}
	swapStep := 0.0
	if span := last - first; span > 0 {
		const ticks, sliderSteps, swapSteps = 8, 1000, 100_000
		// A span of some minutes is shown without fractions of a second.
		readable := func(least float64) float64 {
			if span >= 120*c.Second {
				least = max(least, c.Second)
			}
			return d.RoundSpan(least)
		}
		c.Ticks = multiples(d.RoundSpan(span/ticks), first, last)
		c.Times = append(multiples(readable(span/sliderSteps), first, last), c.Ticks...)
		swapStep = min(readable(span/swapSteps), d.RoundSpan(span/float64(len(stops))*10))
	}
	for _, s := range stops {
		switch s.Kind {
		case "frame":
			c.Times = append(c.Times, s.T)
		case "":
			c.Times = append(c.Times, min(max(multiple(math.Round(s.T/swapStep), swapStep), first), last))
		}
	}
	slices.Sort(c.Times)
	c.Times = slices.Compact(c.Times)
	for _, t := range c.Times {
		c.Texts = append(c.Texts, d.FormatTime(t))
	}
	return c
}

// multiples lists those of a step from one time to another.
func multiples(step, from, to float64) (times []float64) {
	first := math.Ceil(from / step)
	for i := range int((to-from)/step) + 1 {
		if t := multiple(first+float64(i), step); from <= t && t <= to {
			times = append(times, t)
		}
	}
	return times
}

// multiple is n times a round step, as the nearest float64 to that decimal.
func multiple(n, step float64) float64 {
	if step < 1 {
		return n / math.Round(1/step)
	}
	return n * step
}
