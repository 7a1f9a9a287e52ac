// Package clusteractor is the actor of one Frederickson cluster. It holds the
// cluster's subtree and the ends of the non-tree edges that hang from it, finds
// the intra- and dual-cluster failures among them, and supplies the hulls with
// which the coordinator finds the inter-cluster ones.
//
// A non-tree edge fails when it becomes lighter than an edge on its tree path.
// The package is part of kmst's engine; programs use package kmst.
package clusteractor

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/engine/directory"
	"github.com/kinetic-mst/kmst/internal/engine/meter"
	"github.com/kinetic-mst/kmst/messages"
)

// New returns the actor of an empty cluster, which answers each Task with a
// Done. Its first order must be a Build.
func New(id int32, nodes *directory.Directory) actor.Actor { return shell{newCluster(id, nodes)} }

type shell struct{ cluster *cluster }

func (s shell) Receive(ctx actor.Context) {
	if task, ok := ctx.Message().(*messages.Task); ok {
		ctx.Respond(s.serve(task))
	}
}

// turns keeps timed clusters from waiting for a scratch, where each would hold a thread.
var turns = make(chan struct{}, cap(scratches))

func (s shell) serve(task *messages.Task) *messages.Done {
	if meter.Timing() {
		turns <- struct{}{}
		defer func() { <-turns }()
		defer meter.Clusters.Begin().End()
	}
	return s.cluster.handle(task)
}
