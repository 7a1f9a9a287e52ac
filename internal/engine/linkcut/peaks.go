package linkcut

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// key stands for an edge at one end of the stretch. It has the edge's grade there, and then
// its slot. So most keys compare as integers. A zero key stands for no edge.
type key uint64

func (k key) slot() int32 { return int32(k) }

func (f *Forest) line(k key) exact.Line { return f.cells[k.slot()].edge.Line }

func (f *Forest) keys(slot int32) [2]key {
	l := &f.cells[slot].edge.Line
	return [2]key{key(l.Grade(f.times[0]))<<32 | key(slot), key(l.Grade(f.times[1]))<<32 | key(slot)}
}

// tooClose reports whether two keys are of different edges that their grades do not tell apart.
func tooClose(a, b key) bool { return (a^b)-1 < math.MaxUint32 }

// heavier returns, for each end of the stretch, the heavier of two edges.
func (f *Forest) heavier(a, b [2]key) [2]key {
	result := [2]key{max(a[0], b[0]), max(a[1], b[1])}
	for end := range result {
		if tooClose(a[end], b[end]) {
			result[end] = f.heavierAt(a[end], b[end], f.times[end])
		}
	}
	return result
}

func (f *Forest) heavierAt(a, b key, t float64) key {
	if exact.Less(f.line(a), f.line(b), t) {
		return b
	}
	return a
}

// findPeaks works out a node's peaks from its own edge and its kids' peaks.
func (f *Forest) findPeaks(x int32) {
	var own, left, right [2]key
	n := f.at(x)
	if x&1 != 0 {
		own = f.keys(x >> 1)
	}
	if n.kids[0] != none {
		left = f.at(n.kids[0]).peaks
	}
	if n.kids[1] != none {
		right = f.at(n.kids[1]).peaks
	}
	// This is heavier, written out for the usual case because it is most of the work of a link-cut tree.
	first, last := max(left[0], right[0]), max(left[1], right[1])
	if tooClose(left[0], right[0]) || tooClose(left[1], right[1]) || tooClose(first, own[0]) || tooClose(last, own[1]) {
		n.peaks = f.heavier(f.heavier(left, right), own)
		return
	}
	n.peaks = [2]key{max(first, own[0]), max(last, own[1])}
}

// visit is a node of a splay tree that a search has reached.
type visit struct{ node, depth int32 }

// A search that goes deeper than this splays the node that it reached, as an access would, so that the next is shorter.
const deepSearch = 32

// Heaviest returns the slot of the heaviest edge of the exposed path at a time within the stretch.
//
// An edge that is the heaviest of a subtree at both ends of the stretch is so throughout. The search
// therefore enters only subtrees whose peak changes, and that the best edge so far does not cover at both ends.
func (f *Forest) Heaviest(t float64) int32 {
	peaks := f.at(f.exposed).peaks
	switch {
	case t == f.times[0] || peaks[0].slot() == peaks[1].slot():
		return peaks[0].slot()
	case t == f.times[1]:
		return peaks[1].slot()
	}
	best := f.keys(peaks[0].slot())
	offer := func(slot int32) {
		if exact.Less(f.line(best[0]), f.cells[slot].edge.Line, t) {
			best = f.keys(slot)
		}
	}
	deepest := visit{node: f.exposed}
	for f.visits = append(f.visits[:0], deepest); len(f.visits) > 0; {
		v := f.visits[len(f.visits)-1]
		f.visits = f.visits[:len(f.visits)-1]
		f.searched++
		n := f.at(v.node)
		if f.heavier(best, n.peaks) == best {
			continue
		}
		offer(n.peaks[0].slot())
		if n.peaks[0].slot() == n.peaks[1].slot() {
			continue
		}
		offer(n.peaks[1].slot())
		if v.node&1 != 0 {
			offer(v.node >> 1)
		}
		for _, kid := range n.kids {
			if kid != none {
				f.visits = append(f.visits, visit{kid, v.depth + 1})
			}
		}
		if v.depth > deepest.depth {
			deepest = v
		}
	}
	if deepest.depth > deepSearch {
		f.exposed = deepest.node
		f.splay(f.exposed)
	}
	return best[0].slot()
}

// Searched counts the nodes that Heaviest has visited so far. They are few for each search, unless
// the stretch is so long that the edges of a path change their order much.
func (f *Forest) Searched() int { return f.searched }

// FirstFailure returns the first time from now up to end at which a line is lighter than some
// edge of the exposed path, or +Inf if there is none. Both times must be within the stretch.
func (f *Forest) FirstFailure(l exact.Line, now, end float64) float64 {
	if exact.Less(l, f.Edge(f.Heaviest(now)).Line, now) {
		return now
	}
	// Each edge that is heavier just before the best time so far gives a sooner one.
	first := math.Inf(1)
	for t := end; t > now; t = exact.Before(first) {
		heaviest := f.Edge(f.Heaviest(t)).Line
		if !exact.Less(l, heaviest, t) {
			break
		}
		first = exact.Crossing(heaviest, l)
	}
	return first
}
