package partition

import (
	"runtime"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// Expect makes room for so many vertices, as Plant would find that they need.
func (f *Forest) Expect(vertices int) {
	f.nodes, f.of = flat.Roomy(f.nodes, vertices+vertices/3), flat.Roomy(f.of, vertices)
}

// HoldAll is Hold for both vertices of some edges. Only Plant, or more of the same, may follow it.
//
// The nodes are too large for the cache. So a site counts as full from the start, and a byte for its vertex says how far it is from that.
func (f *Forest) HoldAll(edges *messages.Edges) {
	f.vacant = flat.Stretched(f.vacant, int(max(slices.Max(edges.U), slices.Max(edges.V)))+1, 0)
	vacant := f.vacant
	for i, id := range edges.Id {
		for _, v := range [2]int32{edges.U[i], edges.V[i]} {
			if vacant[v] == 0 {
				f.Hold(v, id)
				f.nodes[f.SomeSite(v)].held, vacant[v] = f.capacity, f.capacity
			}
			vacant[v]--
		}
	}
}

// Plant links some of the edges that are held, and counts the others as ends. Nothing
// but Hold or HoldAll may have come before. It returns the IDs of the links, in order of age.
//
// They are numbered in that order too: edges that are near in a file are often near in its graph.
func (f *Forest) Plant(edges []exact.Edge) []uint64 {
	collectIfLarge(len(edges))
	var order []int32
	f.Fork(func() { order = exact.ByAge(edges) }, func() { f.reserve(len(edges)) })
	first := int32(len(f.links))
	f.links = f.links[:len(f.links)+len(edges)]
	for k, i := range order {
		e, l := &edges[i], &f.links[int(first)+k]
		l.Line, l.a, l.b = e.Line, e.U, e.V
	}
	// This is the peak of a load. Made only now, this list and the index can take the memory of the edges.
	collectIfLarge(len(order))
	ids := make([]uint64, len(order))
	for k := range ids {
		ids[k] = f.links[int(first)+k].ID
	}
	f.Fork(func() { f.hangAll(first, first+int32(len(ids))) }, func() {
		f.byID.reserve(len(ids))
		for k, id := range ids {
			if k%gatherRun == 0 {
				f.byID.warm(ids[k:min(k+gatherRun, len(ids))])
			}
			f.byID.add(id, first+int32(k))
		}
	})
	return ids
}

// collectIfLarge frees the lists that planting so many links has finished with. Left to its
// own pace, the collector may do that only after the next lists have been made beside them.
func collectIfLarge(links int) {
	if links > mostKept {
		runtime.GC()
	}
}

// reserve makes room for so many links, and counts every edge that is held as an end.
func (f *Forest) reserve(edges int) {
	nodes := len(f.nodes) + edges/3 // A tree usually needs this many more nodes for its branchings.
	f.links = flat.Roomy(f.links, nodes)
	if cap(f.nodes) < nodes || cap(f.nodes) > nodes+nodes/8 {
		f.nodes = flat.Moved(f.nodes, nodes)
	}
	for v, places := range f.vacant {
		if places > 0 {
			f.nodes[f.SomeSite(int32(v))].held -= places
		}
	}
	f.vacant = nil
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
