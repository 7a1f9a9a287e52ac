package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// repair is what becomes of the minimum forest, at one time, without some of its edges.
// The replacements and the gaps together join all that those edges did, and close no cycle.
type repair struct {
	deleted      []uint64
	replacements []siteEdge
	// bridged says of each deleted edge whether a gap must take its place.
	bridged []bool
}

// apply takes the deleted edges out of the tree and puts their replacements in.
func (r repair) apply(f *forest) {
	if len(r.deleted) == 0 {
		return
	}
	e := f.edit()
	for i, id := range r.deleted {
		a, b := e.Cut(id)
		if r.bridged[i] {
			e.Bridge(a, b)
		}
	}
	for _, edge := range r.replacements {
		u, v := e.Vertex(edge.a), e.Vertex(edge.b)
		f.withdrawEnds(u, v, edge.line.ID)
		e.Link(u, v, edge.line)
	}
	f.withheld += len(r.deleted) - len(r.replacements)
}

// repairer finds repairs, and changes no link or end in doing so.
type repairer struct {
	fork forkFunc
	// nodeFragments is the memory of fragments.ofNode, kept from one repair to the next.
	nodeFragments []int32
}

// replace finds the replacements of some tree edges by Borůvka's method: in each round, every
// component takes the lightest edge that leaves it. The coordinator knows some of the candidates, and
// the broken clusters search their ends for the rest.
func (r *repairer) replace(f *forest, deleted []uint64, now float64) repair {
	result := repair{deleted: deleted}
	if len(deleted) == 0 {
		return result
	}
	result.replacements, result.bridged = make([]siteEdge, 0, len(deleted)), make([]bool, 0, len(deleted))
	fr, known := r.split(f, deleted, now)
	best := lightestLeaving{fragments: fr, now: now, edges: make([]choice, len(fr.components))}
	for len(result.replacements) < len(deleted) {
		known = best.offerAll(known)
		for _, reply := range fr.askBroken(now) {
			ends := reply.GetEnds()
			for i := range columns.Len(ends) {
				best.offer(siteEdgeAt(ends, i))
			}
		}
		before := len(result.replacements)
		result.replacements = best.join(result.replacements)
		if len(result.replacements) == before {
			break
		}
	}
	for _, id := range deleted {
		a, b, _ := f.partition.Linked(id)
		wereApart := fr.join(a, b)
		result.bridged = append(result.bridged, wereApart)
	}
	return result
}

// lightestLeaving has for each component the lightest edge that leaves it, of those offered in one round.
type lightestLeaving struct {
	*fragments
	now   float64
	edges []choice
}

type choice struct {
	siteEdge
	found bool
}

// offer reports whether the edge joins two components.
func (l *lightestLeaving) offer(e siteEdge) bool {
	a, b := l.componentOf(e.a), l.componentOf(e.b)
	if a == b {
		return false
	}
	for _, component := range [2]int32{a, b} {
		if best := &l.edges[component]; !best.found || exact.Less(e.line, best.line, l.now) {
			*best = choice{e, true}
		}
	}
	return true
}

// offerAll returns, in the same memory, those of the edges that still join two components.
func (l *lightestLeaving) offerAll(edges []siteEdge) []siteEdge {
	crossing := edges[:0]
	for _, e := range edges {
		crosses := l.offer(e)
		if crosses {
			crossing = append(crossing, e)
		}
	}
	return crossing
}

// join ends a round. It joins the components by their edges, and appends each edge once.
func (l *lightestLeaving) join(taken []siteEdge) []siteEdge {
	for _, e := range l.edges {
		if !e.found {
			continue
		}
		wereApart := l.fragments.join(e.a, e.b)
		if wereApart {
			taken = append(taken, e.siteEdge)
		}
	}
	clear(l.edges)
	return taken
}
