package frames

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// mostGrowth is how many times its rows a table may grow by interpolation before a step is chosen for it.
	mostGrowth = 50
	// chosenGrowth is the growth that a chosen step allows.
	chosenGrowth = 10
	// mostMultiples bounds the frames that a step may make.
	mostMultiples = 10_000_000
	// longGap is how many usual steps a gap may span without a warning.
	longGap = 10
)

// multiples lists the multiples of a step within a period.
func (t *Table) multiples(step float64, within period) ([]float64, error) {
	if within.from > within.to {
		return nil, nil
	}
	first, last := math.Floor(within.from/step), math.Ceil(within.to/step)
	if max(math.Abs(first), math.Abs(last)) > 1<<51 {
		return nil, fmt.Errorf("--every %s is too short for a float64 to tell such frames apart at these times", t.FormatSpan(step))
	}
	if last-first > mostMultiples {
		return nil, fmt.Errorf("too many frames: --every %s makes %.0f, and the most is %d; give a longer --every, or --from and --to",
			t.FormatSpan(step), last-first, mostMultiples)
	}
	// The third multiple of 0.1 must be the 0.3 that a file has, so it is worked out as 3·1/10.
	digits, power := asDecimal(step)
	if digits*max(math.Abs(first), math.Abs(last)) > 1<<53 {
		digits, power = step, 1
	}
	times := make([]float64, 0, int(last-first)+1)
	for k := first; k <= last; k++ {
		if at := k*digits/power + 0; at >= within.from && at <= within.to {
			times = append(times, at)
		}
	}
	return times, nil
}

// asDecimal returns the shortest decimal for x as digits/power, or x/1 if no float64 holds that power of ten.
func asDecimal(x float64) (digits, power float64) {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	digits, err := strconv.ParseFloat(whole+fraction, 64)
	if err != nil || len(fraction) > 22 {
		return x, 1
	}
	return digits, math.Pow10(len(fraction))
}

// chooseStep returns the shortest round step at which neither the frames nor their values
// outnumber the table's rows more than chosenGrowth times.
func (t *Table) chooseStep(stays []stay, within period) float64 {
	allowed := chosenGrowth * float64(t.Rows())
	step := 0.0
	for _, s := range stays {
		step += max(0, min(t.times[s.lastSample], within.to)/allowed-max(t.times[s.firstSample], within.from)/allowed)
	}
	frames := min(allowed, mostMultiples/2)
	return t.RoundSpan(max(step, within.to/frames-within.from/frames))
}

const secondsPerDay = 86400

// roundSeconds are the lengths of time, from a second to a day, that people count in.
var roundSeconds = []float64{1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, secondsPerDay}

// RoundSpan returns the first length of time from span up that a person would choose.
func (d *Description) RoundSpan(span float64) float64 {
	if d.Clock == nil || d.Clock.Second() == 0 || span < d.Clock.Second() {
		return roundNumber(span)
	}
	second := d.Clock.Second()
	if i, _ := slices.BinarySearch(roundSeconds, span/second); i < len(roundSeconds) {
		return roundSeconds[i] * second
	}
	return roundNumber(span/second/secondsPerDay) * secondsPerDay * second
}

// roundNumber returns the first number from x up that is 1, 2 or 5 times a power of ten.
func roundNumber(x float64) float64 {
	for exponent := -300; exponent < 308; exponent++ {
		for _, digit := range [...]float64{1, 2, 5} {
			round := digit * math.Pow10(exponent)
			if exponent < 0 {
				round = digit / math.Pow10(-exponent)
			}
			if round >= x {
				return round
			}
		}
	}
	return math.MaxFloat64
}

// usualStep returns the median time between a subject's samples, or 0 if none has two.
// Of a large table it looks at a part.
func (t *Table) usualStep() float64 {
	const enough = 4096
	var steps []float64
	stride, skip := t.Rows()/enough+1, 0
	for s := range int32(t.Subjects()) {
		times, _ := t.Samples(s)
		for ; skip+1 < len(times); skip += stride {
			steps = append(steps, times[skip+1]-times[skip])
		}
		skip -= len(times) - 1
	}
	if len(steps) == 0 {
		return 0
	}
	slices.Sort(steps)
	return steps[(len(steps)-1)/2]
}

// gapWarning tells of the gaps in a period that are far longer than the usual step, or is "" if there are none.
func (t *Table) gapWarning(within period) string {
	usual := t.usualStep()
	var longest period
	var whose int32
	count := 0
	for s := range int32(t.Subjects()) {
		times, _ := t.Samples(s)
		for i := 1; i < len(times); i++ {
			gap := period{times[i-1], times[i]}
			if gap.length() <= longGap*usual || gap.to <= within.from || gap.from >= within.to {
				continue
			}
			count++
			if gap.length() > longest.length() {
				longest, whose = gap, s
			}
		}
	}
	if count == 0 {
		return ""
	}
	others := ""
	if count > 1 {
		others = fmt.Sprintf(" (the longest of %d such gaps)", count)
	}
	return fmt.Sprintf("%s has no sample for %s after %s, where the usual step is %s%s; a straight line bridges the gap, unless --max-gap is shorter",
		t.quoted(whose), t.FormatSpan(longest.length()), t.FormatTime(longest.from), t.FormatSpan(usual), others)
}

func (p period) length() float64 { return p.to - p.from }

// unseenWarning tells of the subjects that have samples in a period but are present at no frame, or is "" if there are none.
func (l *Timeline) unseenWarning(stays []stay, within period) string {
	t := l.Table
	var unseen []int32
	seen := int32(-1)
	for _, s := range stays {
		listed := len(unseen) > 0 && unseen[len(unseen)-1] == s.subject
		switch {
		case s.frames() > 0:
			seen = s.subject
			if listed {
				unseen = unseen[:len(unseen)-1]
			}
		case l.Every > 0 && !listed && seen != s.subject && t.times[s.firstSample] <= within.to && t.times[s.lastSample] >= within.from:
			unseen = append(unseen, s.subject)
		}
	}
	switch len(unseen) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("%s comes and goes between two frames, and is left out; a shorter --every may catch it", t.quoted(unseen[0]))
	}
	return fmt.Sprintf("%s and %d more come and go between two frames, and are left out; a shorter --every may catch them", t.quoted(unseen[0]), len(unseen)-1)
}
