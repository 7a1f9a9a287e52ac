package coordinator

import (
	"math"
	"sort"

	"github.com/kinetic-mst/kmst/internal/columns"
	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/kernel"
	"github.com/kinetic-mst/kmst/messages"
)

// outcome is a solved window: its events, and where they leave the graph.
type outcome struct {
	*kernel.Log
	first []bool // the forest at the start, by edge of the skeleton
	steps int
	t1    float64
}

// window does one window's worth of a request.
func (c *coordinator) window(w *messages.Window, response *messages.Response) {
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
	c.update(readSteps(w, n), end, response)
	response.Finished = int(response.Steps) == len(w.Times) && c.now == w.Until
}

func stepsBy(times []float64, t float64) int {
	return sort.Search(len(times), func(i int) bool { return times[i] > t })
}

// sweep runs a window of swaps alone, and reports whether it got to until.
func (c *coordinator) sweep(until float64, response *messages.Response) bool {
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
	o := c.solve(new(steps), c.collect(t1), exact.Before(first), t1, failures)
	spent := o.t1 == c.outlook.horizon
	if until == never {
		o.t1 = o.Events[len(o.Events)-1].T
	}
	c.finish(o, new(steps), response)
	if spent {
		c.outlook.horizon = c.now
	}
	return c.now == until
}

// update runs a window with steps, up to end at most.
//
// The edges that the steps touch are taken out of the clusters first. Where time
// stands still, the replacements of those in the tree just join the kernel. Where
// it moves, they are committed, since failures are measured against their paths.
func (c *coordinator) update(s *steps, end float64, response *messages.Response) {
	var doomed []uint64
	for i := range s.versions {
		v := &s.versions[i]
		if v.From > 0 {
			continue
		}
		if _, _, v.linked = c.forest.Linked(v.line.ID); v.linked {
			doomed = append(doomed, v.line.ID)
		} else {
			c.takeEnds(v.U, v.V, v.line.ID)
		}
	}
	c.sendEdits()
	repair := c.replace(doomed)
	if end == c.now {
		c.finish(c.solve(s, repair.replacements, c.now, c.now, 0), s, response)
		return
	}
	c.commitRepair(repair)
	for i := range s.versions {
		s.versions[i].linked = false
	}
	c.fit()
	t1, _ := c.search(min(end, c.outlook.horizon), max(c.target()-len(s.times)/2, c.target()/2, 1))
	s.times = s.times[:stepsBy(s.times, t1)]
	c.finish(c.solve(s, c.collect(t1), c.now, t1, 0), s, response)
}

// peek reports the next swap and commits nothing.
func (c *coordinator) peek(response *messages.Response) {
	if first := c.nextSwap(math.MaxFloat64); first != never {
		c.report(c.solve(new(steps), c.collect(first), exact.Before(first), first, 0), response)
	}
}

// collect returns the non-tree edges that have failed by t, each once.
func (c *coordinator) collect(t float64) []siteEdge {
	replies, total := c.probe(t, true), 0
	for _, reply := range replies {
		total += int(reply.GetFailures().Count)
	}
	failed, seen := make([]siteEdge, 0, total), make(map[uint64]struct{}, total)
	for _, reply := range replies {
		ends := reply.GetFailures().Ends
		for i, id := range ends.Id {
			if seen[id] = struct{}{}; len(seen) > len(failed) {
				failed = append(failed, siteEdge{ends.U[i], ends.V[i], columns.Line(ends, i)})
			}
		}
	}
	return failed
}

// solve finds what happens from t0 to t1, or in as much of that as the budget
// and the batch allow. Of the clusters' non-tree edges, only the rivals can enter.
func (c *coordinator) solve(s *steps, rivals []siteEdge, t0, t1 float64, failures int) outcome {
	k := kernel.Reduce(c.gather(s, rivals, t0, t1), c.kernelBudget())
	c.stats.LargestKernel = max(c.stats.LargestKernel, int64(k.Size()))
	if k.T1 < t1 {
		c.outlook.kernelRatio = min(2*c.outlook.kernelRatio, float64(c.kernelBudget()))
	} else if failures > 0 {
		c.outlook.kernelRatio = float64(k.Size()) / float64(failures)
	}
	o := outcome{Log: k.Solve(c.solving), first: k.First, steps: k.Steps, t1: k.T1}
	if c.settings.Batch > 0 {
		o.limit(int(c.settings.Batch), s.times)
	}
	return o
}

// limit cuts the outcome off after n steps and swaps, if it has more.
func (o *outcome) limit(n int, times []float64) {
	events, steps, t := 0, 0, o.t1
	for ; n > 0; n-- {
		swapNext := events < len(o.Events) && o.Events[events].Swap()
		switch {
		case swapNext && (steps == o.steps || o.Events[events].T <= times[steps]):
			t = o.Events[events].T
			events++
		case steps < o.steps:
			if t = times[steps]; events < len(o.Events) && int(o.Events[events].Step) == steps {
				events++
			}
			steps++
		default:
			return
		}
	}
	if events < len(o.Events) || steps < o.steps {
		o.Events, o.steps, o.t1 = o.Events[:events], steps, t
	}
}

// finish reports and commits a solved window.
func (c *coordinator) finish(o outcome, s *steps, response *messages.Response) {
	c.report(o, response)
	c.classify(o)
	c.commit(o, s)
	c.now, response.Steps = o.t1, int32(o.steps)
	c.stats.Windows++
}
