package clusteractor

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// compressNode is what compress knows of a node. An anchor is a node that the skeleton keeps: a terminal, or a fork between terminals.
type compressNode struct {
	branches int32 // children with terminals at or below them, and two more at a terminal
	anchor   int32 // the nearest one at or above the node
	vertex   int32 // the vertex of the skeleton that stands for an anchor
}

// findAnchors fills s.nodes, and lists the anchors in preorder.
func (c *cluster) findAnchors(terminals []int32, s *scratch) []int32 {
	places := c.directory.Places()
	s.nodes, s.anchors = flat.Filled(s.nodes, len(c.parent), compressNode{anchor: flat.None}), flat.Sized(s.anchors, len(c.parent))
	nodes, anchors, count := s.nodes, s.anchors, int32(0)
	for _, n := range terminals {
		nodes[places[n].Index].branches = 2
	}
	for v := len(nodes) - 1; v > 0; v-- {
		nodes[c.parent[v]].branches += flat.Bit(nodes[v].branches > 0)
	}
	for v, above := range c.parent {
		isAnchor, inherited := flat.Bit(nodes[v].branches >= 2), nodes[max(above, 0)].anchor
		nodes[v].anchor = inherited + isAnchor*(int32(v)-inherited)
		anchors[count] = int32(v)
		count += isAnchor
	}
	return anchors[:count]
}

// compress returns the least subtree that joins the terminals, with every path
// between anchors replaced by a chain of the links on its upper hull. Any cycle
// through one link of such a path runs through all, so only the heaviest can be
// out of the forest, and their order is of no account.
func (c *cluster) compress(terminals []int32, scene *messages.Scene, s *scratch) *messages.Skeleton {
	anchors := c.findAnchors(terminals, s)
	nodes, places := s.nodes, c.directory.Places()
	skeleton := &messages.Skeleton{Edges: columns.New(len(anchors) + len(anchors)/4), Vertex: make([]int32, len(terminals))}
	newVertex := func() int32 {
		skeleton.Vertices++
		return skeleton.Vertices - 1
	}
	for i, v := range anchors {
		at := &nodes[v]
		if i == 0 { // All the others are below it.
			at.vertex = newVertex()
			continue
		}
		top := nodes[c.parent[v]].anchor
		at.vertex = nodes[top].vertex
		for _, l := range c.pathHull(v, top, scene, s) {
			above := at.vertex
			at.vertex = newVertex()
			columns.Add(skeleton.Edges, above, at.vertex, l)
		}
	}
	for i, n := range terminals {
		skeleton.Vertex[i] = nodes[places[n].Index].vertex
	}
	return skeleton
}
