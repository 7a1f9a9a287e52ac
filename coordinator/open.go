package coordinator

import (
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
	} else {
		c.closeWindow()
		c.window(request, response)
	}
	events := int(response.Steps)
	for _, step := range response.Step {
		events += int(flat.Bit(step == flat.None))
	}
	c.ledger.served(small, events, c.now)
}

// serveNext reports the next swap, and commits nothing.
func (c *coordinator) serveNext(response *messages.Response) {
	c.ledger.peeked = true
	// The horizon of a window that opens after a peek lies beyond the next swap, if there is one.
	if c.open != nil && c.peekOpen(response) {
		c.ledger.served(true, 1, c.now)
		return
	}
	c.closeWindow()
	if !c.keepOpen(c.now) || !c.peekOpen(response) {
		c.closeWindow()
		persist(func() { c.peek(response) })
	}
	c.ledger.served(true, 1, c.now)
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

// serveOpen stops short if the request has had its most records, or if the window has drawn its horizon in.
func (c *coordinator) serveOpen(request *messages.Window, response *messages.Response) {
	o, action := c.open, 0
	defer c.chargeWork()
	room := int(request.MostRecords)
	if room == 0 {
		room = math.MaxInt
	}
	for step, t := range request.Times {
		if !c.advanceOpen(t, &room, response) || room == 0 {
			return
		}
		for ; action < len(request.Step) && int(request.Step[action]) == step; action++ {
			e := columns.Edge(request.Edges, action)
			switch request.Action[action] {
			case messages.Action_ACTION_INSERT:
				o.Insert(e)
			case messages.Action_ACTION_REMOVE:
				o.Delete(e)
			case messages.Action_ACTION_BOTTLENECK:
				if heaviest, found := o.Bottleneck(e.U, e.V); found {
					addEvent(response, t, int32(step), nil, []exact.Edge{heaviest})
				}
			}
		}
		out, in := o.TakeChange()
		addEvent(response, t, int32(step), out, in)
		response.Steps++
		room--
	}
	response.Finished = c.advanceOpen(request.Until, &room, response)
}

// advanceOpen reports the swaps up to a time while there is room for them, and whether it got there.
func (c *coordinator) advanceOpen(until float64, room *int, response *messages.Response) bool {
	o := c.open
	for c.now < until && until <= o.Horizon() && *room > 0 {
		c.now = o.Advance(until)
		out, in := o.TakeChange()
		if len(in) > 0 {
			addEvent(response, c.now, flat.None, out, in)
			c.labelSwap(out, in)
			*room--
		}
	}
	return c.now == until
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
	c.ledger.charge(c.open.TakeWork(), c.open.sleepers.takeRounds(), c.hosts)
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
