package coordinator

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/exact"
)

const (
	// With a small batch, the clusters look about this many failures ahead.
	lookahead = 2048
	// They look at most this many times as far as they were asked to go.
	mostForesight = 4096
	// The reach grows by at most this factor while failures are in sight.
	mostGrowth = 1024
	// Where none is, it grows by this factor, squared each time.
	blindGrowth = 16
	// A window aims at this share of the kernel budget.
	budgetShare = 0.8
)

// outlook is how far ahead the clusters look. Hulls and certificates hold up to
// the horizon. A near one makes them cheap, since an edge that holds there is
// not looked at again; a far one makes them last. Its choice affects speed alone.
type outlook struct {
	horizon float64 // never before now
	fitted  bool    // to the number of failures before it
	reach   float64 // the likely distance to the next one; zero if unknown
	growth  float64
	// kernelRatio is the kernel's edges for each failure counted, as last seen.
	kernelRatio float64
	findings
}

func newOutlook(now float64) outlook {
	return outlook{horizon: now, growth: blindGrowth, kernelRatio: 2}
}

// target is the number of failures that a full window should hold.
func (c *coordinator) target() int {
	full := max(int(budgetShare*float64(c.kernelBudget())/c.outlook.kernelRatio), 1)
	if batch := int(c.settings.Batch); batch > 0 {
		return min(full, 2*batch)
	}
	return full
}

// extend moves the horizon on, for a caller that wants to get to end.
func (c *coordinator) extend(end float64) {
	o := &c.outlook
	next := end
	if o.reach > 0 {
		next = c.now + min(o.reach, float64(mostForesight*(end-c.now)))
	}
	o.horizon, o.fitted = min(max(next, exact.After(o.horizon)), math.MaxFloat64), false
	o.clear()
	for _, cluster := range c.tree.order {
		c.reports.expire(cluster, everything)
	}
}

// fit draws a new horizon in if too much fails before it, and judges from what
// does how far off the next should be.
func (c *coordinator) fit() {
	o := &c.outlook
	if o.fitted {
		return
	}
	target := max(c.target(), min(lookahead, c.kernelBudget()))
	horizon, failures := c.search(o.horizon, target)
	o.horizon, o.fitted, o.firstKnown = horizon, true, false
	if failures == 0 {
		o.reach, o.growth = (horizon-c.now)*o.growth, o.growth*o.growth
		return
	}
	o.reach, o.growth = (horizon-c.now)*min(float64(target)/float64(failures), mostGrowth), blindGrowth
}

// nextSwap returns the time of the next swap if that is by end, and otherwise a later time.
func (c *coordinator) nextSwap(end float64) float64 {
	for {
		first := never
		if c.outlook.horizon > c.now {
			c.fit()
			first = c.firstFailure()
		}
		if first != never || c.outlook.horizon >= end {
			return first
		}
		c.extend(end)
	}
}
