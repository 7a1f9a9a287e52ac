package frames

import (
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// Frame is the state at one time. Its slices run side by side.
type Frame struct {
	T float64
	// Present lists the subjects that are present, in rising order.
	Present []int32
	// Continues says whether each stays present all the way to the next frame. One that does
	// not may still be at the next frame, after a gap. At the last frame none continues.
	Continues []bool
	// Costs is filled in a series, and Points in a track.
	Costs  []float64
	Points []exact.Point
}

// Cursor reads the frames of a timeline, for one goroutine. A later frame costs about as much as it
// holds. Going back costs a pass over all the subjects.
type Cursor struct {
	timeline *Timeline
	frame    int32
	started  int     // how many of the timeline's stays start at or before the frame
	open     []visit // those of them that hold the frame, by subject
	arrivals []visit
}

// visit is a cursor's place in a stay.
type visit struct {
	subject, lastFrame int32
	sample, lastSample int32 // sample is the last at or before the cursor's frame
}

// Cursor returns a new reader of the frames.
func (l *Timeline) Cursor() *Cursor { return &Cursor{timeline: l} }

// Read sets f to frame k, and reuses the room in its slices. The cursor keeps no hold on them.
func (c *Cursor) Read(k int, f *Frame) {
	c.moveTo(int32(k))
	t, n := c.timeline.Table, len(c.open)
	f.T = c.timeline.Times[k]
	f.Present, f.Continues = sized(f.Present, n), sized(f.Continues, n)
	if t.IsTrack() {
		f.Costs, f.Points = nil, sized(f.Points, n)
		clear(f.Points)
	} else {
		f.Costs, f.Points = sized(f.Costs, n), nil
	}
	for i := range c.open {
		v := &c.open[i]
		v.advance(t.times, f.T)
		f.Present[i], f.Continues[i] = v.subject, v.lastFrame > c.frame
		if t.IsTrack() {
			t.valueAt(int(v.sample), f.T, f.Points[i][:t.Width])
		} else {
			t.valueAt(int(v.sample), f.T, f.Costs[i:i+1])
		}
	}
}

func sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// moveTo brings the list of open stays to frame k.
func (c *Cursor) moveTo(k int32) {
	if k < c.frame {
		c.started, c.open = 0, c.open[:0]
	}
	c.frame = k
	c.open = slices.DeleteFunc(c.open, func(v visit) bool { return v.lastFrame < k })

	c.arrivals = c.arrivals[:0]
	for stays := c.timeline.stays; c.started < len(stays) && stays[c.started].firstFrame <= k; c.started++ {
		if s := stays[c.started]; s.lastFrame >= k {
			c.arrivals = append(c.arrivals, visit{s.subject, s.lastFrame, s.firstSample, s.lastSample})
		}
	}
	slices.SortFunc(c.arrivals, func(a, b visit) int { return int(a.subject - b.subject) })

	// Merging from the back needs no second list.
	old, arrived := len(c.open), len(c.arrivals)
	c.open = append(c.open, c.arrivals...)
	for arrived > 0 {
		if old > 0 && c.open[old-1].subject > c.arrivals[arrived-1].subject {
			old--
			c.open[old+arrived] = c.open[old]
		} else {
			arrived--
			c.open[old+arrived] = c.arrivals[arrived]
		}
	}
}

// advance moves on to the last sample at or before a time, which is seldom more than one away.
func (v *visit) advance(times []float64, at float64) {
	later := times[v.sample+1 : v.lastSample+1]
	switch {
	case len(later) == 0 || later[0] > at:
	case later[0] == at:
		v.sample++
	default:
		v.sample += int32(sort.Search(len(later), func(i int) bool { return later[i] > at }))
	}
}

// valueAt writes a subject's value at a time, which is that of a sample or lies between it and the next.
func (t *Table) valueAt(sample int, at float64, value []float64) {
	from := t.values[sample*t.Width:]
	if t.times[sample] == at {
		for i := range value {
			value[i] = from[i]
		}
		return
	}
	instant := exact.NewInterpolation(t.times[sample], at, t.times[sample+1])
	for i := range value {
		value[i] = instant.Between(from[i], from[t.Width+i])
	}
}
