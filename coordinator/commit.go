package coordinator

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// cut is a link that a commit has removed: its edge of the skeleton, and the two nodes that it joined.
type cut struct{ edge, a, b int32 }

// placedEdge is an edge of the skeleton with the vertices of the graph that it joins.
type placedEdge struct{ u, v, edge int32 }

// commit gives the forest the net change of a window. inForest says which edges of the skeleton are in
// it once so many steps have been taken. Afterwards every edge of the graph is a link or has ends.
func (k *skeleton) commit(e editor, inForest []bool, s *steps, taken int32) {
	// The cuts come first, because a reweighed edge comes back under the same age.
	cuts := k.cutLeaving(e, inForest)
	youngestBefore := e.forest.youngest
	addNewEdges(e, s, taken)
	k.place(e, inForest, k.moved(e, inForest, cuts, taken, len(s.versions)))
	k.mendGaps(e, inForest, cuts)
	for _, v := range slices.Backward(s.versions) {
		if v.last && v.Until <= taken && v.line.ID <= youngestBefore {
			e.removeEdge(v.U, v.V, v.line.ID)
		}
	}
	e.endWindow()
}

func (k *skeleton) cutLeaving(e editor, inForest []bool) []cut {
	var leaving []int32
	for i := range k.members {
		if k.members[i].standing == linked && !inForest[i] {
			leaving = append(leaving, int32(i))
		}
	}
	cuts := make([]cut, 0, len(leaving))
	for run := range slices.Chunk(leaving, warmRun) {
		warmLinks(e.Forest, k.Lines, run)
		for _, i := range run {
			a, b := e.Cut(k.Lines[i].ID)
			cuts = append(cuts, cut{i, a, b})
		}
	}
	return cuts
}

// addNewEdges gives sites to the edges that the steps taken have added and left in the graph.
func addNewEdges(e editor, s *steps, taken int32) {
	added := make([]version, 0, len(s.versions))
	for _, v := range s.versions {
		if v.line.ID > e.forest.youngest && v.From <= taken && taken < v.Until {
			added = append(added, v)
		}
	}
	byAge := func(a, b version) int { return cmp.Compare(a.line.ID, b.line.ID) }
	if !slices.IsSortedFunc(added, byAge) { // they are, unless a new edge was also reweighed
		slices.SortFunc(added, byAge)
	}
	for run := range slices.Chunk(added, warmRun) {
		warmVertices(e.Forest, len(run), func(i int) (u, v int32) { return run[i].U, run[i].V })
		for _, v := range run {
			e.addEdge(v.U, v.V, v.line.ID)
		}
	}
}

// moved lists the edges that must become links, and those that must be given ends.
func (k *skeleton) moved(e editor, inForest []bool, cuts []cut, taken int32, versions int) []placedEdge {
	present := func(i int32) bool { return k.Edges[i].From <= taken && taken < k.Edges[i].Until }
	moved := make([]placedEdge, 0, 2*len(cuts)+versions)
	for _, c := range cuts {
		if present(c.edge) {
			moved = append(moved, placedEdge{e.Vertex(c.a), e.Vertex(c.b), c.edge})
		}
	}
	for i := range int32(len(k.members)) {
		if m := &k.members[i]; m.standing != linked && (inForest[i] || m.standing == loose && present(i)) {
			moved = append(moved, placedEdge{m.u, m.v, i})
		}
	}
	return moved
}

func (k *skeleton) place(e editor, inForest []bool, moved []placedEdge) {
	for run := range slices.Chunk(moved, warmRun) {
		warmVertices(e.Forest, len(run), func(i int) (u, v int32) { return run[i].u, run[i].v })
		warmIndex(e.Forest, k.Lines, run)
		for _, m := range run {
			l := k.Lines[m.edge]
			if !inForest[m.edge] {
				e.giveEnds(m.u, m.v, l)
				continue
			}
			if k.members[m.edge].standing == held {
				e.takeEnds(m.u, m.v, l.ID)
			}
			e.Link(m.u, m.v, l)
		}
	}
}

// mendGaps makes one tree of the new forest. It removes the gaps that would close a cycle, and
// bridges the cuts that nothing has replaced and the new components. It uses up the skeleton's ties.
func (k *skeleton) mendGaps(e editor, inForest []bool, cuts []cut) {
	connected := k.ties
	for i, chosen := range inForest {
		if chosen {
			connected.Join(k.Edges[i].U, k.Edges[i].V)
		}
	}
	for _, g := range k.gaps {
		needed := connected.Join(g.u, g.v)
		if !needed {
			e.Cut(g.id)
		}
	}
	for _, c := range cuts {
		needed := connected.Join(k.Edges[c.edge].U, k.Edges[c.edge].V)
		if needed {
			e.Bridge(c.a, c.b)
		}
	}
	// The new components hang in a chain, so that no node gets too many links.
	last := k.marked[0]
	for _, v := range k.newcomers {
		site := e.SomeSite(v)
		if site == flat.None {
			continue
		}
		needed := connected.Join(k.newcomer[v], k.vertexOf[k.marked[0]])
		if needed {
			e.Bridge(last, site)
			last = site
		}
	}
}
