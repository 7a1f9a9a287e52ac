// Package peer has the calls between the nodes of a deployment, whose messages are in messages/peer.proto.
//
// A call sends one request and gets any number of responses. While it is served, the caller gets
// pulses, so a frozen node is told from long work. A node may call itself, which encodes nothing.
// So neither side may change a message once it has sent it.
package peer

import (
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/kinetic-mst/kmst/messages"
)

// Nothing is the response of a call that only succeeds or fails.
type Nothing = emptypb.Empty

// The leader makes these calls to the owner of a graph.
var (
	// Build starts an engine from the store, in place of any earlier one of that graph.
	Build = Method[BuildRequest, State]{"Build"}
	// Run runs clients' calls. After an error, the engine is of no further use.
	Run = Method[RunRequest, RunResponse]{"Run"}
	// Tally counts the engine's work.
	Tally = Method[Target, messages.Stats]{"Tally"}
	// Forest lists the forest in order of age, in parts.
	Forest = Method[Target, Ages]{"Forest"}
	// Tend looks after the clusters of a graph that is spread over hosts.
	Tend = Method[TendRequest, TendResponse]{"Tend"}
	// Stop frees an engine, at whatever version. It succeeds if there is no such engine.
	Stop = Method[Target, Nothing]{"Stop"}
	// List asks a node which engines it owns. A node that no leader has asked for a while frees them all.
	List = Method[Leader, Engines]{"List"}
	// Inspect asks what has become of an engine, at whatever version, once its work in hand is done.
	Inspect = Method[Target, Claim]{"Inspect"}
)

// An owner makes these calls.
var (
	// Read is served by a voter.
	Read = Method[ReadRequest, ReadResponse]{"Read"}
	// Solve has a host solve an era.
	Solve = Method[EraRequest, Page]{"Solve"}
)
