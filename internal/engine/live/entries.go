package live

import (
	"iter"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Place says where an edge is.
type Place uint8

// An edge that has left the clusters never goes back while the window is open.
const (
	Absent     Place = iota // It is not in the graph.
	Linked                  // It is in the forest.
	InClusters              // It is outside the forest, and the clusters have its ends.
	Held                    // It is outside the forest, and the window has its ends.
)

// Entry is an edge that the window has touched or given an alarm, with its latest line.
type Entry struct {
	exact.Edge
	// Was is its place when the window opened, and so never Held.
	Was, Is Place
	// Reweighed says that its line may have changed since then.
	Reweighed bool

	// listed says that its ends are among the heldEnds.
	listed bool
	// slot is its slot while it is linked.
	slot int32
	// due is the time of its alarm, or never. Any other alarm of it in the heap is void.
	due float64
}

// entries has one Entry for each age that it has met, in the order of meeting. So those of new edges are in order of age.
type entries struct {
	list  []Entry
	byAge map[uint64]int32
}

func (s *entries) add(e exact.Edge, place Place, slot int32) int32 {
	i := int32(len(s.list))
	s.list = append(flat.Roomy(s.list, 1), Entry{Edge: e, Was: place, Is: place, slot: slot, due: never})
	s.byAge[e.ID] = i
	return i
}

// find returns the index of an edge's entry. If it has none, the edge is still where it was at first, which the caller says.
func (s *entries) find(e exact.Edge, place Place, slot int32) int32 {
	if i, found := s.byAge[e.ID]; found {
		return i
	}
	return s.add(e, place, slot)
}

// Size counts the entries, which are what the window's memory grows with.
func (w *Window) Size() int { return len(w.entries.list) }

// Touched yields the entries of the edges that are not as they were. Those of new edges come in order of age.
func (w *Window) Touched() iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		for i := range w.entries.list {
			if e := &w.entries.list[i]; (e.Is != e.Was || e.Reweighed) && !yield(e) {
				return
			}
		}
	}
}
