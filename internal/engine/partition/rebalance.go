package partition

import (
	"github.com/kinetic-mst/kmst/internal/engine/carve"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// Working memory for more nodes than this is not kept from one Rebalance to the next.
const mostKept = 1 << 20

// Plan says which clusters change in a rebalancing.
type Plan struct {
	// Dissolved clusters give up their nodes. Each is then made again, perhaps
	// with some of the same nodes, or retired. Others may be made for the first time.
	Dissolved, Made, Retired []int32
	// Largest is the size of the largest cluster that changed.
	Largest int32
}

// Built is a cluster with a new subtree.
type Built struct {
	Cluster int32
	// Order lacks the lines of its links until Weigh.
	Order *messages.Build
	// links has the link from each node to its parent.
	links []int32
}

// piece is a cluster in the making. Its degree counts the links that leave it.
type piece struct {
	size, degree int32
	// root is one of its nodes, at a port if it has any.
	root int32
	// standing is the cluster that it is, if that is still unchanged, and otherwise none.
	standing int32
}

// seam is a link between two pieces, by its nodes.
type seam struct{ a, b int32 }

// workspace is the memory of a rebalancing. Between two of those, pieceOf is none throughout, and the rest means nothing.
type workspace struct {
	// loosened counts the nodes that are new, or whose clusters were dissolved at the start.
	loosened int
	// whole says that those are all the nodes, and few enough to be one region.
	whole bool
	// parts has one entry for each node of the region, or in a Regroup for each of its shards.
	parts  []carve.Part
	region []regionNode
	queue  []step
	pieces []piece
	merged flat.Sets
	seams  []seam
	// pieceOf has the piece of each unchanged cluster that has been made one, and drafted lists those clusters.
	pieceOf []int32
	drafted []int32

	describers [2]describer
	stretches  []stretch
	// grades is the memory of Ceiling.
	grades []uint32
}

// Rebalance restores the partition without the clusters' help, and describes those that it makes. They have at
// most the given size, which must exceed the capacity of a site. The tree must be whole again. The
// work is in proportion to the clusters that changed and their neighbours.
//
// Reshaped and oversize clusters are dissolved and cut into pieces of half the
// size, which then merge with each other and with their neighbours. Few come
// out nearly full, so one more edge seldom splits one again.
func (f *Forest) Rebalance(size int32) (Plan, []Built) {
	w, plan := &f.work, f.loosen(size)
	w.whole = len(plan.Dissolved) == f.Count() && w.loosened <= min(f.MostInRegion, mostKept)
	f.carveAll(f.loose, size/2)
	for _, id := range plan.Dissolved {
		if !w.whole || len(w.pieces) == 0 {
			f.carveAll(f.Clusters[id].Nodes, size/2)
		}
	}
	if w.loosened > mostKept {
		w.parts, w.region, w.queue = nil, nil, nil
	}
	f.merge(size, &plan)
	built := f.settle(&plan)
	f.forgetChanges()
	return plan, built
}

// loosen begins a rebalancing. It returns a plan that dissolves the reshaped and
// the oversize clusters, and it returns the same one if it is called again.
func (f *Forest) loosen(size int32) (plan Plan) {
	f.tidy()
	w := &f.work
	w.pieces, w.merged, w.seams, w.drafted = w.pieces[:0], w.merged[:0], w.seams[:0], w.drafted[:0]
	w.pieceOf = flat.Extended(w.pieceOf, len(f.Clusters), none)
	w.loosened = len(f.loose)
	for _, id := range f.changed {
		if c := &f.Clusters[id]; c.reshaped || c.Size > size {
			c.reshaped = true
			plan.Dissolved = append(plan.Dissolved, id)
			w.loosened += len(c.Nodes)
		}
	}
	return plan
}

// forgetChanges ends a rebalancing.
func (f *Forest) forgetChanges() {
	for _, id := range f.changed {
		f.Clusters[id].reshaped, f.Clusters[id].resized = false, false
	}
	for _, id := range f.work.drafted {
		f.work.pieceOf[id] = none
	}
	f.changed, f.loose, f.relinked, f.gone = f.changed[:0], emptied(f.loose), emptied(f.relinked), emptied(f.gone)
}

// emptied keeps the memory of a list, unless that is much.
func emptied[T any](list []T) []T {
	if cap(list) > mostKept {
		return nil
	}
	return list[:0]
}

// absorb merges an adjacent piece into p, if the result is a lawful cluster.
func (p *piece) absorb(q piece, size int32) bool {
	if !carve.Lawful(p.size+q.size, p.degree+q.degree, size) {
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

// addCarved adds the piece that a part tops, given one of its nodes.
func (w *workspace) addCarved(top *carve.Part, node int32) int32 {
	return w.add(piece{size: top.Size, degree: int32(top.Degree), root: node, standing: none})
}

// fresh lists the merged pieces that are to be new clusters, and notes their sizes in the plan.
func (w *workspace) fresh(plan *Plan) (fresh []int32) {
	w.merged.Flatten()
	for i, p := range w.pieces {
		if w.merged[i] == int32(i) && p.standing == none {
			fresh = append(fresh, int32(i))
			plan.Largest = max(plan.Largest, p.size)
		}
	}
	return fresh
}

// indexes has, by piece, its index in a list of some pieces, or none.
func (w *workspace) indexes(list []int32) []int32 {
	index := flat.Filled(nil, len(w.pieces), int32(none))
	for i, p := range list {
		index[p] = int32(i)
	}
	return index
}

func (f *Forest) addSeams(c *Cluster) {
	for _, p := range c.Ports {
		far, _ := f.Across(p)
		f.work.seams = append(f.work.seams, seam{p.Node, far})
	}
}

// firstPiece is the piece that a node had before any merged, or none if its cluster stands aside.
func (f *Forest) firstPiece(n int32) int32 {
	if f.piece[n] == none {
		return f.work.pieceOf[f.cluster[n]]
	}
	return f.piece[n]
}

// draft returns the piece that a node now belongs to. It makes one of a standing
// cluster that is not one yet.
func (f *Forest) draft(n int32) int32 {
	w := &f.work
	if p := f.firstPiece(n); p != none {
		return w.merged.Find(p)
	}
	id := f.cluster[n]
	c := &f.Clusters[id]
	w.pieceOf[id] = w.add(piece{size: c.Size, degree: int32(len(c.Ports)), root: n, standing: id})
	w.drafted = append(w.drafted, id)
	return w.pieceOf[id]
}

// merge joins pieces across seams until no two can be joined. A standing
// cluster that is joined to anything is dissolved, and brings its own seams.
func (f *Forest) merge(size int32, plan *Plan) {
	w := &f.work
	for _, id := range f.changed {
		if c := &f.Clusters[id]; !c.reshaped {
			f.addSeams(c)
			plan.Largest = max(plan.Largest, c.Size)
		}
	}
	for progress := true; progress; {
		progress = false
		for i := 0; i < len(w.seams); i++ { //nolint:intrange // the loop adds seams
			a, b := f.draft(w.seams[i].a), f.draft(w.seams[i].b)
			a, b = min(a, b), max(a, b)
			merged := a != b && w.pieces[a].absorb(w.pieces[b], size)
			if !merged {
				continue
			}
			w.merged.Join(a, b)
			progress = true
			for _, p := range [2]int32{a, b} {
				if id := w.pieces[p].standing; id != none {
					w.pieces[p].standing = none
					plan.Dissolved = append(plan.Dissolved, id)
					f.addSeams(&f.Clusters[id])
				}
			}
		}
	}
	for _, s := range w.seams {
		a, b := f.draft(s.a), f.draft(s.b)
		if a != b {
			w.pieces[a].root, w.pieces[b].root = s.a, s.b
		}
	}
}
