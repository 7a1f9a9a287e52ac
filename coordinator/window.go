package coordinator

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/messages"
)

// window is the work on one Window request.
type window struct {
	*coordinator
	quota    quota
	response *messages.Response
	// named says that somebody will ask which vertices the edges of the events join.
	named bool
	// final says that the coordinator is of no further use after this window, which then needs no commit.
	final bool
}

// window does one window's worth of a request. The caller asks again for the rest,
// and would do so for ever if a window could end where it began.
func (c *coordinator) window(request *messages.Window, response *messages.Response) {
	start := c.now
	w := window{coordinator: c, quota: c.quota(request.MostRecords), response: response}
	if request.Reduced {
		w.quota = w.quota.forReduced(c.forest.edges)
	}
	w.named = !request.Quiet || slices.Contains(request.Action, messages.Action_ACTION_BOTTLENECK)
	w.run(request)
	if !response.Finished && response.Steps == 0 && c.now <= start {
		panic(fmt.Sprintf("a window made no progress from t = %v", start))
	}
}

// run chooses among the three kinds of window.
func (w window) run(request *messages.Window) {
	times := request.Times
	if len(times) == 0 {
		w.final = request.Reduced
		w.response.Finished = w.sweep(request.Until)
		return
	}
	end := w.now
	if w.quota.batch != 1 {
		persist(func() { end = w.lookahead.toward(w.now, request.Until, w.quota) })
	}
	if times[0] > end {
		w.sweep(times[0])
		return
	}
	count := stepsBy(times, end)
	if batch := w.quota.batch; batch > 0 && count > batch {
		count, end = batch, times[batch-1]
	}
	if end == w.now {
		w.updateStill(w.steps.read(request, w.lookahead.stepsThatFit(count, w.quota)), request)
	} else {
		w.updateMoving(w.steps.read(request, count), end)
	}
	w.response.Finished = int(w.response.Steps) == len(times) && w.now == request.Until
}

// stepsBy counts the steps that are taken by the time t.
func stepsBy(times []float64, t float64) int {
	return sort.Search(len(times), func(i int) bool { return times[i] > t })
}

// sweep is the window of swaps alone. It reports whether it got to until, or for an infinite one to the last swap.
func (w window) sweep(until float64) (finished bool) {
	defer w.forest.cold.sweepTo(w.now)()
	end := min(until, math.MaxFloat64)
	var first float64
	persist(func() { first = w.lookahead.nextSwap(w.now, end, w.quota) })
	if first > end {
		if until != never {
			w.now = until
		}
		return true
	}
	none, t1, failures := new(steps), first, 0
	persist(func() {
		if w.quota.batch != 1 {
			t1, failures = w.lookahead.endOfWindow(w.now, end, w.quota, 0)
		}
		w.reduce(none, w.search.collect(w.now, t1), exact.Before(first), t1)
	})
	w.lookahead.learn(w.solver.kernel.Demand, failures, 0)
	w.final = w.final && w.solver.kernel.T1 == until
	w.forest.cold.expectHorizon(w.lookahead.horizonAfter(w.solver.kernel.T1, end))
	w.forest.cold.renew = w.quota.batch == 0 && w.solver.kernel.T1 == w.lookahead.horizon()
	// The last commit of a sweep may never be needed by the clusters.
	w.solveAndCommit(none, w.solver.kernel.T1 < until)
	if until == never {
		w.now = w.response.Times[len(w.response.Times)-1]
	}
	w.lookahead.afterWindow(w.now, t1, w.quota)
	return w.now == until
}

// updateStill is the window of steps while the clock stands still. Nothing fails then, so the
// only non-tree edges that can enter are the replacements of the tree edges that the steps
// touch. They simply join the kernel, and the clusters keep their shape until the commit.
func (w window) updateStill(s *steps, request *messages.Window) {
	w.forest.publish()
	deleted := s.withdrawFrom(w.forest)
	persist(func() { w.reduce(s, w.repairer.replace(w.forest, deleted, w.now).replacements, w.now, w.now) })
	steps, k := len(s.times), &w.solver.kernel
	w.lookahead.learnOfSteps(k.Demand, steps)
	// The clusters may never need the commit of a stream's last steps. Many steps that do not fill a window are likely to be those.
	last := k.Steps == len(request.Times) && (request.Last || 2*steps <= w.quota.kernel)
	w.solveAndCommit(s, steps < worthForking || !last)
}

// updateMoving is the window of steps while the clock moves, up to end at most. Failures are
// measured against tree paths, so the replacements must be in the tree before the search.
//
// Putting them there may rebuild most clusters, and so may the commit of the window before.
// That one therefore waits, and if it is large the two are published together.
func (w window) updateMoving(s *steps, end float64) {
	if !w.forest.mostlyStale() || w.forest.cold.ceiling != nil { // A cold edge could be neither withdrawn nor found.
		w.forest.publish()
	}
	deleted := s.withdrawFrom(w.forest)
	persist(func() { w.repairer.replace(w.forest, deleted, w.now).apply(w.forest) })
	s.unlink()

	times, t1, failures := s.times, end, 0
	persist(func() {
		w.lookahead.fit(w.now, w.quota)
		t1, failures = w.lookahead.endOfWindow(w.now, end, w.quota, len(times))
		s.times = times[:stepsBy(times, t1)]
		w.reduce(s, w.search.collect(w.now, t1), w.now, t1)
	})
	w.lookahead.learn(w.solver.kernel.Demand, failures, len(s.times))
	w.solveAndCommit(s, false)
	w.lookahead.afterWindow(w.now, t1, w.quota)
}

// reduce makes the kernel of the stretch from t0 to t1, or of as much of that as the quota
// allows. The candidates must include each of the clusters' non-tree edges that can enter.
func (w window) reduce(s *steps, candidates []siteEdge, t0, t1 float64) {
	w.skeleton.gather(w.forest.clusters(), s, candidates, w.now, t0, t1)
	w.solver.reduce(&w.skeleton, w.quota.kernel)
}

// solveAndCommit reports the kernel's events, gives the forest their net change, and moves the clock.
// Publishing at once is never needed, but it can then overlap with the solving.
func (w window) solveAndCommit(s *steps, publishAtOnce bool) {
	k, clusters := &w.solver.kernel, len(w.forest.partition.Clusters)
	if w.named {
		w.skeleton.findVertices(w.forest.partition, k.Edges())
	}
	limit, large := w.quota.limit(k.Size()+k.Steps), len(w.skeleton.Edges) > w.quota.kept
	if large {
		k.Shed()
	}
	solve := func() outcome { return w.solver.solve(&w.skeleton, limit, clusters, w.response) }
	commit := func(inForest []bool, taken int) {
		w.skeleton.commit(w.forest.edit(), inForest, s, int32(taken))
		if large {
			w.freeMemory()
		}
		if publishAtOnce {
			w.forest.publish()
		}
	}

	var solved outcome
	switch {
	case w.final && limit == 0:
		solved = solve()
	case limit > 0 || large || k.Size() < worthForking:
		solved = solve()
		inForest := solved.lastForest(k.First)
		solved.Log = kernel.Log{} // which must not add to the peak of publishing
		if large {
			w.solver.freeMemory()
		}
		commit(inForest, solved.steps)
	default:
		// The last forest is known without the events, so one processor commits it while another finds those.
		inForest, taken := k.Last(), k.Steps
		w.fork(func() { commit(inForest, taken) }, func() { solved = solve() })
	}
	w.now, w.response.Steps = solved.t1, int32(solved.steps)
	w.stats.Windows++
}

// freeMemory lets go of what the parts other than the solver would keep for the next window.
func (w window) freeMemory() {
	w.skeleton.freeMemory()
	w.search.freeMemory()
	w.steps = stepReader{}
}

// peek reports the next swap, and commits nothing.
func (c *coordinator) peek(response *messages.Response) {
	w := window{coordinator: c, quota: c.quota(0), response: response}
	first := w.lookahead.nextSwap(w.now, math.MaxFloat64, w.quota)
	if first == never {
		return
	}
	w.reduce(new(steps), w.search.collect(w.now, first), exact.Before(first), first)
	w.skeleton.findVertices(w.forest.partition, w.solver.kernel.Edges())
	w.solver.preview(&w.skeleton, response)
}
