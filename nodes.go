package kmst

import "context"

// Node is a member of a deployment. Nodes of older releases do not report lag,
// memory or disk, so each of those can be unknown.
type Node struct {
	Address                                  string
	Leader, Voter, Alive, Draining, DiskFull bool
	// Clusters and Edges are what it hosts, of all graphs.
	Clusters, Edges int
	// Lag is how many entries of the leader's log a voter lacks. It is 0, and means nothing, unless LagKnown is set.
	Lag uint64
	// Lagging means that the voter has been behind for some seconds, so no commit can count on it now.
	LagKnown, Lagging bool
	// Memory is the bytes that the node uses, and MemoryBudget those that it may use. Each is 0 if it is unknown.
	Memory, MemoryBudget uint64
	// DiskUsed is the bytes of the node's data, and DiskFree those left on its disk. If both are 0, they are unknown.
	DiskUsed, DiskFree uint64
	// Coordinators counts the graphs whose coordinator it runs.
	Coordinators int
}

// Status lists the nodes by address. Without a leader, it gives one node's view, with no clusters, coordinators or lag.
func (d *Deployment) Status(ctx context.Context) ([]Node, error) {
	list, err := d.client.Status(ctx)
	var nodes []Node
	for _, n := range list {
		nodes = append(nodes, Node(n.Model()))
	}
	return nodes, err
}

// Remove takes the vote from the stopped node at an address, so that the others
// no longer count it toward a majority.
func (d *Deployment) Remove(ctx context.Context, address string) error {
	return d.client.Remove(ctx, address)
}
