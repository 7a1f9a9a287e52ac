package node

import (
	"cmp"
	"fmt"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
)

// capacity is the memory that the deployment has for one graph, at one moment.
// It puts all coordinators on the node with the most memory, which errs on the safe side.
type capacity struct {
	owner actors.Peer
	hosts []actors.Peer
	// others sums the other graphs that have an engine.
	others footprint
}

// capacityFor returns that for the graph with an id. It walks all the graphs.
func (lead *leadership) capacityFor(id string) capacity {
	c, members := capacity{owner: lead.self()}, lead.peersOfProtocol()
	for _, p := range members {
		if !p.Draining && cmp.Or(p.MemoryBudget, boundless) > cmp.Or(c.owner.MemoryBudget, boundless) {
			c.owner = p
		}
	}
	c.hosts = possibleHosts(members, c.owner)
	for _, s := range lead.allServed() {
		if s.id != id && s.tenure.Load() != nil {
			c.others = c.others.plus(footprintOf(lead.replica.Store.Graph(s.id)))
		}
	}
	return c
}

// shortageAlone says which node's budget is too small for a graph even without the others, or is "" if it may fit.
func (c capacity) shortageAlone(size footprint) string {
	_, shortage := size.fit(c.owner, c.hosts)
	return shortage
}

// shortage says which node's budget is too small for a graph beside the others, or is "" if it may fit.
func (c capacity) shortage(size footprint) string { return c.shortageAlone(size.plus(c.others)) }

// refuseTooLarge refuses to let a graph reach a size at which it could not be built beside the others.
func (c capacity) refuseTooLarge(label string, size footprint) error {
	shortage := c.shortage(size)
	if shortage == "" {
		return nil
	}
	beside := ""
	if c.shortageAlone(size) == "" {
		beside = " beside the other graphs"
	}
	return fmt.Errorf("%w: the graph %s does not fit in memory%s: with %d edges and %d vertices, %s; add nodes or memory",
		model.ErrLimit, model.Quote(label), beside, size.edges, size.vertices, shortage)
}
