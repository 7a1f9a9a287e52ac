package model

import "strings"

// Member is a node of a deployment, as a status describes it. The Go API's Node
// has the same fields, so that each converts to the other, and documents them.
type Member struct {
	Address                                  string
	Leader, Voter, Alive, Draining, DiskFull bool
	Clusters, Edges                          int
	Lag                                      uint64
	LagKnown, Lagging                        bool
	Memory, MemoryBudget                     uint64
	DiskUsed, DiskFree                       uint64
	Coordinators                             int
}

// Role is "leader", "voter" or "worker".
func (m Member) Role() string {
	switch {
	case m.Leader:
		return "leader"
	case m.Voter:
		return "voter"
	}
	return "worker"
}

// State is "up", "draining" or "down", followed by anything else that is wrong.
func (m Member) State() string {
	words := []string{"up"}
	if !m.Alive {
		words[0] = "down"
	} else if m.Draining {
		words[0] = "draining"
	}
	if m.Alive && m.Lagging {
		words = append(words, "lagging")
	}
	if m.DiskFull {
		words = append(words, "disk full")
	}
	return strings.Join(words, ", ")
}

// Gauges are the figures of a member that may be unknown, and are then nil, which
// JSON shows as null. The two of the disk are known or unknown together.
type Gauges struct {
	Lag          *uint64 `json:"lag"`
	Memory       *uint64 `json:"memory"`
	MemoryBudget *uint64 `json:"memory_budget"`
	DiskUsed     *uint64 `json:"disk_used"`
	DiskFree     *uint64 `json:"disk_free"`
}

// Gauges tells the member's unknown figures from those that are truly zero.
func (m Member) Gauges() (g Gauges) {
	if m.LagKnown {
		g.Lag = &m.Lag
	}
	if m.Memory > 0 {
		g.Memory = &m.Memory
	}
	if m.MemoryBudget > 0 {
		g.MemoryBudget = &m.MemoryBudget
	}
	if m.DiskUsed > 0 || m.DiskFree > 0 {
		g.DiskUsed, g.DiskFree = &m.DiskUsed, &m.DiskFree
	}
	return g
}
