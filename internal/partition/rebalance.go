package partition

import (
	"github.com/kinetic-mst/kmst/internal/flat"
	"github.com/kinetic-mst/kmst/messages"
)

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
	Order   *messages.Build
}

// piece is a cluster in the making.
type piece struct {
	size, nodes, degree int32
	root                int32 // a node of it, at a port if it has any
	standing            int32 // the cluster that it is, unchanged, or none
}

// seam is a link between two pieces, by its nodes.
type seam struct{ a, b int32 }

type workspace struct {
	region  []regionNode
	pieces  []piece
	merged  flat.Sets
	seams   []seam
	pieceOf []int32 // by cluster, for the standing ones that are pieces
	drafted []int32 // those clusters
}

type regionNode struct {
	piece
	parent   int32 // index in the region
	children int32 // index of the first; they are adjacent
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
	f.merge(size, &plan)
	f.settle(&plan)

	for _, id := range f.changed {
		f.Clusters[id].reshaped, f.Clusters[id].resized = false, false
	}
	for _, id := range w.drafted {
		w.pieceOf[id] = none
	}
	f.changed, f.loose = f.changed[:0], f.loose[:0]
	return plan
}

// carve cuts the connected region of dissolved and new nodes around start into
// pieces, from the leaves up.
func (f *Forest) carve(start, size int32) {
	w := &f.work
	region := append(w.region[:0], regionNode{piece: piece{root: start}, parent: none})
	for i := 0; i < len(region); i++ {
		n, from := region[i].root, int32(none)
		if region[i].parent != none {
			from = region[region[i].parent].root
		}
		at := &f.nodes[n]
		region[i].piece = piece{size: 1 + at.ends, nodes: 1, degree: at.degree, root: n, standing: none}
		region[i].children = int32(len(region))
		for _, peer := range at.peers[:at.degree] {
			if peer == from {
				continue
			}
			if c := f.nodes[peer].cluster; c != none && !f.Clusters[c].reshaped {
				w.seams = append(w.seams, seam{n, peer})
			} else {
				region = append(region, regionNode{piece: piece{root: peer}, parent: int32(i)})
			}
		}
	}
	end := int32(len(region))
	for i := len(region) - 1; i >= 0; i-- {
		parent := &region[i]
		// Whole subtrees go first: they lower the degree, which may let the rest in.
		for _, wantLeaf := range [2]bool{true, false} {
			for c := parent.children; c < end; c++ {
				if child := &region[c]; (child.degree == 1) == wantLeaf {
					child.absorbed = parent.absorb(child.piece, size)
				}
			}
		}
		end = parent.children
	}
	for i := range region {
		r := &region[i]
		if r.absorbed {
			f.nodes[r.root].piece = f.nodes[region[r.parent].root].piece
			continue
		}
		f.nodes[r.root].piece = w.add(r.piece)
		if r.parent != none {
			w.seams = append(w.seams, seam{r.root, region[r.parent].root})
		}
	}
	w.region = region
}

// absorb merges an adjacent piece into p, if the result is a lawful cluster.
func (p *piece) absorb(q piece, size int32) bool {
	if p.size+q.size > size || p.degree+q.degree-2 > 2 {
		return false
	}
	p.size, p.nodes, p.degree = p.size+q.size, p.nodes+q.nodes, p.degree+q.degree-2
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

// pieceAt is the piece that a node now belongs to, or none if its cluster stands aside.
func (w *workspace) pieceAt(n *node) int32 {
	p := n.piece
	if p == none {
		p = w.pieceOf[n.cluster]
	}
	if p == none {
		return none
	}
	return w.merged.Find(p)
}

// draft is pieceAt, but makes a piece of a standing cluster that is not one yet.
func (f *Forest) draft(n int32) int32 {
	w := &f.work
	if p := w.pieceAt(&f.nodes[n]); p != none {
		return p
	}
	id := f.nodes[n].cluster
	c := &f.Clusters[id]
	w.pieceOf[id] = w.add(piece{size: c.Size, nodes: int32(len(c.Nodes)), degree: int32(len(c.Ports)), root: n, standing: id})
	w.drafted = append(w.drafted, id)
	return w.pieceOf[id]
}

// merge joins pieces across seams until no two can be joined. A standing
// cluster that is joined to anything is dissolved, and brings its own seams.
func (f *Forest) merge(size int32, plan *Plan) {
	w := &f.work
	for progress := true; progress; {
		progress = false
		for i := 0; i < len(w.seams); i++ {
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

// settle makes clusters of the new pieces. Each takes the number of the cluster
// that most of it came from, if that is still to be had, so that few ends move.
func (f *Forest) settle(plan *Plan) {
	w := &f.work
	var made []Cluster
	for i, p := range w.pieces {
		if self := int32(i); w.merged[i] == self && p.standing == none {
			build, ports := f.describe(p.root, int(p.nodes), func(n *node) bool { return w.pieceAt(n) == self })
			made = append(made, Cluster{Nodes: build.Subtree.U, Ports: ports, Size: p.size})
			plan.Built, plan.Largest = append(plan.Built, Built{none, build}), max(plan.Largest, p.size)
		}
	}
	for _, id := range plan.Dissolved {
		f.Clusters[id] = Cluster{}
	}
	for i, c := range made {
		if id := f.origin(c.Nodes); id != none && len(f.Clusters[id].Nodes) == 0 {
			f.Clusters[id], plan.Built[i].Cluster = c, id
		}
	}
	idle := len(f.freeClusters)
	for _, id := range plan.Dissolved {
		if len(f.Clusters[id].Nodes) == 0 {
			f.freeClusters = append(f.freeClusters, id)
		}
	}
	for i, c := range made {
		built := &plan.Built[i]
		if built.Cluster == none {
			built.Cluster = allocate(&f.Clusters, &f.freeClusters)
			f.Clusters[built.Cluster] = c
		}
		for _, n := range c.Nodes {
			f.nodes[n].cluster, f.nodes[n].piece = built.Cluster, none
		}
	}
	plan.Retired = append(plan.Retired, f.freeClusters[min(idle, len(f.freeClusters)):]...)
}

// origin is the cluster that most of the nodes were in, if there is one, and
// otherwise some cluster of theirs or none (the Boyer–Moore vote).
func (f *Forest) origin(nodes []int32) int32 {
	leader, lead := int32(none), 0
	for _, n := range nodes {
		switch c := f.nodes[n].cluster; {
		case c == leader:
			lead++
		case lead == 0:
			leader = c
		default:
			lead--
		}
	}
	return leader
}
