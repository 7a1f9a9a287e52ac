package coordinator

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/flat"
)

// commit applies the net change of a solved window to the clusters.
func (c *coordinator) commit(o outcome, s *steps) {
	k, f, taken := &c.skeleton, c.forest, int32(o.steps)
	inForest := o.last()
	present := func(i int) bool { return k.Edges[i].From <= taken && taken < k.Edges[i].Until }

	// Cut first: a reweighed edge comes back under the same age.
	leaving := make([]int32, 0, len(o.Events))
	for i := range k.members {
		if k.members[i].standing == linked && !inForest[i] {
			leaving = append(leaving, int32(i))
		}
	}
	c.identify(leaving)
	cuts := make([]cut, len(leaving))
	for j, i := range leaving {
		a, b := f.Cut(k.Lines[i].ID)
		cuts[j] = cut{k.Edges[i].U, k.Edges[i].V, a, b}
	}
	established := c.youngest
	c.admit(s, taken)
	for i, m := range k.members {
		switch l := k.Lines[i]; {
		case inForest[i] && m.standing != linked:
			if m.standing == held {
				c.takeEnds(m.u, m.v, l.ID)
			}
			f.Link(m.u, m.v, l)
		case !inForest[i] && m.standing != held && present(i):
			c.giveEnds(m.u, m.v, l)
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
	k.shed()
	c.publish()
}

// last returns the forest after the events, by edge of the skeleton. It uses up first.
func (o *outcome) last() []bool {
	inForest, edges := o.first, o.Edges
	for _, e := range o.Events {
		if !e.Answer {
			for i, edge := range edges[:e.Out+e.In] {
				inForest[edge] = i >= int(e.Out)
			}
		}
		edges = edges[e.Out+e.In:]
	}
	return inForest
}

// admit gives sites to the edges that the steps taken have added and left in the graph.
func (c *coordinator) admit(s *steps, taken int32) {
	var added []version
	for _, v := range s.versions {
		if v.line.ID > c.youngest && v.From <= taken && taken < v.Until {
			added = append(added, v)
		}
	}
	slices.SortFunc(added, func(a, b version) int { return cmp.Compare(a.line.ID, b.line.ID) })
	for _, v := range added {
		c.forest.Hold(v.U, v.line.ID)
		c.forest.Hold(v.V, v.line.ID)
		c.youngest = v.line.ID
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
	if len(r.doomed) == 0 {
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
	c.publish()
}
