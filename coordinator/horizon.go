package coordinator

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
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
	// One cluster in this many scouts a horizon whose scale is unknown.
	scoutShare = 16
	// A window aims at this share of the kernel budget.
	budgetShare = 0.94
	// The clusters look this much further than a full window should reach: one that
	// falls short wastes much of its work, while drawing the horizon in costs little.
	overreach = 1.2
	// So many steps are expected to add as much to a kernel as one failure.
	stepsAFailure = 2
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
		full = min(full, 2*batch)
	}
	if c.mostRecords > 0 {
		full = min(full, 2*c.mostRecords)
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
	if o.reach == 0 {
		c.scout()
	}
}

// scout draws the horizon in, if a few of the clusters find that nearly
// everything would fail before it. That spares the rest from timing it all.
func (c *coordinator) scout() {
	c.catchUp()
	var scouts []int32
	size := 0
	for i := scoutShare / 2; i < len(c.tree.order); i += scoutShare {
		scouts, size = append(scouts, c.tree.order[i]), size+int(c.forest.Clusters[c.tree.order[i]].Size)
	}
	c.survey(scouts, certificates)
	round := &messages.Round{Scene: &messages.Scene{Now: c.now, Until: c.outlook.horizon}}
	for _, id := range scouts {
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Probe{Probe: &messages.Probe{Thorough: true}}})
	}
	failures, samples := sampleFailures(nil, c.send(round))
	if share := float64(c.sight()) * float64(size) / float64(2*c.edges+1); failures > 0 && float64(failures) > 2*share {
		c.outlook.horizon = quantile(samples, share)
	}
}

// retireHorizon follows a window that was meant to end at t. What is left of the
// horizon is given up if nearly every cluster must look ahead afresh anyway.
func (c *coordinator) retireHorizon(t float64) {
	if t == c.outlook.horizon || c.settings.Batch == 0 && c.upheaval() && c.outlook.reach > c.outlook.horizon-c.now {
		c.outlook.horizon = c.now
	}
}

// upheaval reports whether most clusters have lost their certificates, or are about to.
func (c *coordinator) upheaval() bool {
	lost := 0
	for _, id := range c.tree.order {
		lost += int(flat.Bit(c.reports.of[id].stale == everything || c.forest.Reshaped(id)))
	}
	return 4*lost > 3*len(c.tree.order)
}

// sight is the number of failures that should lie before the horizon.
func (c *coordinator) sight() int { return max(c.target(), min(lookahead, c.kernelBudget())) }

// fit draws a new horizon in if too much fails before it, and judges from what
// does how far off the next should be.
func (c *coordinator) fit() {
	o := &c.outlook
	if o.fitted {
		return
	}
	target := c.sight()
	horizon, failures := c.search(o.horizon, target)
	o.horizon, o.fitted, o.firstKnown = horizon, true, false
	if failures == 0 {
		o.reach, o.growth = (horizon-c.now)*o.growth, o.growth*o.growth
		return
	}
	o.reach, o.growth = (horizon-c.now)*min(overreach*float64(target)/float64(failures), mostGrowth), blindGrowth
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
