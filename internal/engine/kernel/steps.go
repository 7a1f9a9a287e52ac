package kernel

import (
	"math/bits"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// stepper is what a walker needs for steps. If a step removes an arc, every arc that
// was kept out by a cycle through it is in its reliant set. Sets of arcs are bits in words.
type stepper struct {
	changes []change
	// reliant has a set of so many words for each arc: the arcs whose alarms were set on a cycle through it.
	reliant []uint64
	words   int
	// waiting is the set of arcs that the present step must offer to the forest.
	waiting []uint64
}

// change is a step and then an index, of an arc or else of a query. So they sort by step.
type change uint64

func changeOf(step int32, index int) change { return change(step)<<32 | change(index) }
func (c change) step() int32                { return int32(c >> 32) }
func (c change) index() int32               { return int32(c) }

// listChanges readies the stepper for g.
func (p *stepper) listChanges(g *graph) {
	p.changes, p.words = p.changes[:0], 0
	if !g.stepping {
		return
	}
	for i := range g.arcs {
		if a := &g.arcs[i]; a.From > g.lo {
			p.changes = append(p.changes, changeOf(a.From-1, i))
		}
		if a := &g.arcs[i]; a.Until <= g.hi {
			p.changes = append(p.changes, changeOf(a.Until-1, i))
		}
	}
	if len(p.changes) > 0 {
		p.words = (len(g.arcs) + 63) / 64
	}
	for i, q := range g.queries {
		p.changes = append(p.changes, changeOf(q.Step, len(g.arcs)+i))
	}
	slices.Sort(p.changes)
	p.reliant, p.waiting = flat.Filled(p.reliant, p.words*len(g.arcs), 0), flat.Filled(p.waiting, p.words, 0)
}

// rely notes that arc i stays out because of the traced path.
func (w *walker) rely(i int32) {
	if w.words == 0 {
		return
	}
	for _, side := range w.path {
		for _, v := range side {
			w.reliant[int(w.up[v].arc)*w.words+int(i>>6)] |= 1 << (i & 63)
		}
	}
}

// takeSteps logs the steps, and the swaps that come before them.
func (s *solver) takeSteps(g *graph) {
	for changes := s.changes; len(changes) > 0; {
		step := changes[0].step()
		t := s.times[step]
		s.ring(g, t, unlimited)
		s.left, s.entered = s.left[:0], s.entered[:0]
		if query := int(changes[0].index()) - len(g.arcs); query >= 0 {
			s.answer(g, g.queries[query], t)
			changes = changes[1:]
			continue
		}
		for ; len(changes) > 0 && changes[0].step() == step; changes = changes[1:] {
			if i := changes[0].index(); g.arcs[i].presentAt(step + 1) {
				s.waiting[i>>6] |= 1 << (i & 63)
			} else {
				s.remove(g, i)
			}
		}
		for word, set := range s.waiting {
			s.waiting[word] = 0
			for ; set != 0; set &= set - 1 {
				if i := int32(word<<6 + bits.TrailingZeros64(set)); g.arcs[i].presentAt(step+1) && s.below(g, i) == flat.None {
					s.admit(g, i, t)
				}
			}
		}
		if len(s.left)+len(s.entered) > 0 {
			s.log.add(t, step, s.left, s.entered)
		}
	}
}

// below returns the vertex that hangs from arc i, or flat.None if that is not in the forest.
func (w *walker) below(g *graph, i int32) int32 {
	for _, v := range [2]int32{g.arcs[i].U, g.arcs[i].V} {
		if w.up[v].arc == i {
			return v
		}
	}
	return flat.None
}

// remove takes an arc out of the graph. Those that relied on it are left waiting.
func (s *solver) remove(g *graph, i int32) {
	if v := s.below(g, i); v != flat.None {
		s.up[v] = rootLink
		s.left = append(s.left, g.arcs[i].origin)
	}
	s.due[i] = never
	for word, set := range s.reliant[int(i)*s.words:][:s.words] {
		s.waiting[word] |= set
	}
}

// answer logs the heaviest arc between the ends of a query, if there is a path with any.
func (s *solver) answer(g *graph, q Query, t float64) {
	if q.U != q.V && s.trace(s.rooted.Rank[q.U], s.rooted.Rank[q.V]) {
		link := &s.up[s.path[flat.Bit(len(s.path[0]) == 0)][0]]
		if side, k := s.heaviest(link.Line, t); k != flat.None {
			link = &s.up[s.path[side][k]]
		}
		s.entered = append(s.entered, g.arcs[link.arc].origin)
	}
	s.log.add(t, q.Step, nil, s.entered)
	s.log.Events[len(s.log.Events)-1].Answer = true
}
