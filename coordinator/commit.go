package coordinator

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// commit gives the tree the net change of a window: the forest, by edge of the
// skeleton, once so many steps have been taken. It remains to be published.
func (c *coordinator) commit(inForest []bool, taken int32, s *steps) {
	k, f := &c.skeleton, c.forest
	present := func(i int) bool { return k.Edges[i].From <= taken && taken < k.Edges[i].Until }

	// Cut first: a reweighed edge comes back under the same age.
	var leaving []int32
	for i := range k.members {
		if k.members[i].standing == linked && !inForest[i] {
			leaving = append(leaving, int32(i))
		}
	}
	cuts := make([]cut, 0, len(leaving))
	for run := range slices.Chunk(leaving, warmRun) {
		c.warmLinks(run)
		for _, i := range run {
			a, b := f.Cut(k.Lines[i].ID)
			cuts = append(cuts, cut{k.Edges[i].U, k.Edges[i].V, a, b})
		}
	}
	established := c.youngest
	c.admit(s, taken)

	moved := make([]ownedEdge, 0, 2*len(leaving)+len(s.versions))
	for j, i := range leaving {
		if present(int(i)) {
			moved = append(moved, ownedEdge{f.Vertex(cuts[j].a), f.Vertex(cuts[j].b), i})
		}
	}
	for i := range k.members {
		if m := &k.members[i]; m.standing != linked && (inForest[i] || m.standing == loose && present(i)) {
			moved = append(moved, ownedEdge{m.u, m.v, int32(i)})
		}
	}
	for run := range slices.Chunk(moved, warmRun) {
		c.warmVertices(len(run), func(i int) (u, v int32) { return run[i].u, run[i].v })
		for _, e := range run {
			l := k.Lines[e.index]
			if !inForest[e.index] {
				c.giveEnds(e.u, e.v, l)
				continue
			}
			if k.members[e.index].standing == held {
				c.takeEnds(e.u, e.v, l.ID)
			}
			f.Link(e.u, e.v, l)
		}
	}
	c.mend(inForest, cuts)
	for _, v := range slices.Backward(s.versions) {
		if v.last && v.Until <= taken && v.line.ID <= established {
			f.Drop(v.U, v.line.ID)
			f.Drop(v.V, v.line.ID)
			c.edges--
		}
	}
}

// ownedEdge is an edge of the skeleton with the vertices of the graph that it joins.
type ownedEdge struct{ u, v, index int32 }

// admit gives sites to the edges that the steps taken have added and left in the graph.
func (c *coordinator) admit(s *steps, taken int32) {
	added := make([]version, 0, len(s.versions))
	for _, v := range s.versions {
		if v.line.ID > c.youngest && v.From <= taken && taken < v.Until {
			added = append(added, v)
		}
	}
	byAge := func(a, b version) int { return cmp.Compare(a.line.ID, b.line.ID) }
	if !slices.IsSortedFunc(added, byAge) { // as they are, unless a new edge was also reweighed
		slices.SortFunc(added, byAge)
	}
	for run := range slices.Chunk(added, warmRun) {
		c.warmVertices(len(run), func(i int) (u, v int32) { return run[i].U, run[i].V })
		for _, v := range run {
			c.forest.Hold(v.U, v.line.ID)
			c.forest.Hold(v.V, v.line.ID)
			c.youngest = v.line.ID
		}
	}
	c.edges += len(added)
}

// cut is a link that a commit has removed, by vertices of the skeleton and by nodes.
type cut struct{ u, v, a, b int32 }

// mend makes one tree of the new forest: it removes the gaps that would close a
// cycle, and bridges the cuts that nothing has replaced and the new components.
func (c *coordinator) mend(inForest []bool, cuts []cut) {
	k, f := &c.skeleton, c.forest
	parts := k.ties
	for i, chosen := range inForest {
		if chosen {
			parts.Join(k.Edges[i].U, k.Edges[i].V)
		}
	}
	for _, g := range k.gaps {
		if !parts.Join(g.u, g.v) {
			f.Cut(g.id)
		}
	}
	for _, x := range cuts {
		if parts.Join(x.u, x.v) {
			f.Bridge(x.a, x.b)
		}
	}
	last := k.marked[0]
	for _, v := range k.newcomers {
		if site := f.SomeSite(v); site != flat.None && parts.Join(k.newcomer[v], k.vertexOf[k.marked[0]]) {
			f.Bridge(last, site)
			last = site
		}
	}
}

// commitRepair takes the doomed edges out of the tree and puts their replacements in.
func (c *coordinator) commitRepair(r repair) {
	if len(r.doomed) == 0 && !c.unpublished {
		return
	}
	f := c.forest
	for i, id := range r.doomed {
		if a, b := f.Cut(id); r.bridged[i] {
			f.Bridge(a, b)
		}
	}
	for _, e := range r.replacements {
		u, v := f.Vertex(e.a), f.Vertex(e.b)
		c.takeEnds(u, v, e.line.ID)
		f.Link(u, v, e.line)
	}
	c.edits.cancel(&c.skeleton.ages)
	c.publish()
}
