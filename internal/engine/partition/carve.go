package partition

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// step is a node to explore, with the link that leads to it and the index in the region of the node above.
type step struct{ node, link, parent int32 }

// regionNode is a node with the piece that it tops.
type regionNode struct {
	// link leads from the node to its parent.
	node, link int32
	// parent is the parent's index in the region, where siblings are adjacent.
	parent int32
	// size is that of the piece. Once all are cut, it is reused for the number of the piece that the node is in.
	size         int32
	degree, held int8
	// absorbed says that its piece has become part of its parent's.
	absorbed bool
}

func (r *regionNode) piece() piece {
	return piece{size: r.size, degree: int32(r.degree), root: r.node, standing: none}
}

// carveAll carves the regions of those of some nodes that are in none yet.
func (f *Forest) carveAll(nodes []int32, size int32) {
	for _, n := range nodes {
		if f.piece[n] == none && f.nodes[n].degree != none {
			f.carve(n, size)
		}
	}
}

// carve cuts the connected region of dissolved and new nodes around start into
// pieces, from the leaves up.
func (f *Forest) carve(start, size int32) {
	w := &f.work
	region := f.explore(start)
	for end := len(region); end > 1; {
		// Nearly every child is a small whole subtree, and then their order is of no account.
		last := &region[end-1]
		if parent := &region[last.parent]; last.degree == 1 && parent.size+last.size <= size {
			parent.size += last.size
			parent.degree--
			last.absorbed = true
			end--
			continue
		}
		end = absorbSiblings(region[:end], size)
	}
	for i := range region {
		r := &region[i]
		if r.absorbed {
			r.size = region[r.parent].size
		} else {
			r.size = w.add(r.piece())
			if r.parent != none {
				w.seams = append(w.seams, seam{r.node, region[r.parent].node})
			}
		}
		f.piece[r.node] = r.size
	}
}

// absorbSiblings offers the last nodes of a region to their parent, and returns where they start.
func absorbSiblings(region []regionNode, size int32) int {
	first := len(region) - 1
	parent := &region[region[first].parent]
	whole := parent.piece()
	for region[first-1].parent == region[first].parent {
		first--
	}
	// Whole subtrees go first: they lower the degree, which may let the rest in.
	for _, wantLeaf := range [2]bool{true, false} {
		for c := first; c < len(region); c++ {
			if child := &region[c]; (child.degree == 1) == wantLeaf {
				child.absorbed = whole.absorb(child.piece(), size)
			}
		}
	}
	parent.size, parent.degree = whole.size, int8(whole.degree)
	return first
}

// explore lists a region breadth first, each node a piece, and adds the seams around it. It
// stops at a bound, which saves memory, and leaves the nodes beyond to be regions of their own.
func (f *Forest) explore(start int32) []regionNode {
	w := &f.work
	w.region = flat.Sized(w.region, min(w.loosened, f.MostInRegion))[:0]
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
			w.region = append(w.region, regionNode{})
			r := &w.region[len(w.region)-1]
			r.node, r.link, r.parent, r.size, r.degree, r.held = s.node, s.link, s.parent, 1+int32(at.ends), at.degree, at.held
		}
		from += len(gathered)
		if from > len(w.queue)/2 { // This keeps the queue only as long as the region is wide.
			left := copy(w.queue, w.queue[from:])
			w.queue, from = w.queue[:left], 0
		}
	}
	return w.region
}
