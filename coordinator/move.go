package coordinator

import "github.com/kinetic-mst/kmst/messages"

// move takes clusters from their hosts and builds them again, between windows.
// Where they go is the router's business.
func (c *coordinator) move(m *messages.Move) {
	if m.Introduce {
		round := &messages.Round{Introduction: true}
		for _, id := range c.tree.order {
			round.Placements = append(round.Placements, &messages.Placement{Cluster: id, Nodes: c.forest.Clusters[id].Nodes})
		}
		c.send(round)
	}
	leave, build := new(messages.Round), new(messages.Round)
	for _, id := range m.Clusters {
		leave.Orders = append(leave.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Edit{Edit: &messages.Edit{Leave: true}}})
		build.Orders = append(build.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Build{Build: c.forest.Describe(id)}})
		c.reports.forget(id)
		c.outlook.clear()
	}
	c.send(leave)
	c.send(build)
}
