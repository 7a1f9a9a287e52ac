// Package meter counts what a process sends and how long its actors work, for a
// node's metrics. The counters are the process's, since it has at most one node.
package meter

import "sync/atomic"

// Each port has the connections that this node has taken at it, and those that it has made to the same port of others.
var (
	ClientPort Traffic
	ActorPort  Traffic
	RaftPort   Traffic
)

// ActorMessages counts those that have come from other nodes.
var ActorMessages atomic.Int64

// The time in the state machines of all graphs.
var (
	Coordinators Work
	Clusters     Work
)
