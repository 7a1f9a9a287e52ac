package clusteractor

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// view is the subtree as if it were rooted at one port, with the ends that wait to be timed against their paths to that.
type view struct {
	port int32
	// toward has each node's next one on the way to the port, and the grade of the link to that. The port leads to itself.
	toward []gradedNode
	// peak has the highest grade on each node's way.
	peak []uint32

	nodes   []viewNode
	waiting []waitingEnd
}

// viewNode is a node's part in the tree of the ways from the waiting ends.
type viewNode struct {
	// lowest is the lowest grade of the ends that wait here or beyond. It is unvisited if there is none.
	lowest uint32
	// child is the first node of that tree that leads here, and sibling is the next one that leads to where this does.
	child, sibling int32
	// waiting is the first of the ends that wait here.
	waiting int32
}

// unvisited is above every grade, since no weight is NaN.
const unvisited = math.MaxUint32

// waitingEnd is an entry in a node's linked list of ends.
type waitingEnd struct{ end, next int32 }

// lookFrom roots the view at a port, with no end waiting.
func (v *view) lookFrom(port int32, graded []gradedNode) {
	v.port, v.toward, v.peak = port, append(v.toward[:0], graded...), flat.Sized(v.peak, len(graded))
	toward, peak := v.toward, v.peak
	// Only the links between the port and the first node turn round.
	toward[port], peak[port] = gradedNode{parent: port}, 0
	for below := port; below != 0; below = graded[below].parent {
		up := graded[below]
		toward[up.parent], peak[up.parent] = gradedNode{below, up.grade}, max(peak[below], up.grade)
	}
	// Every other node comes after the one that it leads to.
	for i, next := range toward {
		peak[i] = max(peak[next.parent], next.grade)
	}
	v.nodes = flat.Filled(v.nodes, len(graded), viewNode{unvisited, flat.None, flat.None, flat.None})
	v.nodes[port].lowest = 0
	v.waiting = v.waiting[:0]
}

// await lists an end at its node, and adds its way to the tree.
func (v *view) await(end, node int32, grade uint32) {
	v.waiting = append(v.waiting, waitingEnd{end, v.nodes[node].waiting})
	v.nodes[node].waiting = int32(len(v.waiting) - 1)
	for at := &v.nodes[node]; at.lowest > grade; at = &v.nodes[node] {
		next := v.toward[node].parent
		if at.lowest == unvisited {
			at.sibling, v.nodes[next].child = v.nodes[next].child, node
		}
		at.lowest, node = grade, next
	}
}

// matters reports whether the link from a node toward the port could be heavier, at the horizon, than an end that waits beyond it.
func (v *view) matters(node int32) bool { return v.toward[node].grade >= v.nodes[node].lowest }

// link is the node whose link to its parent is the one from the given node toward the port.
func (v *view) link(node int32) int32 { return max(node, v.toward[node].parent) }
