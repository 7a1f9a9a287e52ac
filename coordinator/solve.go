package coordinator

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/messages"
)

// mostKeptEdges is the size beyond which a window's memory is not kept for the next, so that it
// does not add to the peak of publishing. Where hosts divide the budget, that falls with it.
func (c *coordinator) mostKeptEdges() int {
	const most = 1 << 19
	return most / max(c.wholeBudget()/c.kernelBudget(), 1)
}

// reduce makes the kernel of the stretch from t0 to t1, or of as much of that as
// the budget allows. Of the clusters' non-tree edges, only the rivals can enter.
func (c *coordinator) reduce(s *steps, rivals []siteEdge, t0, t1 float64, failures int) {
	k := &c.kernel
	k.Reduce(c.gather(s, rivals, t0, t1), c.kernelBudget())
	c.stats.LargestKernel = max(c.stats.LargestKernel, int64(k.Size()))
	if failures > 0 {
		c.outlook.kernelRatio = float64(k.Demand) / float64(failures+len(s.times)/stepsAFailure)
		if len(s.times) > 0 { // they may add nothing to a kernel, and must not make failures seem as cheap
			c.outlook.kernelRatio = max(c.outlook.kernelRatio, 1)
		}
	}
}

// finish solves, reports and commits the kernel. Its last forest is known without
// its events, so one processor commits that while another finds them.
// Unless the commit is to be published now, that waits until the clusters are next needed.
func (c *coordinator) finish(s *steps, response *messages.Response, publishNow bool) {
	k, clusters := &c.kernel, len(c.forest.Clusters)
	if !c.nameless {
		c.identify(k.Edges())
	}
	o, large := outcome{steps: k.Steps, t1: k.T1}, len(c.skeleton.Edges) > c.mostKeptEdges()
	limit := c.recordLimit(k.Size() + k.Steps)
	solve := func() {
		o.Log = k.Solve(c.solving)
		if limit > 0 {
			o.limit(limit, s.times)
		}
		c.report(o.Log, response)
		c.classify(o.Log, clusters)
	}
	publish := func() {
		if c.unpublished = true; publishNow {
			c.publish()
		}
	}
	if limit > 0 || large || k.Size() < worthForking {
		solve()
		if c.commit(o.last(k.First), int32(o.steps), s); large {
			c.kernel, o.Log = kernel.Kernel{}, nil
			c.skeleton.shed()
		}
		publish()
	} else {
		last := k.Last()
		c.solving.Fork(func() { c.commit(last, int32(o.steps), s); publish() }, solve)
	}
	c.now, response.Steps = o.t1, int32(o.steps)
	c.stats.Windows++
}

// recordLimit is the most steps and swaps of a window whose kernel has so many edges and
// steps, or 0 for any number. A window with a limit cannot commit until it is solved, so
// the request's own is passed over where the kernel is too small to be likely to reach it.
func (c *coordinator) recordLimit(size int) int {
	batch := int(c.settings.Batch)
	if c.mostRecords == 0 || c.mostRecords > 2*size {
		return batch
	}
	return min(cmp.Or(batch, c.mostRecords), c.mostRecords)
}

// outcome is a solved window: its events, and where they leave the graph.
type outcome struct {
	*kernel.Log
	steps int
	t1    float64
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

// last returns the forest after the events, by edge of the skeleton.
func (o *outcome) last(first []bool) []bool {
	inForest, edges := slices.Clone(first), o.Edges
	for _, e := range o.Events {
		if !e.Answer {
			for i, edge := range edges[:e.Out+e.In] {
				inForest[edge] = i >= int(e.Out)
			}
		}
		edges = edges[e.Out+e.In:]
	}
	return inForest
}
