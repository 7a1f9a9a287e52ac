package history

import "github.com/kinetic-mst/kmst/internal/questions/frames/job"

// groups follows the number of groups over time.
type groups struct {
	// count has held since the given time, if known is set.
	known bool
	count int
	since float64
	// Before that, there was one group for so long, and any for so long. Both times are halved.
	one, some float64
}

// set notes the count at a time, and reports whether it is news.
func (g *groups) set(t float64, count int) (changed bool) {
	if g.known && count == g.count {
		return false
	}
	g.pass(t)
	g.known, g.count = true, count
	return true
}

func (g *groups) pass(t float64) {
	if g.count == 1 {
		g.one += job.HalfSpan(g.since, t)
	}
	if g.count > 0 {
		g.some += job.HalfSpan(g.since, t)
	}
	g.since = t
}

// connected is the share of the time up to end with one group, out of that with any. If there is no such time, the last count decides.
func (g *groups) connected(end float64) float64 {
	g.pass(end)
	switch {
	case g.some > 0:
		return g.one / g.some
	case g.count == 1:
		return 1
	}
	return 0
}
