package frames

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Sampling says which frames are taken from a table. The zero value takes the table's own times,
// unless there are so many that [NewTimeline] chooses a step.
type Sampling struct {
	// Every, if above zero, puts the frames at its multiples.
	Every float64
	// AllTimes keeps the table's own times, however many they are.
	AllTimes bool
	// MaxGap, unless nil, is the longest time between two samples across which a subject stays present.
	MaxGap *float64
	// From and To, unless nil, leave out the frames before and after them.
	From, To *float64
}

// Timeline is a table cut into frames, of which there is at least one. It is not changed once it
// is made, so any number of goroutines may read it, each with a [Cursor] of its own.
type Timeline struct {
	Table *Table
	// Times are the frames' times, which rise strictly.
	Times []float64
	// Every is the step between the frames, given or chosen, or 0 if they are the table's own times.
	Every float64
	// Warnings are whole messages, which start with the name of the file if the table has one.
	Warnings []string

	stays []stay // those that hold a frame, by first frame and then by subject
}

// stay is a stretch of time in which a subject is present without a break. Both ranges are inclusive.
type stay struct {
	subject                 int32
	firstSample, lastSample int32
	firstFrame, lastFrame   int32
}

// NewTimeline cuts a table into frames. An error is a [model.ErrInvalid].
func NewTimeline(table *Table, sampling Sampling) (*Timeline, error) {
	l := &Timeline{Table: table, Every: sampling.Every}
	if err := l.cut(sampling); err != nil {
		return nil, model.Invalidf("%s", table.placed(err.Error()))
	}
	return l, nil
}

func (l *Timeline) cut(sampling Sampling) (err error) {
	t := l.Table
	wanted, err := sampling.period()
	if err != nil {
		return err
	}
	if t.Rows() == 0 {
		return model.Invalidf("there are no samples")
	}
	l.warn(t.conflictWarning())
	whole := t.period()
	within := period{max(whole.from, wanted.from), min(whole.to, wanted.to)}
	stays := t.stays(sampling.MaxGap)

	if l.Every == 0 {
		l.Times = t.distinctTimes(within)
		rows := l.place(stays)
		if rows > mostGrowth*t.Rows() && !sampling.AllTimes {
			l.Every = t.chooseStep(stays, within)
			l.warn(fmt.Sprintf("the clocks are not aligned, and a frame at each of the %d times would multiply the rows by %d; "+
				"using --every %s (--every 0 keeps all the times)", len(l.Times), rows/t.Rows(), t.FormatSpan(l.Every)))
		}
	}
	if l.Every > 0 {
		l.Times, err = t.multiples(l.Every, within)
		if err != nil {
			return err
		}
		l.place(stays)
	}
	if len(l.Times) == 0 {
		return l.noFrames(whole, within)
	}
	if sampling.MaxGap == nil && !t.Waypoints {
		l.warn(t.gapWarning(period{l.Times[0], l.Times[len(l.Times)-1]}))
	}
	l.warn(l.unseenWarning(stays, within))
	l.stays = slices.DeleteFunc(stays, func(s stay) bool { return s.frames() == 0 })
	slices.SortFunc(l.stays, func(a, b stay) int { return int(cmp.Or(a.firstFrame-b.firstFrame, a.subject-b.subject)) })
	return nil
}

func (l *Timeline) warn(message string) {
	if message != "" {
		l.Warnings = append(l.Warnings, l.Table.placed(message))
	}
}

func (l *Timeline) noFrames(whole, within period) error {
	t := l.Table
	switch {
	case within.from > within.to:
		return fmt.Errorf("--from and --to leave no frame; the times run from %s to %s", t.FormatTime(whole.from), t.FormatTime(whole.to))
	case l.Every > 0:
		return fmt.Errorf("no multiple of %s lies between %s and %s; give a shorter --every",
			t.FormatSpan(l.Every), t.FormatTime(within.from), t.FormatTime(within.to))
	}
	return fmt.Errorf("no sample lies between %s and %s; --every makes frames between the samples", t.FormatTime(within.from), t.FormatTime(within.to))
}

// period is a closed interval of time.
type period struct{ from, to float64 }

// period checks the sampling, and returns the times that it allows.
func (s Sampling) period() (period, error) {
	p := period{math.Inf(-1), math.Inf(1)}
	if s.From != nil {
		p.from = *s.From
	}
	if s.To != nil {
		p.to = *s.To
	}
	switch {
	case !(s.Every >= 0) || math.IsInf(s.Every, 0):
		return p, model.Invalidf("--every must be a finite length of time, and not negative")
	case s.MaxGap != nil && !(*s.MaxGap >= 0):
		return p, model.Invalidf("--max-gap must be a length of time, and not negative")
	case !(p.from <= p.to):
		return p, model.Invalidf("--from must not be after --to")
	}
	return p, nil
}

// period returns the first and last time of a table that has samples.
func (t *Table) period() period {
	p := period{t.times[0], t.times[0]}
	for s := range t.Subjects() {
		p = period{min(p.from, t.times[t.starts[s]]), max(p.to, t.times[t.starts[s+1]-1])}
	}
	return p
}

// distinctTimes lists the times of the samples within a period.
func (t *Table) distinctTimes(within period) []float64 {
	var all, previous []float64
	for s := range int32(t.Subjects()) {
		// Where the clocks are aligned, most subjects have just the times of the one before.
		if times, _ := t.Samples(s); !slices.Equal(times, previous) {
			all, previous = append(all, times...), times
		}
	}
	all = slices.DeleteFunc(all, func(at float64) bool { return at < within.from || at > within.to })
	slices.Sort(all)
	return slices.Clone(slices.Compact(all))
}

// stays cuts each subject's samples at the gaps that are too long. It leaves the frames for [Timeline.place].
func (t *Table) stays(maxGap *float64) []stay {
	stays := make([]stay, 0, t.Subjects())
	for s := range int32(t.Subjects()) {
		first, last := t.starts[s], t.starts[s+1]-1
		for i := first; maxGap != nil && i < last; i++ {
			if exceeds(t.times[i], t.times[i+1], *maxGap) {
				stays = append(stays, stay{subject: s, firstSample: first, lastSample: i})
				first = i + 1
			}
		}
		stays = append(stays, stay{subject: s, firstSample: first, lastSample: last})
	}
	return stays
}

// exceeds reports whether the time from t0 to t1 is longer than limit. All three were rounded
// from decimals, and that rounding must not make the step from 0.7 to 0.8 longer than 0.1.
func exceeds(t0, t1, limit float64) bool {
	rounding := (math.Abs(t0) + math.Abs(t1) + limit) * 0x1p-52
	return limit == 0 || t1-t0-limit > rounding
}

// place finds the frames of each stay, and returns how many values all the frames have together.
func (l *Timeline) place(stays []stay) (rows int) {
	times := l.Table.times
	for i := range stays {
		s := &stays[i]
		s.firstFrame = int32(sort.SearchFloat64s(l.Times, times[s.firstSample]))
		s.lastFrame = int32(sort.Search(len(l.Times), func(k int) bool { return l.Times[k] > times[s.lastSample] })) - 1
		rows += s.frames()
	}
	return rows
}

func (s stay) frames() int { return int(s.lastFrame-s.firstFrame) + 1 }
