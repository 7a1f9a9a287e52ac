package coordinator

import (
	"math"
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// window does one window's worth of a request.
func (c *coordinator) window(w *messages.Window, response *messages.Response) {
	c.nameless = w.Quiet && !slices.Contains(w.Action, messages.Action_ACTION_BOTTLENECK)
	c.mostRecords = int(w.MostRecords)
	if len(w.Times) == 0 {
		response.Finished = c.sweep(w.Until, response)
		return
	}
	end, batch := w.Until, int(c.settings.Batch)
	if batch == 1 {
		end = c.now
	}
	if end > c.now && c.outlook.horizon == c.now {
		c.extend(end)
	}
	if end = min(end, c.outlook.horizon); w.Times[0] > end {
		c.sweep(w.Times[0], response)
		return
	}
	n := stepsBy(w.Times, end)
	if batch > 0 && n > batch {
		n, end = batch, w.Times[batch-1]
	}
	c.update(readSteps(w, n, &c.skeleton.ages), end, response)
	response.Finished = int(response.Steps) == len(w.Times) && c.now == w.Until
}

func stepsBy(times []float64, t float64) int {
	return sort.Search(len(times), func(i int) bool { return times[i] > t })
}

// sweep runs a window of swaps alone, and reports whether it got to until.
func (c *coordinator) sweep(until float64, response *messages.Response) bool {
	c.catchUp()
	end := min(until, math.MaxFloat64)
	first := c.nextSwap(end)
	if first > end {
		if until != never {
			c.now = until
		}
		return true
	}
	t1, failures := first, 0
	if c.settings.Batch != 1 {
		t1, failures = c.search(min(end, c.outlook.horizon), c.target())
	}
	c.reduce(new(steps), c.collect(t1), exact.Before(first), t1, failures)
	c.finish(new(steps), response, c.kernel.T1 < until)
	if until == never {
		c.now = response.Times[len(response.Times)-1]
	}
	c.retireHorizon(t1)
	return c.now == until
}

// update runs a window with steps, up to end at most.
//
// The edges that the steps touch are taken out of the clusters first. Where time
// stands still, the replacements of those in the tree just join the kernel. Where
// it moves, they are committed, since failures are measured against their paths.
// That may rebuild most clusters, so the window before leaves its commit to go with it.
func (c *coordinator) update(s *steps, end float64, response *messages.Response) {
	if end == c.now || !c.upheaval() {
		c.catchUp()
	}
	var doomed []uint64
	for run := range slices.Chunk(s.versions, warmRun) {
		c.warmVertices(len(run), func(i int) (u, v int32) { return run[i].U, run[i].V })
		for i := range run {
			v := &run[i]
			if v.From > 0 {
				continue
			}
			if _, _, v.linked = c.forest.Linked(v.line.ID); v.linked {
				doomed = append(doomed, v.line.ID)
			} else {
				c.takeEnds(v.U, v.V, v.line.ID)
			}
		}
	}
	if !c.unpublished {
		c.sendEdits()
	}
	repair := c.replace(doomed)
	if end == c.now {
		s.linked = len(doomed)
		c.reduce(s, repair.replacements, c.now, c.now, 0)
		c.finish(s, response, true)
		return
	}
	c.commitRepair(repair)
	for i := range s.versions {
		s.versions[i].linked = false
	}
	c.fit()
	t1, failures := c.search(min(end, c.outlook.horizon), max(c.target()-len(s.times)/stepsAFailure, c.target()/2, 1))
	s.times = s.times[:stepsBy(s.times, t1)]
	c.reduce(s, c.collect(t1), c.now, t1, failures)
	c.finish(s, response, false)
	c.retireHorizon(t1)
}

// peek reports the next swap and commits nothing.
func (c *coordinator) peek(response *messages.Response) {
	if first := c.nextSwap(math.MaxFloat64); first != never {
		c.reduce(new(steps), c.collect(first), exact.Before(first), first, 0)
		c.identify(c.kernel.Edges())
		c.report(c.kernel.Solve(c.solving), response)
	}
}
