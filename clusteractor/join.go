package clusteractor

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// assembly is a subtree that is being put together from shards. Its nodes and links are numbered as they come.
type assembly struct {
	nodes []looseNode
	lines []exact.Line
	// numbers has the number of each node that a Join order names, by its nodeKey.
	numbers flat.Ages
	// stack and places are the memory of the walk in preorder.
	stack  []descent
	places []int32
}

// looseNode is a node with its links, of which the first degree are in use.
type looseNode struct {
	node, degree int32
	hops         [3]hop
}

// hop leads along a link to a node.
type hop struct{ to, link int32 }

// descent is a hop from a node that already has its place in the preorder.
type descent struct {
	hop
	above int32
}

// nodeKey is never zero, which flat.Ages does not allow.
func nodeKey(node int32) uint64 { return uint64(node) + 1 }

// join makes the subtree of some shards, and takes in their ends. It returns the nodes in preorder.
//
// Shards may have been lost with a host, as the coordinator will hear in this round. It then returns no nodes, and the cluster is of no further use.
func (c *cluster) join(order *messages.Join, shards, parcels []*messages.Edges, s *scratch) *messages.Placement {
	a := &s.assembly
	a.gather(shards, order.Fresh)
	complete := a.findNamed(order)
	if !complete {
		return &messages.Placement{Cluster: c.id}
	}
	a.connect(order.Joints)
	c.nodes, c.parent, c.links = a.preorder(a.number(order.Root), c.links)
	c.ports = make([]int32, len(order.Ports))
	for p, node := range order.Ports {
		c.ports[p] = a.places[a.number(node)]
	}
	c.takeEnds(parcels, 0)
	c.joined = true
	return &messages.Placement{Cluster: c.id, Nodes: c.nodes}
}

// gather begins with the nodes of some shards, which it links as they are there, and some new nodes.
func (a *assembly) gather(shards []*messages.Edges, fresh []int32) {
	count := len(fresh)
	for _, list := range shards {
		count += columns.Len(list)
	}
	a.nodes, a.lines = flat.Sized(a.nodes, count)[:0], flat.Sized(a.lines, count)[:0]
	for _, list := range shards {
		first := int32(len(a.nodes))
		for i, parent := range list.V {
			a.nodes = append(a.nodes, looseNode{node: list.U[i]})
			if parent != flat.None {
				a.link(first+parent, first+int32(i), columns.Line(list, i))
			}
		}
	}
	for _, node := range fresh {
		a.nodes = append(a.nodes, looseNode{node: node})
	}
}

// findNamed fills numbers, and reports whether every node that the order names is there. It names one of
// each shard at least. The directory is of no help, since it still has the nodes in their old clusters.
func (a *assembly) findNamed(order *messages.Join) (complete bool) {
	const leastRoom = 256 // Nearly all nodes are not named, and a table that is nearly empty says so at the first slot.
	a.numbers.Reset(leastRoom + 4*columns.Len(order.Joints))
	missing := 0
	for _, list := range [][]int32{{order.Root}, order.Ports, order.Joints.GetU(), order.Joints.GetV()} {
		for _, node := range list {
			isNew := a.numbers.Add(nodeKey(node))
			missing += int(flat.Bit(isNew))
		}
	}
	for i := range a.nodes {
		if key := nodeKey(a.nodes[i].node); a.numbers.Has(key) {
			*a.numbers.Index(key) = int32(i)
			missing--
		}
	}
	return missing == 0
}

func (a *assembly) connect(joints *messages.Edges) {
	for i := range columns.Len(joints) {
		a.link(a.number(joints.U[i]), a.number(joints.V[i]), columns.Line(joints, i))
	}
	if len(a.lines) != len(a.nodes)-1 {
		panic(fmt.Sprintf("%d nodes with %d links are not a tree", len(a.nodes), len(a.lines)))
	}
}

func (a *assembly) number(node int32) int32 { return *a.numbers.Index(nodeKey(node)) }

func (a *assembly) link(u, v int32, l exact.Line) {
	link := int32(len(a.lines))
	a.lines = append(a.lines, l)
	a.nodes[u].add(hop{v, link})
	a.nodes[v].add(hop{u, link})
}

func (n *looseNode) add(h hop) {
	n.hops[n.degree] = h
	n.degree++
}

// preorder returns the columns of the subtree from a root, and fills places. It reuses the memory of links.
// A node's children come in the order of their links, so one shard from its own first node keeps its order.
func (a *assembly) preorder(root int32, memory []exact.Line) (nodes, parent []int32, links []exact.Line) {
	count := len(a.nodes)
	nodes, parent, links = make([]int32, count), make([]int32, count), flat.Sized(memory, count)
	a.places = flat.Sized(a.places, count)
	stack := a.stack[:0]
	stack = append(stack, descent{hop{root, flat.None}, flat.None})
	for place := range int32(count) {
		came := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		at := &a.nodes[came.to]
		nodes[place], parent[place], a.places[came.to] = at.node, came.above, place
		links[place] = exact.Line{}
		if came.link != flat.None {
			links[place] = a.lines[came.link]
		}
		for slot := at.degree - 1; slot >= 0; slot-- {
			if next := at.hops[slot]; next.link != came.link {
				stack = append(stack, descent{next, place})
			}
		}
	}
	a.stack = stack
	return nodes, parent, links
}
