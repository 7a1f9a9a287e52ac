package clusteractor

import (
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/directory"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// cluster is the state machine behind the actor.
//
// After a Build or a Join, nodes, parent and links have one entry for each node, and a parent
// comes before its children. During any other order, at has one entry for each end, and agrees with the
// directory. An Edit that releases ends, or a HandOver, breaks this until the next Build or Join.
type cluster struct {
	id        int32
	directory *directory.Directory

	// The subtree, in preorder from the first port.
	nodes  []int32
	parent []int32
	links  []exact.Line // links[v] joins v to its parent
	ports  []int32      // the indexes of the nodes from which links leave the cluster
	// shardOf has the shard of each node, or flat.None if that is gone, from a Carve to the HandOver.
	shardOf []int32
	// joined says that the last order was a Join. The directory was out of date then, so at is still empty.
	joined bool

	// The ends, in no order unless first has entries. An edge within the cluster has both of its ends here.
	ends *messages.Edges
	at   []int32 // the index of each end's near node
	// first is empty, or else the ends of node v are those from first[v] up to first[v+1].
	first []int32
	// cold has edges between any two nodes, which have no ends. Only a release looks at them.
	cold []exact.Edge

	certificates
	repair
}

func newCluster(id int32, nodes *directory.Directory) *cluster {
	return &cluster{id: id, directory: nodes, ends: new(messages.Edges)}
}

// handle carries out one order.
func (c *cluster) handle(task *messages.Task) *messages.Done {
	s := <-scratches
	// Every order resets the parts of the scratch that it uses, so it can go back even after a panic.
	defer func() { scratches <- s }()
	done := &messages.Done{Round: task.Round, Index: task.Index, Reply: new(messages.Reply)}
	if c.joined {
		c.joined = false
		c.locateEnds()
	}
	switch order := task.Order.Kind.(type) {
	case *messages.Order_Edit:
		done.Parcels = c.edit(order.Edit, task.Scene, s)
	case *messages.Order_Build:
		c.build(order.Build, task.Parcels)
	case *messages.Order_Carve:
		done.Reply.Kind = &messages.Reply_Shards{Shards: c.carve(order.Carve, s)}
	case *messages.Order_HandOver:
		done.Parcels = c.handOver(order.HandOver, task.Scene, s)
	case *messages.Order_Join:
		done.Reply.Kind = &messages.Reply_Placement{Placement: c.join(order.Join, task.Shards, task.Parcels, s)}
	case *messages.Order_Survey:
		done.Reply.Kind = &messages.Reply_Findings{Findings: c.survey(order.Survey, task.Scene, s)}
	case *messages.Order_Probe:
		done.Reply.Kind = &messages.Reply_Failures{Failures: c.probe(order.Probe, task.Scene, s)}
	case *messages.Order_Compress:
		done.Reply.Kind = &messages.Reply_Skeleton{Skeleton: c.compress(order.Compress.Terminals, task.Scene, s)}
	case *messages.Order_Break:
		done.Reply.Kind = &messages.Reply_Fragments{Fragments: c.breakUp(order.Break.Links, s)}
	case *messages.Order_Reconnect:
		if order.Reconnect.First {
			c.breakAsTold(task.Component[task.Scene.Offset[c.id]:])
		}
		done.Reply.Kind = &messages.Reply_Ends{Ends: c.reconnect(order.Reconnect, task.Scene, task.Component, s)}
	case *messages.Order_Across:
		done.Reply.Kind = &messages.Reply_Ends{Ends: c.across(order.Across, task.Scene.Now, s)}
	case *messages.Order_Audit:
		done.Reply.Kind = &messages.Reply_Ends{Ends: c.audit(order.Audit)}
	}
	if task.Frugal && len(done.Parcels) > 0 {
		c.shed()
	}
	return done
}

// shed frees what a cluster has no use for between sending its parcels and its next Build or Join.
func (c *cluster) shed() {
	if kept := columns.Len(c.ends); kept < columns.Cap(c.ends)/2 {
		c.ends, c.at = columns.Moved(c.ends, kept), nil
	}
	c.nodes, c.parent, c.links = nil, nil, nil
}

func (c *cluster) line(end int32) exact.Line { return columns.Line(c.ends, int(end)) }

// build replaces the subtree and takes in the ends that come with it.
func (c *cluster) build(order *messages.Build, parcels []*messages.Edges) {
	c.nodes, c.parent = order.Subtree.U, order.Subtree.V
	c.ports = order.Ports
	c.links = columns.Lines(c.links[:0], order.Subtree)
	c.takeEnds(append(parcels, order.Add), int(order.Ends))
	c.cold = slices.Grow(c.cold, int(order.Cold))
	c.locateEnds()
}

// audit panics unless the cluster is as expected, and returns a copy of its ends.
func (c *cluster) audit(order *messages.Audit) *messages.Edges {
	expected := order.Expected
	if !slices.Equal(c.nodes, expected.Subtree.U) || !slices.Equal(c.parent, expected.Subtree.V) || !slices.Equal(c.ports, expected.Ports) ||
		!slices.Equal(c.links, columns.Lines(nil, expected.Subtree)) || !order.SomeCold && (len(c.at) != int(expected.Ends) || len(c.cold) > 0) {
		panic(fmt.Sprintf("cluster %d is not what the coordinator takes it for", c.id))
	}
	for i, n := range c.ends.U {
		if c.nodes[c.at[i]] != n {
			panic(fmt.Sprintf("cluster %d has misplaced an end at node %d", c.id, n))
		}
	}
	ends := columns.Moved(c.ends, len(c.at)+2*len(c.cold))
	for _, e := range c.cold {
		columns.Add(ends, e.U, e.V, e.Line)
		columns.Add(ends, e.V, e.U, e.Line)
	}
	return ends
}
