package partition_test

import (
	"math/rand/v2"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
)

type edge struct {
	exact.Line
	ends, sites [2]int32
	linked      bool
}

// join is a tie or a gap between two nodes.
type join struct {
	a, b int32
	id   uint64
}

// driver does a caller's duties to a Forest, and keeps its own list of the edges.
type driver struct {
	*partition.Forest
	r     *rand.Rand
	edges []*edge
	age   uint64
	// The tree as last surveyed, and the sites made since.
	nodes      []int32
	ties, gaps []join
}

func newDriver(seed uint64, capacity int) *driver {
	d := &driver{Forest: partition.New(int8(capacity)), r: rand.New(rand.NewPCG(seed, 0)), nodes: []int32{partition.Root}}
	if seed%3 == 2 { // A large tree is explored in several regions.
		d.MostInRegion = 1 + int(seed%20)
	}
	return d
}

// hold adds an edge that is neither linked nor counted.
func (d *driver) hold(u, v int32) *edge {
	d.age++
	e := &edge{Line: exact.Line{W: d.r.Float64(), Slope: d.r.Float64(), ID: d.age}, ends: [2]int32{u, v}}
	for i, end := range e.ends {
		old := d.SomeSite(end)
		d.Hold(end, e.ID)
		if e.sites[i] = d.Site(end, e.ID); old == flat.None {
			d.nodes = append(d.nodes, e.sites[i])
		} else {
			d.ties = append(d.ties, join{old, e.sites[i], exact.Tie})
		}
	}
	d.edges = append(d.edges, e)
	return e
}

func (d *driver) countEnds(e *edge, change int32) {
	d.CountEnds(e.sites[0], change)
	d.CountEnds(e.sites[1], change)
}

func (d *driver) add(u, v int32) *edge {
	e := d.hold(u, v)
	d.countEnds(e, 1)
	return e
}

func (d *driver) link(e *edge) {
	d.countEnds(e, -1)
	d.Link(e.ends[0], e.ends[1], e.Line)
	e.linked = true
}

func (d *driver) cut(e *edge) {
	if e.linked {
		d.Cut(e.ID)
		d.countEnds(e, 1)
		e.linked = false
	}
}

func (d *driver) drop(i int) {
	e := d.edges[i]
	d.cut(e)
	d.countEnds(e, -1)
	d.Drop(e.ends[0], e.ID)
	d.Drop(e.ends[1], e.ID)
	d.edges = slices.Delete(d.edges, i, i+1)
}

// components groups the nodes that ties and tree edges join, but for the given edges.
func (d *driver) components(without ...uint64) flat.Sets {
	parts := flat.Sets(flat.Identity(nil, d.Nodes()))
	for _, tie := range d.ties {
		parts.Join(tie.a, tie.b)
	}
	for _, e := range d.edges {
		if e.linked && !slices.Contains(without, e.ID) {
			parts.Join(e.sites[0], e.sites[1])
		}
	}
	return parts
}

// mend makes one tree again, by cutting and adding gaps.
func (d *driver) mend() {
	parts := d.components()
	for _, gap := range d.gaps {
		if !parts.Join(gap.a, gap.b) {
			d.Cut(gap.id)
		}
	}
	for i, n := range d.nodes[1:] {
		if earlier := d.nodes[d.r.IntN(i+1)]; parts.Join(earlier, n) {
			d.Bridge(earlier, n)
		}
	}
}

// survey reads the nodes, ties and gaps from the clusters.
func (d *driver) survey() {
	d.nodes, d.ties, d.gaps = nil, nil, nil
	note := func(a, b int32, l exact.Line) {
		if l.Gap() {
			d.gaps = append(d.gaps, join{a, b, l.ID})
		} else if !l.Real() {
			d.ties = append(d.ties, join{a, b, l.ID})
		}
	}
	for id, c := range d.Clusters {
		if len(c.Nodes) == 0 {
			continue
		}
		d.nodes = append(d.nodes, c.Nodes...)
		tree := d.Describe(int32(id)).Subtree
		for i := 1; i < len(tree.U); i++ {
			note(tree.U[i], tree.U[tree.V[i]], exact.Line{ID: tree.Id[i]})
		}
		for _, port := range c.Ports {
			if far, l := d.Across(port); port.Node < far {
				note(port.Node, far, l)
			}
		}
	}
}

// edit makes one random change. Adding prevails while the graph is growing.
func (d *driver) edit(vertex func() int32, growing bool) {
	kind := d.r.IntN(10)
	if len(d.edges) == 0 || kind < 1 || growing && kind < 4 {
		if u, v := vertex(), vertex(); u != v {
			d.add(u, v)
		}
		return
	}
	i := d.r.IntN(len(d.edges))
	switch e := d.edges[i]; {
	case kind < 5:
		d.drop(i)
	case kind < 6:
		d.cut(e)
	case d.components().Join(e.sites[0], e.sites[1]):
		d.link(e)
	}
}

// loadTree loads a tree in which edge v−1 joins v to parent(v), and as many other edges.
func loadTree(seed uint64, vertices, size int32, parent func(r *rand.Rand, v int32) int32) *driver {
	d := newDriver(seed, int(size/2-1))
	for v := int32(1); v < vertices; v++ {
		d.hold(v, parent(d.r, v)).linked = true
	}
	for v := int32(1); v < vertices; v++ {
		d.hold(v, d.r.Int32N(v))
	}
	var tree []exact.Edge
	for _, e := range slices.Backward(d.edges[:vertices-1]) {
		tree = append(tree, exact.Edge{U: e.ends[0], V: e.ends[1], Line: e.Line})
	}
	d.Plant(tree)
	d.mend()
	d.Rebalance(size)
	return d
}
