package live

import (
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/tour"
)

// heldEnds lists at each node of the tour the ends of the edges that the window holds, or once did.
// An edge keeps its vertices for life, so its ends are listed once and never removed.
type heldEnds struct {
	// first has the first end at each node, or flat.None. Nodes beyond its length have none.
	first []int32
	ends  []end
	// side is empty between searches.
	side flat.Bits
}

type end struct{ next, far, entry int32 }

func (h *heldEnds) add(entry, a, b int32) {
	h.first = flat.Extended(h.first, int(max(a, b))+1, none)
	h.ends = append(flat.Roomy(h.ends, 2), end{h.first[a], b, entry}, end{h.first[b], a, entry})
	h.first[a], h.first[b] = int32(len(h.ends))-2, int32(len(h.ends))-1
}

// eachAcross visits the entries that have just one end on a side.
func (h *heldEnds) eachAcross(side []tour.Run, visit func(entry int32)) {
	for _, run := range side {
		h.side.Add(run.From, run.To)
	}
	known := int32(len(h.first))
	for _, run := range side {
		for _, i := range h.first[min(run.From, known):min(run.To, known)] {
			for ; i != none; i = h.ends[i].next {
				if e := &h.ends[i]; !h.side.Has(e.far) {
					visit(e.entry)
				}
			}
		}
	}
	for _, run := range side {
		h.side.Wipe(run.From, run.To)
	}
}

// hold makes the window the keeper of an edge that is outside the forest.
func (w *Window) hold(i int32) {
	e := &w.entries.list[i]
	e.Is = Held
	if !e.listed {
		e.listed = true
		w.held.add(i, w.nodeOf[e.U], w.nodeOf[e.V])
	}
}
