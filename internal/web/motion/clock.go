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
		c.Ticks = multiples(c.roundStep(span/ticks), first, last)
		c.Times = append(multiples(c.readableStep(span/sliderSteps, span), first, last), c.Ticks...)
		swapStep = min(c.readableStep(span/swapSteps, span), c.roundStep(span/float64(len(stops))*10))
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

// readableStep is roundStep, but has no fractions of a second if the span is of some minutes.
func (c *clock) readableStep(least, span float64) float64 {
	if span >= 120*c.Second {
		least = max(least, c.Second)
	}
	return c.roundStep(least)
}

// roundStep is the first length of time, from least on, that a person would count in.
func (c *clock) roundStep(least float64) float64 {
	const minute, hour, day = 60, 3600, 86400
	if c.Second == 0 {
		return decimalStep(least)
	}
	seconds := least / c.Second
	if seconds < 1 {
		return decimalStep(seconds) * c.Second
	}
	for _, step := range []float64{1, 2, 5, 10, 15, 30, minute, 2 * minute, 5 * minute, 10 * minute, 15 * minute, 30 * minute, hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour} {
		if step >= seconds {
			return step * c.Second
		}
	}
	return max(decimalStep(seconds/day), 1) * day * c.Second
}

func decimalStep(least float64) float64 {
	power := math.Pow10(order(least))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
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
