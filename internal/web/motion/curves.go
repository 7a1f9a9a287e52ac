package motion

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/web/page"
)

// reading is a point of the curves: a time, the forest's weight, and its longest edge or NaN.
type reading [3]page.Number

const (
	// The time is cut into this many columns, which is about one for each pixel of a chart.
	columns = 800
	// So many edges may be weighed for the swaps, and as many again for the columns.
	mostWeighings = 10_000_000
)

// curves takes readings in order of time. Of each column, it keeps the first, the last and the extremes.
type curves struct {
	first, last float64
	kept        []reading
	column      int
	open        []reading // those of that column
}

func (c *curves) add(t, weight, longest float64) {
	column := int(share(t, c.first, c.last) * columns)
	if column != c.column {
		c.close()
	}
	const digits = 9
	c.column, c.open = column, append(c.open, reading{page.Number(t), page.Number(rounded(weight, digits)), page.Number(rounded(longest, digits))})
}

func (c *curves) close() {
	if len(c.open) == 0 {
		return
	}
	chosen := []int{0, len(c.open) - 1}
	for curve := 1; curve <= 2; curve++ {
		low, high := 0, 0
		for i, r := range c.open {
			if r[curve] < c.open[low][curve] || math.IsNaN(float64(c.open[low][curve])) {
				low = i
			}
			if r[curve] > c.open[high][curve] || math.IsNaN(float64(c.open[high][curve])) {
				high = i
			}
		}
		chosen = append(chosen, low, high)
	}
	slices.Sort(chosen)
	for _, i := range slices.Compact(chosen) {
		c.kept = append(c.kept, c.open[i])
	}
	c.open = c.open[:0]
}

// curves reads the forest at each frame, on both sides of it, and where the longest edge peaks between
// two. As far as the size of the run allows, it also reads it at each swap and in each column.
func (r *Recording) curves() []reading {
	times, p := r.times(), r.replay()
	c := &curves{first: times[0], last: times[len(times)-1]}
	affordable := mostWeighings / max(r.crowd(), 1)
	steps, step := min(columns, affordable), 1
	for k, frame := range r.frames {
		c.add(times[k], frame.Weight, longestOf(frame.Figures))
		if k == len(r.frames)-1 {
			break
		}
		p.load(k)
		p.apply(frame.departed)
		read := func(t float64) {
			weight, longest := p.measure(t)
			c.add(t, weight, longest)
		}
		readColumnsBefore := func(end float64) {
			for ; step < steps; step++ {
				t := between(float64(step)/float64(steps), c.first, c.last)
				if t >= end {
					return
				}
				read(max(t, times[k]))
			}
		}
		if frame.departed > frame.reached {
			read(times[k])
		}
		peak := p.highestSwap()
		for i, swap := range r.swapsAfter(k) {
			readColumnsBefore(swap.t)
			p.apply(swap.end)
			if i == peak || len(r.swaps) <= affordable {
				read(swap.t)
			}
		}
		readColumnsBefore(times[k+1])
		if r.frames[k+1].reached > p.applied {
			read(times[k+1])
		}
	}
	c.close()
	return c.kept
}

// highestSwap finds, among the swaps of the piece, the one that exchanges the longest edges. An edge's length has no peak
// of its own within a piece, so if the forest's longest edge peaks there, it does so at this swap.
func (p *replay) highestSwap() (index int) {
	begin, highest := p.frames[p.frame].departed, math.NaN()
	for i, swap := range p.swapsAfter(p.frame) {
		for _, number := range p.toggles[begin:swap.end] {
			if w := p.weigh(p.edges[number], swap.t); math.IsNaN(highest) || p.longer(w, highest) {
				index, highest = i, w
			}
		}
		begin = swap.end
	}
	return index
}

// crowd is the most vertices at one frame.
func (r *Recording) crowd() (most int) {
	for _, f := range r.frames {
		most = max(most, f.Vertices)
	}
	return most
}
