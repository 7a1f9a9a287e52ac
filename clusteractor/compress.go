package clusteractor

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// compressNode is what compress knows of a node. An anchor is a node that the skeleton keeps.
type compressNode struct {
	terminals int32 // at or below the node
	branches  int32 // children with terminals, and two more at a terminal
	anchor    int32 // the nearest node at or above that is a terminal or a fork
	vertex    int32 // the vertex of the skeleton that stands for an anchor
}

// compress returns the least subtree that joins the terminals, with every path
// between anchors replaced by a chain of the links on its upper hull. Any cycle
// through one link of such a path runs through all, so only the heaviest can be
// out of the forest, and their order is of no account.
func (c *cluster) compress(terminals []int32, scene *messages.Scene, s *scratch) *messages.Skeleton {
	places := c.directory.Places()
	s.nodes = flat.Filled(s.nodes, len(c.parent), compressNode{anchor: flat.None})
	nodes := s.nodes
	for _, n := range terminals {
		at := &nodes[places[n].Index]
		at.terminals, at.branches = 1, 2
	}
	for v := len(nodes) - 1; v > 0; v-- {
		if up := &nodes[c.parent[v]]; nodes[v].terminals > 0 {
			up.terminals += nodes[v].terminals
			up.branches++
		}
	}

	skeleton := &messages.Skeleton{Edges: columns.New(min(2*len(terminals), len(nodes))), Vertex: make([]int32, len(terminals))}
	newVertex := func() int32 {
		skeleton.Vertices++
		return skeleton.Vertices - 1
	}
	for v := range nodes {
		at := &nodes[v]
		if at.terminals == 0 {
			continue
		}
		if v > 0 {
			at.anchor = nodes[c.parent[v]].anchor
		}
		if at.branches < 2 {
			continue
		}
		if at.anchor == flat.None {
			at.vertex = newVertex()
		} else {
			at.vertex = nodes[at.anchor].vertex
			for _, l := range c.pathHull(int32(v), at.anchor, scene, s) {
				above := at.vertex
				at.vertex = newVertex()
				columns.Add(skeleton.Edges, above, at.vertex, l)
			}
		}
		at.anchor = int32(v)
	}
	for i, n := range terminals {
		skeleton.Vertex[i] = nodes[places[n].Index].vertex
	}
	return skeleton
}
