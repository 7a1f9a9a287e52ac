package coordinator

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

const (
	// With a small batch, the horizon is set about this many failures ahead.
	leastFailuresAhead = 2048
	// It lies at most this many times as far off as the caller has asked to go.
	mostForesight = 4096
	// The distance to it grows by at most this factor while failures are in sight.
	mostGrowth = 1024
	// Where none is, the distance grows by this factor, which is squared each time.
	blindGrowth = 16
	// One cluster in this many is sampled to find the scale of time.
	sampledShare = 16
	// A window aims at this share of the kernel budget.
	budgetShare = 0.97
	// The horizon lies this much further than a full window should reach. One that
	// falls short wastes much of its work, while drawing it in costs little.
	overreach = 1.3
	// It may lie this much further still, to take in the end of a sweep.
	mostStretch = 1.25
	// So many steps are expected to add as much to a kernel as one failure.
	stepsAFailure = 2
)

// lookahead decides where the horizon lies, and where within it a window ends. A near
// horizon makes the clusters' reports cheap, since an edge that holds there is not looked
// at again. A far one makes them last. Any choice gives the same records.
type lookahead struct {
	forest *forest
	search *search

	// fitted says that the failures before the present horizon have been counted, and are not too many.
	fitted bool
	// distance is the likely distance to the next horizon, or 0 while the scale of time is unknown.
	distance float64
	// growth is the factor for the distance if no failure is in sight again.
	growth float64
	// kernelRatio is the kernel's edges for each failure counted, as last seen.
	kernelRatio float64
	// stepRatio is the kernel's edges for each step, as last seen in a large window with the clock still.
	stepRatio float64
}

func newLookahead(f *forest, s *search) *lookahead {
	return &lookahead{forest: f, search: s, growth: blindGrowth, kernelRatio: 1.6, stepRatio: 1.2}
}

func (l *lookahead) horizon() float64 { return l.forest.reports().horizon }

// failuresAWindow is how many a full window should hold.
func (l *lookahead) failuresAWindow(q quota) int {
	failures := max(int(budgetShare*float64(q.kernel)/l.kernelRatio), 1)
	for _, limit := range [2]int{q.batch, q.records} {
		if limit > 0 {
			failures = min(failures, 2*limit)
		}
	}
	return failures
}

// failuresAhead is how many should lie before the horizon.
func (l *lookahead) failuresAhead(q quota) int {
	return max(l.failuresAWindow(q), min(leastFailuresAhead, q.kernel))
}

// toward returns how far the horizon lets a window go on the way to end. That is beyond now if end is.
func (l *lookahead) toward(now, end float64, q quota) float64 {
	if end > now && l.horizon() == now {
		l.extend(now, end, q)
	}
	return min(end, l.horizon())
}

// extend moves the horizon on by at least one float, for a caller that wants to get to end.
func (l *lookahead) extend(now, end float64, q quota) {
	next := end
	if l.distance > 0 {
		next = now + min(l.stride(now, end), float64(mostForesight*(end-now)))
	}
	if ceiling := l.forest.cold.ceiling; ceiling != nil && ceiling.Until > l.horizon() {
		next = min(next, ceiling.Until)
	}
	l.forest.reports().setHorizon(min(max(next, exact.After(l.horizon())), math.MaxFloat64))
	l.fitted = false
	if l.distance == 0 {
		l.findScale(now, l.failuresAhead(q))
	}
}

// stride is the distance from now to the next horizon. It is stretched rather than fall just short of end, since a short window costs much of what a full one does.
func (l *lookahead) stride(now, end float64) float64 {
	if stretched := mostStretch * l.distance; now+l.distance < end && end < now+stretched {
		return stretched
	}
	return l.distance
}

// findScale draws the horizon in if a few of the clusters find that far more than the target
// would fail before it. That spares the rest from timing it all.
func (l *lookahead) findScale(now float64, target int) {
	found, share := l.sample(now, l.horizon(), sampledShare)
	wanted := float64(target) * share
	if found.failures > 0 && float64(found.failures) > 2*wanted {
		l.forest.reports().setHorizon(found.quantile(wanted))
	}
}

// sample counts the failures by t, up to the horizon, within one cluster in so many. It also returns their share of the graph.
func (l *lookahead) sample(now, t float64, every int) (found census, share float64) {
	c := l.forest.clusters()
	var sampled []int32
	size := 0
	for i := every / 2; i < len(c.tree.order); i += every {
		id := c.tree.order[i]
		sampled = append(sampled, id)
		size += int(c.partition.Clusters[id].Size)
	}
	return l.search.countWithin(sampled, now, t), float64(size) / float64(2*l.forest.edges+1)
}

// fit draws a new horizon in if too much fails before it. From what does, it judges how far off the next should be.
func (l *lookahead) fit(now float64, q quota) {
	if l.fitted {
		return
	}
	target := l.failuresAhead(q)
	horizon, failures := l.search.timeWith(target, now, l.horizon())
	l.forest.reports().setHorizon(horizon)
	l.fitted = true
	if failures == 0 {
		l.distance = (horizon - now) * l.growth
		l.growth *= l.growth
		return
	}
	l.distance = (horizon - now) * min(overreach*float64(target)/float64(failures), mostGrowth)
	l.growth = blindGrowth
}

// drawIn puts the horizon at end, or sooner if many more than target edges fail by then. It returns it, with their number.
func (l *lookahead) drawIn(now, end float64, target int) (horizon float64, failures int) {
	l.forest.reports().setHorizon(end)
	l.fitted = false
	l.findScale(now, target)
	horizon, failures = l.search.timeWith(target, now, l.horizon())
	l.forest.reports().setHorizon(horizon)
	return horizon, failures
}

// restart gives up the horizon, after the clock has moved without the clusters' reports.
func (l *lookahead) restart(now float64) { l.forest.reports().setHorizon(now) }

// nextSwap returns the time of the next swap if that is by end, and otherwise a later time.
func (l *lookahead) nextSwap(now, end float64, q quota) float64 {
	for {
		first := never
		if l.horizon() > now {
			l.fit(now, q)
			first = l.search.firstFailure(now)
		}
		if first != never || l.horizon() >= end {
			return first
		}
		l.extend(now, end, q)
	}
}

// endOfWindow returns a time up to end at which a window with so many steps is about full, and the failures by then.
func (l *lookahead) endOfWindow(now, end float64, q quota, steps int) (t1 float64, failures int) {
	full := l.failuresAWindow(q)
	return l.search.timeWith(max(full-steps/stepsAFailure, full/2, 1), now, min(end, l.horizon()))
}

// learn is told how many edges the kernel of a window needed.
func (l *lookahead) learn(kernelEdges, failures, steps int) {
	if failures == 0 {
		return
	}
	l.kernelRatio = float64(kernelEdges) / float64(failures+steps/stepsAFailure)
	if steps > 0 { // they may add nothing to a kernel, and must not make failures seem as cheap
		l.kernelRatio = max(l.kernelRatio, 1)
	}
}

// stepsThatFit is how many of some steps a window should take while the clock stands still. The
// work on any more would be wasted. A kernel follows its steps closely, so the aim is near the budget.
func (l *lookahead) stepsThatFit(steps int, q quota) int {
	const share = 0.985
	if room := share * float64(q.kernel); float64(steps)*l.stepRatio > float64(q.kernel) {
		return max(int(room/l.stepRatio), 1)
	}
	return steps
}

// learnOfSteps is told how many edges the kernel of a window needed while the clock stood still.
func (l *lookahead) learnOfSteps(kernelEdges, steps int) {
	if steps >= worthForking {
		l.stepRatio = float64(kernelEdges) / float64(steps)
	}
}

// horizonAfter is as far as the horizon need lie in the window that follows one that ends at t1, on the way to end.
func (l *lookahead) horizonAfter(t1, end float64) float64 {
	return min(max(t1+l.stride(t1, end), exact.After(l.horizon())), end)
}

// afterWindow follows a window that was meant to end at t1. What is left of the
// horizon is given up if nearly every cluster must look ahead afresh anyway.
func (l *lookahead) afterWindow(now, t1 float64, q quota) {
	if t1 == l.horizon() || q.batch == 0 && l.forest.mostlyStale() && l.distance > l.horizon()-now {
		l.forest.reports().setHorizon(now)
	}
}
