package actors

import (
	"slices"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/messages"
)

const (
	// This is how many messages an actor takes before it yields its processor, as by default.
	throughput = 300
	// Searching the ends of this many nodes takes about as long as waking another processor.
	mostLightNodes = 4096
)

// inline runs an idle actor on the goroutine that sends it a message. The default starts a goroutine
// for it, and waking a processor for that costs more than a whole step of an open window does.
var inline = actor.WithDispatcher(actor.NewSynchronizedDispatcher(throughput))

// clusterDispatcher runs a host's clusters inline while their orders are too light to be worth goroutines of their own.
type clusterDispatcher struct{ light atomic.Bool }

func (d *clusterDispatcher) Throughput() int { return throughput }

func (d *clusterDispatcher) Schedule(turn func()) {
	if d.light.Load() {
		turn()
		return
	}
	go turn()
}

// isLight reports whether a round says so, or asks about the side of a cut, and that is small or only one cluster is asked.
func isLight(round *messages.Round) bool {
	nodes := int32(0)
	for run := range slices.Chunk(round.Scene.Side, 3) {
		nodes += run[2] - run[1]
	}
	return round.Scene.Light || nodes > 0 && (nodes <= mostLightNodes || len(round.Orders) == 1)
}
