// Package clusteractor is the actor of one Frederickson cluster. It holds the
// cluster's subtree and the ends of the non-tree edges that hang from it, finds
// the intra- and dual-cluster failures among them, and supplies the hulls with
// which the coordinator finds the inter-cluster ones. It also finds the replacements
// of deleted links among its ends. When its links change, it carves its subtree into
// shards and hands those over, and it joins the shards that it is handed into a new subtree.
//
// A node is a node of the degree-three tree, and a link is an edge of that tree. A
// port is a node from which a link leads to another cluster. An end is one half of a
// non-tree edge: it hangs from its near node and names its far one. A non-tree edge
// fails when it becomes lighter than a link on its tree path. The [messages.Scene] of
// an order is what all orders of its round share, above all the stretch of time from
// Now to Until.
//
// Clusters share two things outside their messages. Those of one host read its
// directory, which says where every node is; the host writes it only between rounds.
// And all clusters of a process borrow working memory from one pool, which carries
// nothing from one order to the next.
//
// The package is part of kmst's engine; programs use package kmst.
package clusteractor

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/engine/directory"
	"github.com/kinetic-mst/kmst/internal/engine/meter"
	"github.com/kinetic-mst/kmst/messages"
)

// New returns the actor of an empty cluster, which answers each Task with a
// Done. Its first order must be a Build or a Join.
func New(id int32, nodes *directory.Directory) actor.Actor { return shell{newCluster(id, nodes)} }

// shell is the actor round a cluster. All state is in the cluster.
type shell struct{ cluster *cluster }

func (s shell) Receive(ctx actor.Context) {
	if task, ok := ctx.Message().(*messages.Task); ok {
		ctx.Respond(s.serve(task))
	}
}

// turns admits as many clusters as there are scratches, while their work is being timed.
// A timed cluster holds a thread, so it must not wait for a scratch once its timing has begun.
var turns = make(chan struct{}, cap(scratches))

func (s shell) serve(task *messages.Task) *messages.Done {
	if meter.Timing() {
		turns <- struct{}{}
		defer func() { <-turns }()
		defer meter.Clusters.Begin().End()
	}
	return s.cluster.handle(task)
}
