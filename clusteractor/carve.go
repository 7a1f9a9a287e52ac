package clusteractor

import (
	"github.com/kinetic-mst/kmst/internal/engine/carve"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// carvedNode is what a Carve order says of a node.
type carvedNode struct {
	// exits counts its links that no shard can hold. It is gone for a node that no longer exists.
	exits   int8
	changed bool
}

const gone = -1

// carve cuts the subtree into shards, and notes the shard of each node for the HandOver that follows.
func (c *cluster) carve(order *messages.Carve, s *scratch) *messages.Shards {
	nodes := c.readChanges(order, s)
	parts := c.weighNodes(order, nodes, s)
	carve.Cut(parts, order.Size)

	shards := new(messages.Shards)
	c.shardOf = make([]int32, len(parts))
	for v := range int32(len(parts)) {
		switch part := &parts[v]; {
		case part.Absorbed:
			c.shardOf[v] = c.shardOf[part.Parent]
		case nodes[v].exits == gone:
			c.shardOf[v] = flat.None
		default:
			c.shardOf[v] = int32(len(shards.Size))
			shards.Size = append(shards.Size, part.Size)
			shards.Rim = append(shards.Rim, flat.None, flat.None)
			if part.Parent != flat.None {
				c.addToRim(shards, part.Parent)
			}
			// A shard that is the whole tree has no link that leaves it, and any node will do.
			if part.Parent != flat.None || part.Degree == 0 {
				c.addToRim(shards, v)
			}
		}
		if nodes[v].exits > 0 {
			c.addToRim(shards, v)
		}
	}
	return shards
}

// addToRim notes that a link leaves its shard from the node with an index.
func (c *cluster) addToRim(shards *messages.Shards, v int32) {
	rim, node := shards.Rim[2*c.shardOf[v]:], c.nodes[v]
	if rim[0] == flat.None {
		rim[0], rim[1] = node, node
	} else if rim[0] != node {
		rim[1] = node
	}
}

func (c *cluster) readChanges(order *messages.Carve, s *scratch) []carvedNode {
	s.carve.nodes = flat.Filled(s.carve.nodes, len(c.nodes), carvedNode{})
	nodes, places := s.carve.nodes, c.directory.Places()
	for _, v := range c.ports {
		nodes[v].exits++
	}
	for i, n := range order.Changed {
		nodes[places[n].Index] = carvedNode{int8(order.Exits[i]), true}
	}
	return nodes
}

// weighNodes makes a part of each node, with the ends and the links that it has after the changes.
func (c *cluster) weighNodes(order *messages.Carve, nodes []carvedNode, s *scratch) []carve.Part {
	s.carve.parts = flat.Sized(s.carve.parts, len(nodes))
	parts, places := s.carve.parts, c.directory.Places()
	for v, parent := range c.parent {
		part := &parts[v]
		*part = carve.Part{}
		part.Parent, part.Size, part.Degree = flat.None, 1, nodes[v].exits
		if parent != flat.None && (!nodes[v].changed || !nodes[parent].changed) {
			part.Parent = parent
			part.Degree++
			parts[parent].Degree++
		}
	}
	for _, v := range c.at {
		parts[v].Size++
	}
	for _, n := range order.Gained {
		parts[places[n].Index].Size++
	}
	for _, n := range order.Lost {
		parts[places[n].Index].Size--
	}
	return parts
}
