package partition

import (
	"github.com/kinetic-mst/kmst/internal/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// Working memory for more nodes than this is not kept from one Rebalance to the next.
const mostKept = 1 << 20

// Plan says how the clusters must change to follow a Rebalance.
type Plan struct {
	// Dissolved clusters give up their nodes. Each is then built again, perhaps
	// with some of the same nodes, or retired.
	Dissolved, Retired []int32
	Built              []Built
	// Largest is the size of the largest cluster that changed.
	Largest int32
}

// Built is a cluster with a new subtree.
type Built struct {
	Cluster int32
	Order   *messages.Build // is whole only after Weigh
	Load    int32           // as in Loads
	links   []int32         // to each node's parent
}

// piece is a cluster in the making.
type piece struct {
	size, degree int32
	root         int32 // a node of it, at a port if it has any
	standing     int32 // the cluster that it is, unchanged, or none
}

// seam is a link between two pieces, by its nodes.
type seam struct{ a, b int32 }

type workspace struct {
	region  []regionNode
	queue   []step
	pieces  []piece
	merged  flat.Sets
	seams   []seam
	pieceOf []int32 // by cluster, for the standing ones that are pieces
	drafted []int32 // those clusters

	describers [2]describer
}

// step is a node to explore, with the index of its parent in the region.
type step struct{ node, parent int32 }

type regionNode struct {
	piece
	parent   int32 // index in the region, where siblings are adjacent
	number   int32 // of the piece that it ends up in
	absorbed bool  // into its parent's piece
}

// Rebalance restores the partition with clusters of at most the given size,
// which must exceed the capacity of a site. The tree must be whole again. The
// work is in proportion to the clusters that changed and their neighbours.
//
// Reshaped and oversize clusters are dissolved and cut into pieces of half the
// size, which then merge with each other and with their neighbours. Few come
// out nearly full, so one more edge seldom splits one again.
func (f *Forest) Rebalance(size int32) Plan {
	f.tidy()
	w, plan := &f.work, Plan{}
	w.pieces, w.merged, w.seams, w.drafted = w.pieces[:0], w.merged[:0], w.seams[:0], w.drafted[:0]
	w.pieceOf = flat.Extended(w.pieceOf, len(f.Clusters), none)
	for _, id := range f.changed {
		if c := &f.Clusters[id]; c.reshaped || c.Size > size {
			c.reshaped, plan.Dissolved = true, append(plan.Dissolved, id)
		}
	}
	for _, id := range plan.Dissolved {
		f.loose = append(f.loose, f.Clusters[id].Nodes...)
	}
	for _, n := range f.loose {
		if at := &f.nodes[n]; at.degree != none && at.piece == none {
			f.carve(n, size/2)
		}
	}
	for _, id := range f.changed {
		if c := &f.Clusters[id]; !c.reshaped {
			f.addSeams(c)
			plan.Largest = max(plan.Largest, c.Size)
		}
	}
	if cap(w.region) > mostKept {
		w.region, w.queue = nil, nil
	}
	f.merge(size, &plan)
	f.settle(&plan)

	for _, id := range f.changed {
		f.Clusters[id].reshaped, f.Clusters[id].resized = false, false
	}
	for _, id := range w.drafted {
		w.pieceOf[id] = none
	}
	if cap(f.loose) > mostKept {
		f.loose = nil
	}
	f.changed, f.loose = f.changed[:0], f.loose[:0]
	return plan
}

// carve cuts the connected region of dissolved and new nodes around start into
// pieces, from the leaves up.
func (f *Forest) carve(start, size int32) {
	w := &f.work
	region := f.explore(start)
	for end := len(region); end > 1; {
		first, parent := end-1, &region[region[end-1].parent]
		for region[first-1].parent == region[first].parent {
			first--
		}
		// Whole subtrees go first: they lower the degree, which may let the rest in.
		for _, wantLeaf := range [2]bool{true, false} {
			for c := first; c < end; c++ {
				if child := &region[c]; (child.degree == 1) == wantLeaf {
					child.absorbed = parent.absorb(child.piece, size)
				}
			}
		}
		end = first
	}
	for i := range region {
		r := &region[i]
		if r.absorbed {
			r.number = region[r.parent].number
		} else if r.number = w.add(r.piece); r.parent != none {
			w.seams = append(w.seams, seam{r.root, region[r.parent].root})
		}
	}
	for i := range region {
		f.nodes[region[i].root].piece = region[i].number
	}
}

// explore lists a region breadth first, each node a piece, and adds the seams around it.
func (f *Forest) explore(start int32) []regionNode {
	w := &f.work
	w.region = flat.Roomy(w.region[:0], len(f.loose))
	w.queue = append(w.queue[:0], step{start, none})
	var run [gatherRun]node
	for from := 0; from < len(w.queue); {
		gathered := run[:min(len(run), len(w.queue)-from)]
		for i := range gathered {
			gathered[i] = f.nodes[w.queue[from+i].node]
		}
		for i := range gathered {
			at, s, above := &gathered[i], w.queue[from+i], int32(none)
			if s.parent != none {
				above = w.region[s.parent].root
			}
			if at.cluster != none && !f.Clusters[at.cluster].reshaped {
				w.seams = append(w.seams, seam{above, s.node})
				continue
			}
			for _, peer := range at.peers[:at.degree] {
				if peer != above {
					w.queue = append(w.queue, step{peer, int32(len(w.region))})
				}
			}
			w.region = append(w.region, regionNode{piece: piece{size: 1 + int32(at.ends), degree: int32(at.degree), root: s.node, standing: none}, parent: s.parent})
		}
		if from += len(gathered); from > len(w.queue)/2 { // so the queue is only as long as the region is wide
			w.queue, from = w.queue[:copy(w.queue, w.queue[from:])], 0
		}
	}
	return w.region
}

// absorb merges an adjacent piece into p, if the result is a lawful cluster.
func (p *piece) absorb(q piece, size int32) bool {
	if p.size+q.size > size || p.degree+q.degree-2 > 2 {
		return false
	}
	p.size, p.degree = p.size+q.size, p.degree+q.degree-2
	return true
}

func (w *workspace) add(p piece) int32 {
	id := int32(len(w.pieces))
	w.pieces, w.merged = append(w.pieces, p), append(w.merged, id)
	return id
}

func (f *Forest) addSeams(c *Cluster) {
	for _, p := range c.Ports {
		far, _ := f.Across(p)
		f.work.seams = append(f.work.seams, seam{p.Node, far})
	}
}

// firstPiece is the piece that a node had before any merged, or none if its cluster stands aside.
func (w *workspace) firstPiece(n *node) int32 {
	if n.piece == none {
		return w.pieceOf[n.cluster]
	}
	return n.piece
}

// draft returns the piece that a node now belongs to. It makes one of a standing
// cluster that is not one yet.
func (f *Forest) draft(n int32) int32 {
	w := &f.work
	if p := w.firstPiece(&f.nodes[n]); p != none {
		return w.merged.Find(p)
	}
	id := f.nodes[n].cluster
	c := &f.Clusters[id]
	w.pieceOf[id] = w.add(piece{size: c.Size, degree: int32(len(c.Ports)), root: n, standing: id})
	w.drafted = append(w.drafted, id)
	return w.pieceOf[id]
}

// merge joins pieces across seams until no two can be joined. A standing
// cluster that is joined to anything is dissolved, and brings its own seams.
func (f *Forest) merge(size int32, plan *Plan) {
	w := &f.work
	for progress := true; progress; {
		progress = false
		for i := 0; i < len(w.seams); i++ { //nolint:intrange // the loop adds seams
			a, b := f.draft(w.seams[i].a), f.draft(w.seams[i].b)
			if a, b = min(a, b), max(a, b); a == b || !w.pieces[a].absorb(w.pieces[b], size) {
				continue
			}
			w.merged.Join(a, b)
			progress = true
			for _, p := range [2]int32{a, b} {
				if id := w.pieces[p].standing; id != none {
					w.pieces[p].standing, plan.Dissolved = none, append(plan.Dissolved, id)
					f.addSeams(&f.Clusters[id])
				}
			}
		}
	}
	for _, s := range w.seams {
		if a, b := f.draft(s.a), f.draft(s.b); a != b {
			w.pieces[a].root, w.pieces[b].root = s.a, s.b
		}
	}
}
