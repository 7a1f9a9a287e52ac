package partition

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Expect makes room for so many vertices, as Plant would find that they need.
func (f *Forest) Expect(vertices int) {
	f.nodes, f.of = flat.Roomy(f.nodes, vertices+vertices/3), flat.Roomy(f.of, vertices)
}

// Plant links some of the edges that are held, and counts the others as ends. Nothing
// but Hold may have come before. It returns the IDs of the links, in order of age.
//
// They are numbered in that order too: edges that are near in a file are often near in its graph.
func (f *Forest) Plant(edges []exact.Edge) []uint64 {
	var order []int32
	f.Fork(func() { order = exact.ByAge(len(edges), func(i int) uint64 { return edges[i].ID }) }, func() { f.reserve(len(edges)) })
	first, ids := int32(len(f.links)), make([]uint64, len(edges))
	for k, i := range order {
		e := &edges[i]
		f.links, ids[k] = append(f.links, link{e.Line, e.U, e.V}), e.ID
	}
	f.Fork(func() { f.hangAll(first, first+int32(len(ids))) }, func() {
		f.byID.reserve(len(ids))
		for k, id := range ids {
			f.byID.add(id, first+int32(k))
		}
	})
	return ids
}

// reserve makes room for so many links, and counts every edge that is held as an end.
func (f *Forest) reserve(edges int) {
	nodes := len(f.nodes) + edges/3 // A tree usually needs this many more nodes for its branchings.
	f.links = flat.Roomy(f.links, nodes)
	if cap(f.nodes) < nodes || cap(f.nodes) > nodes+nodes/8 {
		f.nodes = flat.Moved(f.nodes, nodes)
	}
	for n := Root + 1; int(n) < len(f.nodes); n++ {
		f.nodes[n].ends = f.nodes[n].held
	}
}

// hangAll hangs a range of links, whose ends are as yet vertices.
func (f *Forest) hangAll(from, to int32) {
	var vertices [256]int32
	for from < to {
		run := min(to-from, int32(len(vertices)/2))
		for i, l := range f.links[from:][:run] {
			vertices[2*i], vertices[2*i+1] = l.a, l.b
		}
		f.WarmVertices(vertices[:2*run])
		for end := from + run; from < end; from++ {
			l := f.links[from]
			a, b := f.Site(l.a, l.ID), f.Site(l.b, l.ID)
			f.nodes[a].ends--
			f.nodes[b].ends--
			f.hang(from, a, b)
		}
	}
}
