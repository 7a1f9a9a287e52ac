package coordinator

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/messages"
)

// A forecast divides the failures into this many parts.
const forecastParts = 256

// forecast judges from a sample of the clusters whether a sweep is long. It sees only the
// failures within them, and only those against the present tree, so it errs on the low side.
func (c *coordinator) forecast(request *messages.Forecast, response *messages.Response) {
	end, least, l := min(request.Until, math.MaxFloat64), float64(request.LeastFailures), c.lookahead
	// Once the scale of time is known, it spares the clusters from being asked about every short advance.
	if c.settings.Batch > 0 || end <= c.now || end-c.now < l.distance*least/float64(l.failuresAhead(c.quota(0))) {
		return
	}
	reports := c.forest.reports()
	horizon := reports.horizon
	reports.setHorizon(max(horizon, end))
	var found census
	var share float64
	persist(func() { found, share = l.sample(c.now, end, min(sampledShare, len(c.forest.clusters().tree.order))) })
	reports.setHorizon(horizon)

	if found.failures == 0 || float64(found.failures) < share*least {
		return
	}
	response.Failures = int64(float64(found.failures) / share)
	for part := 1; part < forecastParts; part++ {
		response.Times = append(response.Times, found.quantile(float64(part*found.failures)/forecastParts))
	}
}

// leap gives the forest the net change of swaps that were found elsewhere, and moves the clock past them.
func (c *coordinator) leap(l *messages.Leap) {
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
