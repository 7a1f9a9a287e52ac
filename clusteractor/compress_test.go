package clusteractor

import (
	"maps"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// A link is known by the set of terminals below it, here a mask of bits. The links
// that share a set make one path, of which the skeleton must keep just the hull.
func TestCompressKeepsTheHullOfEachPath(t *testing.T) {
	shortened := 0
	eachWorld(t, 500, func(w *world) {
		order, below := new(messages.Compress), make([]uint, len(w.parent))
		for i, at := range w.random.Perm(len(w.parent))[:1+w.random.IntN(min(len(w.parent), 6))] {
			order.Terminals = append(order.Terminals, w.nodes[tested][at])
			below[at] = 1 << i
		}
		all := uint(1)<<len(order.Terminals) - 1
		paths := map[uint][]exact.Line{}
		for v := len(w.parent) - 1; v > 0; v-- {
			below[w.parent[v]] |= below[v]
			if below[v] != 0 && below[v] != all && w.links[v].ID != exact.Tie {
				paths[below[v]] = append(paths[below[v]], w.links[v])
			}
		}
		want := map[exact.Line]uint{}
		for terminals, path := range paths {
			hull := w.pathHull(path)
			shortened += len(path) - len(hull)
			for _, l := range hull {
				want[l] = terminals
			}
		}

		skeleton := w.do(&messages.Order{Kind: &messages.Order_Compress{Compress: order}}, nil).Reply.GetSkeleton()
		edges := unpacked(skeleton.Edges)
		if int(skeleton.Vertices) != len(edges)+1 || len(edges) != len(want) {
			w.fail("the skeleton has %d vertices and %d edges, want a tree of %d edges", skeleton.Vertices, len(edges), len(want))
		}
		below = make([]uint, skeleton.Vertices)
		for i, v := range skeleton.Vertex {
			below[v] |= 1 << i
		}
		got := map[exact.Line]uint{}
		for _, e := range slices.Backward(edges) { // They are listed from the top, upper end first.
			below[e.near] |= below[e.far]
			got[e.Line] = below[e.far]
		}
		if !maps.Equal(got, want) {
			w.fail("the terminals below each link:\n got %v\nwant %v", got, want)
		}
	})
	atLeast(t, 500, shortened, "links to leave out")
}
