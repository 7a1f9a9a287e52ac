package coordinator

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// A forecast divides the work into this many parts.
	forecastParts = 256
	// It asks about this many clusters at least, since one alone may have no failure within it.
	leastSampled = 8
	// It samples about this many edges, and pairs each with a few others.
	sampledEdges, partners = 4096, 4
)

// forecast judges from a sample of the clusters whether a sweep is long, by the failures within them.
func (c *coordinator) forecast(request *messages.Forecast, response *messages.Response) {
	end, least, l := min(request.Until, math.MaxFloat64), float64(request.LeastFailures), c.lookahead
	if c.open != nil && end <= c.open.Horizon() {
		return
	}
	c.closeWindow()
	// Once the scale of time is known, it spares the clusters from being asked about every short advance.
	if c.settings.Batch > 0 || end <= c.now || end-c.now < l.distance*least/float64(l.failuresAhead(c.quota(0))) {
		return
	}
	reports := c.forest.reports()
	horizon := reports.horizon
	reports.setHorizon(max(horizon, end))
	defer reports.setHorizon(horizon)
	persist(func() {
		found, share := l.sample(c.now, end, min(sampledShare, 1+len(c.forest.clusters().tree.order)/leastSampled))
		if found.failures > 0 && float64(found.failures) >= share*least {
			response.Times = crossingQuantiles(c.contenders(found), c.now, end)
			response.Failures = int64(float64(found.failures) / share)
		}
	})
}

// contenders returns a sample of the edges that have a part in a sweep: the links of a few
// of the clusters that a census has just asked, and the ends that have failed in them.
func (c *coordinator) contenders(found census) (lines []exact.Line) {
	clusters := c.forest.clusters()
	wanted := 1 + sampledEdges*len(found.asked)/found.failures
	round := new(messages.Round)
	for _, id := range found.asked[:min(len(found.asked), 2*wanted)] {
		round.Orders = append(round.Orders, probeOrder(id, &messages.Probe{Again: true}))
		lines = columns.Lines(lines, clusters.partition.Describe(id).Subtree)
	}
	for _, reply := range c.search.sendOtherProbes(clusters, round) {
		lines = columns.Lines(lines, reply.GetFailures().Ends)
	}
	return slices.DeleteFunc(lines, func(l exact.Line) bool { return !l.Real() })
}

// crossingQuantiles divides the time after now and up to end into parts in which equally many pairs of the lines cross.
// Swaps follow that far better than they do failures, which are all measured against the present tree.
func crossingQuantiles(lines []exact.Line, now, end float64) (quantiles []float64) {
	var times []float64
	random := rand.New(rand.NewPCG(1, 1))
	for range partners * min(len(lines), sampledEdges) {
		a, b := lines[random.IntN(len(lines))], lines[random.IntN(len(lines))]
		if a.Slope < b.Slope {
			a, b = b, a
		}
		if a.Slope > b.Slope && exact.Less(a, b, now) && exact.Less(b, a, end) {
			times = append(times, exact.Crossing(a, b))
		}
	}
	slices.Sort(times)
	for part := 1; part < forecastParts && len(times) > 0; part++ {
		quantiles = append(quantiles, times[part*len(times)/forecastParts])
	}
	return quantiles
}

// leap gives the forest the net change of swaps that were found elsewhere, and moves the clock past them.
func (c *coordinator) leap(l *messages.Leap) {
	c.closeWindow()
	c.forest.publish()
	e, list := c.forest.edit(), l.Exchanged
	var entering []int
	for i, id := range list.GetId() {
		if _, _, linked := e.Linked(id); !linked {
			entering = append(entering, i)
			continue
		}
		e.Cut(id)
		e.giveEnds(list.U[i], list.V[i], columns.Line(list, i))
	}
	for run := range slices.Chunk(entering, warmRun) {
		warmVertices(e.Forest, len(run), func(i int) (u, v int32) { return list.U[run[i]], list.V[run[i]] })
		for _, i := range run {
			e.takeEnds(list.U[i], list.V[i], list.Id[i])
			e.Link(list.U[i], list.V[i], columns.Line(list, i))
		}
	}
	c.now = l.Until
	reports := c.forest.reports()
	reports.setHorizon(max(reports.horizon, c.now))
}
