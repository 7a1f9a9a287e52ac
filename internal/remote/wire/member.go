package wire

import "github.com/kinetic-mst/kmst/internal/model"

// Model translates a node's status.
func (s *NodeStatus) Model() model.Member {
	return model.Member{
		Address: s.Address, Leader: s.Leader, Voter: s.Voter, Alive: s.Alive, Draining: s.Draining, DiskFull: s.DiskFull,
		Clusters: int(s.Clusters), Edges: int(s.Edges), Coordinators: int(s.Coordinators),
		Lag: s.GetLag(), LagKnown: s.Lag != nil, Lagging: s.Lagging,
		Memory: s.Memory, MemoryBudget: s.MemoryBudget, DiskUsed: s.DiskUsed, DiskFree: s.DiskFree,
	}
}
