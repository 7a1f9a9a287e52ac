// Package tour lists the smaller of the two trees that a cut leaves, in a forest that changes by links and cuts.
//
// The forest starts as some trees whose nodes are numbered in preorder. The Euler tour of each is one piece,
// and links and cuts break the pieces and splice them into other cycles. The nodes of a piece have consecutive numbers. So
// a tree is listed as runs of numbers, in time that follows the changes that it has seen, however many nodes it has.
package tour

import "github.com/kinetic-mst/kmst/internal/engine/flat"

const (
	none = flat.None
	// The piece at a position is looked up by its block of 2^blockBits positions.
	blockBits = 5
)

// Run is the nodes [From, To), which were all planted under one name.
type Run struct{ Tree, From, To int32 }

// Forest gives each node two positions, at which the first tour entered and left it. Every position is in
// just one piece, and the pieces of one tree make a cycle that is an Euler tour of it. The zero value is empty.
type Forest struct {
	nodes  []node
	pieces []piece
	// blocks has the piece at the first position of each block.
	blocks []int32
	// last is the piece with the highest positions.
	last int32
	// freeMarks lists the pairs of pieces that links no longer use.
	freeMarks []int32
	sides     [2][]Run
}

// node has its first position, and the number of the first node after its planted subtree.
type node struct{ entered, end int32 }

// piece is a range of positions, with the nodes that are entered there. A mark is a piece with no positions.
type piece struct {
	Run
	// end is the position after its last, which is the first of the piece following.
	end, following int32
	// prev and next are its neighbours in its cycle.
	prev, next int32
}

// Link names an edge. That of a planted edge is the number of its lower node. One that was
// added has two marks, between which the tour is on its far side, and is the complement of the first.
type Link int32

// Above is the planted edge between a node and its parent.
func Above(node int32) Link { return Link(node) }

// Expect makes room for so many nodes.
func (f *Forest) Expect(nodes int) { f.nodes = flat.Roomy(f.nodes, nodes) }

// Nodes is one more than the highest node.
func (f *Forest) Nodes() int { return len(f.nodes) }

// Plant adds a tree under a name, and returns the number of its root. parents is in preorder, and counts from the root.
func (f *Forest) Plant(name int32, parents []int32) (root int32) {
	root = int32(len(f.nodes))
	f.nodes = append(f.nodes, make([]node, len(parents))...)
	nodes := f.nodes[root:]
	// A node is entered after all the nodes before it have been, and all of those but its ancestors have been left.
	nodes[0].entered = 2 * root
	for v := int32(1); int(v) < len(nodes); v++ {
		nodes[v].entered = nodes[parents[v]].entered + 2*(v-parents[v]) - 1
	}
	for v := int32(len(nodes)) - 1; v >= 0; v-- {
		nodes[v].end = max(nodes[v].end, root+v+1)
		if v > 0 {
			nodes[parents[v]].end = max(nodes[parents[v]].end, nodes[v].end)
		}
	}

	whole, end := int32(len(f.pieces)), int32(len(f.nodes))
	f.pieces = append(f.pieces, piece{Run{name, root, end}, 2 * end, none, whole, whole})
	if root > 0 {
		f.pieces[f.last].following = whole
	}
	f.last = whole
	f.blocks = flat.Extended(f.blocks, int(2*end-1)>>blockBits+1, whole)
	return root
}

func (f *Forest) pieceAt(position int32) int32 {
	p := f.blocks[position>>blockBits]
	for f.pieces[p].end <= position {
		p = f.pieces[p].following
	}
	return p
}

// breakAt returns the piece that ends at a position, breaking one if need be. nextNode is the first node that is entered from there on.
func (f *Forest) breakAt(position, nextNode int32) int32 {
	p := f.pieceAt(position - 1)
	old := f.pieces[p]
	if old.end == position {
		return p
	}
	rest := int32(len(f.pieces))
	f.pieces = append(flat.Roomy(f.pieces, 1), old)
	f.pieces[rest].From = nextNode
	f.pieces[p].To, f.pieces[p].end, f.pieces[p].following = nextNode, position, rest
	f.splice(rest, old.next)
	f.splice(p, rest)
	for block := (position-1)>>blockBits + 1; block<<blockBits < old.end; block++ {
		f.blocks[block] = rest
	}
	if f.last == p {
		f.last = rest
	}
	return p
}

// splice makes one piece come after another in a cycle.
func (f *Forest) splice(before, after int32) {
	f.pieces[before].next = after
	f.pieces[after].prev = before
}

// Link adds an edge between two trees.
func (f *Forest) Link(a, b int32) Link {
	atA := f.breakAt(f.nodes[a].entered+1, a+1)
	atB := f.breakAt(f.nodes[b].entered+1, b+1)
	afterA, afterB := f.pieces[atA].next, f.pieces[atB].next
	there := f.newMarks()
	back := there + 1
	f.splice(atA, there)
	f.splice(there, afterB)
	f.splice(atB, back)
	f.splice(back, afterA)
	return Link(^there)
}

// newMarks returns the first of two consecutive marks.
func (f *Forest) newMarks() int32 {
	if n := len(f.freeMarks); n > 0 {
		first := f.freeMarks[n-1]
		f.freeMarks = f.freeMarks[:n-1]
		return first
	}
	f.pieces = append(flat.Roomy(f.pieces, 2), piece{}, piece{})
	return int32(len(f.pieces)) - 2
}

// Sides is the two trees that a cut has left, each by one of its pieces. It is good until the next change.
type Sides [2]int32

// Cut removes an edge.
func (f *Forest) Cut(l Link) Sides {
	// The tour of one side runs from first to last, and the other's from after to before.
	var before, first, last, after int32
	if l >= 0 {
		v, n := int32(l), f.nodes[l]
		first = f.pieces[f.breakAt(n.entered, v)].following
		last = f.breakAt(n.entered+2*(n.end-v), n.end)
		before, after = f.pieces[first].prev, f.pieces[last].next
	} else {
		mark := ^int32(l)
		there, back := f.pieces[mark], f.pieces[mark+1]
		before, first, last, after = there.prev, there.next, back.prev, back.next
		f.freeMarks = append(f.freeMarks, mark)
	}
	f.splice(last, first)
	f.splice(before, after)
	return Sides{first, after}
}

// Smaller lists the nodes of the side that has fewer, with each piece counted as one more.
// The list starts beside the cut, and is good until the next call. It also returns that count, which bounds its work.
func (f *Forest) Smaller(sides Sides) (runs []Run, size int) {
	// The side that is smaller so far takes the next step, until that has come full circle.
	at, sizes := sides, [2]int{}
	f.sides[0], f.sides[1] = f.sides[0][:0], f.sides[1][:0]
	for {
		s := flat.Bit(sizes[1] < sizes[0]) & 1
		if sizes[s] > 0 && at[s] == sides[s] {
			return f.sides[s], sizes[s]
		}
		p := &f.pieces[at[s]]
		if p.From < p.To {
			f.sides[s] = append(f.sides[s], p.Run)
		}
		sizes[s] += 1 + int(p.To-p.From)
		at[s] = p.next
	}
}
