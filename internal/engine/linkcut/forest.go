// Package linkcut finds the heaviest edge on the paths of a forest that changes by links and cuts,
// at any time within one stretch. It is Sleator and Tarjan's link-cut tree, in which each edge is a node too.
package linkcut

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

const none = flat.None

// Forest keeps each edge in a slot, which has the number of some vertex. A forest has fewer edges
// than vertices, so a slot is always free. The slots that hold no edge are those listed in free.
type Forest struct {
	cells []cell
	free  []int32
	// times are the first and the last of the stretch.
	times [2]float64
	// exposed is the root of the splay tree of the last path that Expose found.
	exposed int32
	stack   []int32
	visits  []visit
	// searched counts the nodes that Heaviest has visited.
	searched int
}

// cell has the node of a vertex, and the node and edge of the slot with the same number.
// At first that is the edge to the vertex's parent, so a climb reads one cell for each step.
type cell struct {
	nodes [2]node
	edge  exact.Edge
}

func vertexNode(v int32) int32  { return 2 * v }
func slotNode(slot int32) int32 { return 2*slot + 1 }

func (f *Forest) at(x int32) *node { return &f.cells[x>>1].nodes[x&1] }

// New returns a forest of lone vertices, for the times from t0 to t1.
func New(vertices int, t0, t1 float64) *Forest {
	f := &Forest{cells: make([]cell, 0, vertices+vertices/64), times: [2]float64{t0, t1}}
	f.free = make([]int32, 0, vertices)
	f.Extend(vertices)
	return f
}

// Extend adds lone vertices until there are so many.
func (f *Forest) Extend(vertices int) {
	for v := len(f.cells); v < vertices; v++ {
		f.cells = append(f.cells, cell{nodes: [2]node{lone(none), lone(none)}})
		f.free = append(f.free, int32(v))
	}
}

// Plant gives a forest its first edges, in linear time, and tells placed the slot of each.
func (f *Forest) Plant(edges []exact.Edge, placed func(edge int, slot int32)) {
	// Leaves are plucked one by one. The exclusive or of a leaf's edge numbers is that of its only edge.
	type tally struct{ degree, edges int32 }
	tallies := make([]tally, len(f.cells))
	count := func(v, change, edge int32) {
		tallies[v].degree += change
		tallies[v].edges ^= edge
	}
	for i, e := range edges {
		count(e.U, 1, int32(i))
		count(e.V, 1, int32(i))
	}
	const plucked = -1
	for start := range int32(len(tallies)) {
		for leaf := start; leaf <= start && tallies[leaf].degree == 1; {
			i := tallies[leaf].edges
			parent := edges[i].U ^ edges[i].V ^ leaf
			tallies[leaf].degree = plucked
			count(parent, -1, i)
			leaf = parent
		}
	}
	f.free = nil
	for v, t := range tallies {
		slot := int32(v)
		if t.degree != plucked {
			f.free = append(f.free, slot)
			continue
		}
		e := edges[t.edges]
		f.cells[v].nodes[0].up = slotNode(slot)
		f.fill(slot, e, e.U^e.V^slot)
		placed(int(t.edges), slot)
	}
}

// fill puts an edge into a slot, and hangs that from one of its vertices.
func (f *Forest) fill(slot int32, e exact.Edge, parent int32) {
	c := &f.cells[slot]
	c.edge = e
	c.nodes[1] = lone(vertexNode(parent))
	c.nodes[1].peaks = f.keys(slot)
}

// Edge is the edge in a slot.
func (f *Forest) Edge(slot int32) exact.Edge { return f.cells[slot].edge }

// Edges lists all the edges, in no set order.
func (f *Forest) Edges() []exact.Edge {
	edges := make([]exact.Edge, 0, len(f.cells)-len(f.free))
	for i := range f.cells {
		if e := &f.cells[i].edge; e.Real() {
			edges = append(edges, *e)
		}
	}
	return edges
}

// FirstSlot returns the slot of an edge that Plant was given and that has not been cut, or else flat.None.
func (f *Forest) FirstSlot(e exact.Edge) int32 {
	for _, slot := range [2]int32{e.U, e.V} {
		if f.cells[slot].edge.ID == e.ID {
			return slot
		}
	}
	return none
}

// Link adds an edge between two trees, and returns its slot.
func (f *Forest) Link(e exact.Edge) int32 {
	slot := f.free[len(f.free)-1]
	f.free = f.free[:len(f.free)-1]
	f.fill(slot, e, e.V)
	f.evert(vertexNode(e.U))
	f.at(vertexNode(e.U)).up = slotNode(slot)
	return slot
}

// Cut removes the edge in a slot.
func (f *Forest) Cut(slot int32) {
	x, e := slotNode(slot), f.cells[slot].edge
	f.access(x)
	f.at(f.at(x).kids[0]).up = none
	// The lower end now tops a path that hangs from the edge.
	for _, end := range [2]int32{vertexNode(e.U), vertexNode(e.V)} {
		f.splay(end)
		if f.at(end).up == x {
			f.at(end).up = none
		}
	}
	f.cells[slot].edge = exact.Edge{}
	f.free = append(f.free, slot)
}

// Replace cuts the edge in a slot, and links in the same slot another that is across the cut.
func (f *Forest) Replace(slot int32, e exact.Edge) {
	f.Cut(slot)
	f.Link(e) // It takes the slot that was freed last.
}

// Expose reports whether two different vertices are joined. If they are, their path is
// the subject of Heaviest and FirstFailure until the next change or Expose.
func (f *Forest) Expose(u, v int32) bool {
	f.evert(vertexNode(u))
	f.exposed = vertexNode(v)
	f.access(f.exposed)
	return f.at(vertexNode(u)).up != none
}
