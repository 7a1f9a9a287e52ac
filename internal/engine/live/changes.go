package live

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// changes logs the edges that leave and enter the forest. Those of one age alternate.
type changes struct {
	log     []change
	out, in []exact.Edge
}

type change struct {
	exact.Edge
	way way
}

type way bool

const left, entered way = false, true

func (c *changes) note(e exact.Edge, w way) { c.log = append(c.log, change{e, w}) }

// TakeChange returns the net change of the forest since the last call, with each list in order of age.
// An edge that has stayed in the forest with a new line is in both. The lists are good until the next call.
func (w *Window) TakeChange() (out, in []exact.Edge) {
	c := &w.changes
	slices.SortStableFunc(c.log, func(a, b change) int { return cmp.Compare(a.ID, b.ID) })
	c.out, c.in = c.out[:0], c.in[:0]
	for rest := c.log; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].ID == rest[0].ID {
			n++
		}
		first, last := rest[0], rest[n-1]
		rest = rest[n:]
		if first.way == left && last.way == entered && first.Line == last.Line {
			continue
		}
		if first.way == left {
			c.out = append(c.out, first.Edge)
		}
		if last.way == entered {
			c.in = append(c.in, last.Edge)
		}
	}
	c.log = c.log[:0]
	return c.out, c.in
}
