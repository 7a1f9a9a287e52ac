// Package meter counts what a process sends and how long its actors work, for a
// node's metrics. The counters are the process's, since it has at most one node.
package meter

import "sync/atomic"

var (
	// ClientPort, ActorPort and RaftPort count the connections that this node has taken
	// at that port, and those that it has made to the same port of others.
	ClientPort, ActorPort, RaftPort Traffic
	// ActorMessages counts those that have come from other nodes.
	ActorMessages atomic.Int64
	// Coordinators and Clusters time the state machines of all graphs.
	Coordinators, Clusters Work
)
