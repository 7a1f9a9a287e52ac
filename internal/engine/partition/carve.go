package partition

import (
	"github.com/kinetic-mst/kmst/internal/engine/carve"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// step is a node to explore, with the link that leads to it and the index in the region of the node above.
type step struct{ node, link, parent int32 }

// regionNode is a node with the link to its parent.
type regionNode struct{ node, link int32 }

// carveAll carves the regions of those of some nodes that are in none yet.
func (f *Forest) carveAll(nodes []int32, size int32) {
	for _, n := range nodes {
		if f.piece[n] == none && f.nodes[n].degree != none {
			f.carve(n, size)
		}
	}
}

// carve cuts the connected region of dissolved and new nodes around start into pieces.
func (f *Forest) carve(start, size int32) {
	w := &f.work
	f.explore(start)
	carve.Cut(w.parts, size)
	// From here on, the size of a part is the number of the piece that it is in.
	for i := range w.parts {
		part, n := &w.parts[i], w.region[i].node
		if part.Absorbed {
			part.Size = w.parts[part.Parent].Size
		} else {
			part.Size = w.addCarved(part, n)
			if part.Parent != none {
				w.seams = append(w.seams, seam{n, w.region[part.Parent].node})
			}
		}
		f.piece[n] = part.Size
	}
}

// explore lists a region breadth first, with a part for each node, and adds the seams around it. It
// stops at a bound, which saves memory, and leaves the nodes beyond to be regions of their own.
func (f *Forest) explore(start int32) {
	w := &f.work
	w.region = flat.Sized(w.region, min(w.loosened, f.MostInRegion))[:0]
	w.parts = flat.Sized(w.parts, min(w.loosened, f.MostInRegion))[:0]
	divided := w.loosened > f.MostInRegion
	w.queue = append(w.queue[:0], step{start, none, none})
	var run [gatherRun]node
	var homes [gatherRun]int32
	for from := 0; from < len(w.queue); {
		gathered := run[:min(len(run), len(w.queue)-from)]
		for i := range gathered {
			n := w.queue[from+i].node
			gathered[i], homes[i] = f.nodes[n], none
			if !w.whole {
				homes[i] = f.cluster[n]
			}
		}
		w.queue = flat.Roomy(w.queue, 3*len(gathered))
		for i := range gathered {
			at, s := &gathered[i], w.queue[from+i]
			standing := homes[i] != none && !f.Clusters[homes[i]].reshaped
			if standing || divided && (len(w.region) == f.MostInRegion || f.piece[s.node] != none) {
				w.seams = append(w.seams, seam{w.region[s.parent].node, s.node})
				continue
			}
			end := int32(len(w.queue))
			for slot, l := range at.links {
				w.queue[:end+1][end] = step{at.peers[slot], l, int32(len(w.region))}
				end += flat.Bit(slot < int(at.degree)) & flat.Bit(l != s.link)
			}
			w.queue = w.queue[:end]
			w.region = append(w.region, regionNode{s.node, s.link})
			w.parts = append(w.parts, carve.Part{})
			part := &w.parts[len(w.parts)-1]
			part.Parent, part.Size, part.Degree = s.parent, 1+int32(at.ends), at.degree
		}
		from += len(gathered)
		if from > len(w.queue)/2 { // This keeps the queue only as long as the region is wide.
			left := copy(w.queue, w.queue[from:])
			w.queue, from = w.queue[:left], 0
		}
	}
}
