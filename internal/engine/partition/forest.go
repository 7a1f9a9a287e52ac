// Package partition keeps the shape of the spanning forest as one tree of
// degree three, and cuts it into Frederickson clusters.
//
// A vertex is split into nodes, joined by weightless ties, so that no node has
// more than three links. The ends of non-tree edges hang from some of those
// nodes, the sites, and count toward a cluster's size. Weightless gaps join the
// components to each other and to a root node, so that many small components
// share a cluster and there is always exactly one tree.
//
// The caller may leave the tree in any shape until a rebalancing restores the partition.
// After that, every cluster is connected and within the size, has at most two links
// leaving it unless it is a single node, and cannot be merged with a neighbour.
//
// There are two ways to rebalance. With CarveOrders, Regroup and Adopt, the clusters cut
// their own subtrees, and this package only groups the shards. Rebalance does all the work
// itself, for a tree that has no clusters yet or little left of them.
package partition

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

const (
	none = flat.None
	// Root is a node that belongs to no vertex and is never removed.
	Root int32 = 0
)

// node is a piece of a vertex, or Root. It fills half a line of the cache.
type node struct {
	// links lead to peers. The first degree of each are in use.
	peers, links [3]int32
	vertex       int32
	// degree is none while the node's number is free.
	degree int8
	// held counts the edges whose site this is, in the forest or not.
	held int8
	// ends counts those of them that are not in the forest.
	ends int8
}

// link joins two nodes. It is an edge of the forest, a tie or a gap, as its ID says. A free one is zero.
type link struct {
	exact.Line
	a, b int32
}

// goneNode is a node that has been removed, with the cluster that still holds it.
type goneNode struct{ node, cluster int32 }

// Forest is the degree-three tree and its partition. No node has more than three links, and the
// nodes of a vertex are connected by ties. Every cluster that a change has touched is noted as changed.
type Forest struct {
	// Fork runs two functions, perhaps at once, and returns when both have.
	Fork func(a, b func())
	// MostInRegion bounds the nodes that a Rebalance explores at once, and so its memory.
	MostInRegion int

	nodes []node
	// cluster has each node's cluster. A new node has none until the next rebalancing.
	cluster []int32
	// piece has each node's piece during a rebalancing, and otherwise none.
	piece     []int32
	links     []link
	freeNodes []int32
	freeLinks []int32
	// byID finds every link but the ties.
	byID    index
	nextGap uint64
	sites
	clusters

	// loose lists the nodes that were made since the last rebalancing.
	loose []int32
	// relinked lists every older node that has since lost or gained a link or a peer. It may list new nodes too, and any node many times.
	relinked []int32
	// gone lists the older nodes that have been removed.
	gone []goneNode
	// untidy lists the nodes that may have become needless.
	untidy []int32
	work   workspace
	// warmth sums what the warming reads, so that the compiler cannot leave the reads out.
	warmth int32
}

// New returns a forest with no vertices, whose sites hold up to capacity edges.
func New(capacity int8) *Forest {
	f := &Forest{Fork: func(a, b func()) { a(); b() }, nextGap: exact.FirstGap, sites: sites{capacity: capacity}}
	f.MostInRegion = mostKept
	root := f.newNode(none)
	f.nodes[root].held = 1 // This keeps tidy from removing the root.
	return f
}

// Nodes is one more than the highest node number.
func (f *Forest) Nodes() int { return len(f.nodes) }

// Vertex is the vertex of a site, or of a node at the end of a tree edge.
func (f *Forest) Vertex(n int32) int32 { return f.nodes[n].vertex }

// Linked returns the nodes that a tree edge or a gap joins, if id names one.
func (f *Forest) Linked(id uint64) (a, b int32, ok bool) {
	l := f.byID.find(f.links, id)
	if l == none {
		return none, none, false
	}
	return f.links[l].a, f.links[l].b, true
}

// Edges lists the edges of the forest, between vertices and in no set order.
func (f *Forest) Edges() []exact.Edge {
	edges := make([]exact.Edge, 0, f.byID.count)
	for _, l := range f.links {
		if l.Real() {
			edges = append(edges, exact.Edge{U: f.nodes[l.a].vertex, V: f.nodes[l.b].vertex, Line: l.Line})
		}
	}
	return edges
}

// EachLink visits the edges of the forest, the ties and the gaps, with their nodes, in no set order.
func (f *Forest) EachLink(visit func(a, b int32, l exact.Line)) {
	for _, l := range f.links {
		if l.a != l.b {
			visit(l.a, l.b, l.Line)
		}
	}
}

// Link puts into the tree an edge that the vertices u and v hold.
func (f *Forest) Link(u, v int32, l exact.Line) { f.connect(f.Site(u, l.ID), f.Site(v, l.ID), l) }

// Bridge joins two nodes by a gap.
func (f *Forest) Bridge(a, b int32) {
	f.connect(a, b, exact.Line{ID: f.nextGap})
	f.nextGap++
}

// Cut takes a tree edge or a gap out, and returns the nodes that it joined.
// They last until the next rebalancing.
func (f *Forest) Cut(id uint64) (a, b int32) {
	l := f.byID.find(f.links, id)
	a, b = f.links[l].a, f.links[l].b
	f.disconnect(l)
	return a, b
}

func (f *Forest) newNode(vertex int32) int32 {
	n := allocate(&f.nodes, &f.freeNodes)
	f.nodes[n] = node{vertex: vertex}
	if int(n) == len(f.cluster) {
		if len(f.cluster) == cap(f.cluster) {
			f.cluster, f.piece = flat.Moved(f.cluster, cap(f.nodes)), flat.Moved(f.piece, cap(f.nodes))
		}
		f.cluster, f.piece = append(f.cluster, none), append(f.piece, none)
	}
	f.loose = append(f.loose, n)
	return n
}

// allocate returns a free index of items, or a new one.
func allocate[T any](items *[]T, free *[]int32) int32 {
	if last := len(*free) - 1; last >= 0 {
		i := (*free)[last]
		*free = (*free)[:last]
		return i
	}
	var zero T
	if n := len(*items); n == cap(*items) { // These arrays are most of the coordinator's memory, so they grow slowly.
		*items = flat.Moved(*items, n+max(n/4, min(n, 1<<18), 4))
	}
	*items = append(*items, zero)
	return int32(len(*items) - 1)
}

func (f *Forest) connect(a, b int32, line exact.Line) {
	l := allocate(&f.links, &f.freeLinks)
	f.links[l].Line = line
	if line.ID != exact.Tie {
		f.byID.add(line.ID, l)
	}
	f.hang(l, a, b)
}

// hang puts link l between two nodes, or others of their vertices.
func (f *Forest) hang(l, a, b int32) {
	a, b = f.withRoom(a), f.withRoom(b)
	f.links[l].a, f.links[l].b = a, b
	f.attach(a, b, l)
	f.attach(b, a, l)
}

func (f *Forest) disconnect(l int32) {
	old := f.links[l]
	f.detach(old.a, l)
	f.detach(old.b, l)
	if old.ID != exact.Tie {
		f.byID.remove(old.ID, l)
	}
	f.links[l] = link{}
	f.freeLinks = append(f.freeLinks, l)
	f.untidy = append(f.untidy, old.a, old.b)
}

func (f *Forest) attach(n, peer, l int32) {
	at := &f.nodes[n]
	at.peers[at.degree], at.links[at.degree] = peer, l
	at.degree++
	f.noteRelinked(n)
}

func (f *Forest) detach(n, l int32) {
	at := &f.nodes[n]
	slot := at.slot(l)
	at.degree--
	at.peers[slot], at.links[slot] = at.peers[at.degree], at.links[at.degree]
	f.noteRelinked(n)
}

func (f *Forest) noteRelinked(n int32) {
	if id := f.cluster[n]; id != none {
		f.reshape(id)
		f.relinked = append(f.relinked, n)
	}
}

func (n *node) slot(l int32) int32 {
	return flat.Bit(n.links[0] != l) * (1 + flat.Bit(n.links[1] != l))
}

// move hands link l from one node to another. The cluster at its other end is not reshaped.
func (f *Forest) move(l, from, to int32) {
	moved := &f.links[l]
	peer := moved.a ^ moved.b ^ from
	moved.a, moved.b = peer, to
	f.nodes[peer].peers[f.nodes[peer].slot(l)] = to
	if f.cluster[from] != none { // Otherwise the peer was listed when the link came to the new node.
		f.relinked = append(f.relinked, peer)
	}
	f.detach(from, l)
	f.attach(to, peer, l)
}

// withRoom returns a node of n's vertex that can take another link, splitting n if it cannot.
func (f *Forest) withRoom(n int32) int32 {
	if f.nodes[n].degree < 3 {
		return n
	}
	twin := f.newNode(f.nodes[n].vertex)
	f.move(f.nodes[n].links[2], n, twin)
	f.connect(n, twin, exact.Line{ID: exact.Tie})
	return twin
}

// tidy removes the nodes that are not sites, and at which the tree does not branch.
// Such a node with a tree edge also has a tie, toward the site of that edge.
func (f *Forest) tidy() {
	for len(f.untidy) > 0 {
		n := f.untidy[len(f.untidy)-1]
		f.untidy = f.untidy[:len(f.untidy)-1]
		at := f.nodes[n]
		if at.held > 0 || at.degree == none || at.degree == 3 {
			continue
		}
		dropped := 0
		if at.degree == 2 && f.links[at.links[1]].ID == exact.Tie {
			dropped = 1
		}
		f.disconnect(at.links[dropped])
		if at.degree == 2 {
			f.move(at.links[1-dropped], n, at.peers[dropped])
		}
		if f.cluster[n] != none {
			f.gone = append(f.gone, goneNode{n, f.cluster[n]})
		}
		f.nodes[n], f.cluster[n] = node{degree: none}, none
		f.freeNodes = append(f.freeNodes, n)
	}
}
