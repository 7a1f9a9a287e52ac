package coordinator

import (
	"cmp"
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/live"
	"github.com/kinetic-mst/kmst/messages"
)

// openWindow is a window that stays open from one request to the next, so that a small request pays for no commit.
//
// While there is one, it has the minimum forest. The coordinator's forest keeps the links and the partition that it
// had at the opening, and its clusters may be reached only through sleepers.
type openWindow struct {
	*live.Window
	sleepers *sleepers
	// opened and firstHorizon are the clock and the horizon at the opening.
	opened, firstHorizon float64
	// charged is how much of its work the ledger has been told of.
	charged int
}

// serve does one window's worth of a request, in an open window if that is quicker.
func (c *coordinator) serve(request *messages.Window, response *messages.Response) {
	if !c.loader.planted {
		c.grow(request, response)
		return
	}
	small := c.ledger.isSmall(request)
	if small && c.keepOpen(request.Until) {
		c.serveOpen(request, response)
		return
	}
	c.closeWindow()
	c.window(request, response)
	events := int(response.Steps)
	for _, step := range response.Step {
		events += int(flat.Bit(step == flat.None))
	}
	if small && response.Finished && events <= c.ledger.mostEvents() {
		c.ledger.earn(events, 0)
	} else {
		c.ledger.forgetPace(c.now)
	}
}

// serveNext reports the next swap, and commits nothing.
func (c *coordinator) serveNext(response *messages.Response) {
	c.ledger.peeked = true
	defer c.ledger.earn(1, 0)
	if c.open != nil && !c.ledger.inDebt() && c.peekOpen(response) {
		return
	}
	// The horizon of a window that opens after a peek lies beyond the next swap, if there is one.
	c.closeWindow()
	if c.keepOpen(c.now) && c.peekOpen(response) {
		return
	}
	c.closeWindow()
	persist(func() { c.peek(response) })
}

// keepOpen reports whether there is an open window that reaches a time. It replaces one that is spent, if that will pay.
func (c *coordinator) keepOpen(until float64) bool {
	if o := c.open; o != nil && until <= o.Horizon() && o.Size() < c.quota(0).open && !c.ledger.inDebt() {
		return true
	}
	c.closeWindow()
	if c.ledger.canOpen() {
		persist(func() { c.open = c.openWindow(until) })
		c.ledger.opened(c.open != nil, c.now)
	}
	return c.open != nil
}

// serveOpen stops short if the request has had its most records, if the window has drawn its horizon in, or if its credit has run out.
func (c *coordinator) serveOpen(request *messages.Window, response *messages.Response) {
	o, most := c.open, cmp.Or(int(request.MostRecords), math.MaxInt)
	for action, served := 0, 0; served < most && !c.ledger.inDebt(); {
		step, until := response.Steps, request.Until
		if int(step) < len(request.Times) {
			until = request.Times[step]
		}
		events := 0
		switch {
		case until > o.Horizon():
			return
		case c.now < until:
			events = c.advanceOpen(until, response)
		case int(step) < len(request.Times):
			action = c.stepOpen(request, action, response)
			events = 1
		}
		c.ledger.earn(events, served)
		served += events
		c.chargeWork()
		response.Finished = int(response.Steps) == len(request.Times) && c.now == request.Until
		if response.Finished {
			return
		}
	}
}

// advanceOpen moves the clock toward a time, and counts the swap at which it stops, if there is one.
func (c *coordinator) advanceOpen(until float64, response *messages.Response) (swaps int) {
	c.now = c.open.Advance(until)
	out, in := c.open.TakeChange()
	if len(in) == 0 {
		return 0
	}
	addEvent(response, c.now, flat.None, out, in)
	c.labelSwap(out, in)
	return 1
}

// stepOpen takes the next step, whose actions start at the given one, and returns the action after them.
func (c *coordinator) stepOpen(request *messages.Window, action int, response *messages.Response) int {
	o, step := c.open, response.Steps
	for ; action < len(request.Step) && request.Step[action] == step; action++ {
		switch e := columns.Edge(request.Edges, action); request.Action[action] {
		case messages.Action_ACTION_INSERT:
			o.Insert(e)
		case messages.Action_ACTION_REMOVE:
			o.Delete(e)
		case messages.Action_ACTION_BOTTLENECK:
			if heaviest, found := o.Bottleneck(e.U, e.V); found {
				addEvent(response, c.now, step, nil, []exact.Edge{heaviest})
			}
		}
	}
	out, in := o.TakeChange()
	addEvent(response, c.now, step, out, in)
	response.Steps++
	return action
}

// peekOpen reports whether the open window can tell the next swap, or that there is none.
func (c *coordinator) peekOpen(response *messages.Response) bool {
	defer c.chargeWork()
	t := c.open.Peek()
	if t == never {
		return c.open.Horizon() == math.MaxFloat64
	}
	out, in := c.open.TakeChange()
	addEvent(response, t, flat.None, out, in)
	return true
}

func (c *coordinator) chargeWork() {
	o := c.open
	work := o.Work()
	c.ledger.charge(work-o.charged, o.sleepers.takeRounds(), c.hosts)
	o.charged = work
}

// labelSwap counts the edges of an open window's swap by kind.
func (c *coordinator) labelSwap(out, in []exact.Edge) {
	p, labels := c.forest.partition, &c.solver.labels
	labels.begin(len(p.Clusters))
	for _, e := range out {
		labels.left(homesOf(p, e.U, e.V, e.ID))
	}
	for _, e := range in {
		labels.entered(homesOf(p, e.U, e.V, e.ID))
	}
}
