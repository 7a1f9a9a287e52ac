package job

import "math"

// envelope finds the length of a forest's longest edge throughout a piece: the upper envelope of its edges'
// arcs, each cut to a stay. It merges the envelopes of two halves of them. The zero value is ready.
type envelope struct {
	piece Arc // has the piece's times
	// arcs are those of the stays, over the whole piece. Where it matters, heights has parabolas that are in the same order at each time.
	arcs    []Arc
	heights []parabola
	// stack holds the envelopes that have yet to be merged, one after another. Each is in order of time.
	stack []reach
}

// reach is a stretch of time in which one arc is the highest.
type reach struct {
	arc    int
	t0, t1 float64
}

// appendHighest appends the envelope of a piece's stays.
func (e *envelope) appendHighest(dst []Arc, lengths method, m *motion, stays []stay) []Arc {
	if len(stays) == 0 {
		return dst
	}
	e.piece = Arc{T0: m.t0, T1: m.t1}
	e.arcs = e.arcs[:0]
	// Nearly all edges are always shorter than the least length of one that stays throughout.
	floor, support := math.Inf(-1), -1
	for i, s := range stays {
		a := lengths.arc(m, s.edge)
		e.arcs = append(e.arcs, a)
		if s.t0 == m.t0 && s.t1 == m.t1 && (a.First > floor && a.Last > floor) && a.Least() > floor {
			floor, support = a.Least(), i
		}
	}
	e.stack = e.stack[:0]
	kept := e.arcs[:0]
	for i, a := range e.arcs {
		if a.First > floor || a.Last > floor || i == support {
			e.stack = append(e.stack, reach{len(kept), stays[i].t0, stays[i].t1})
			kept = append(kept, a)
		}
	}
	e.arcs = kept
	e.measure()

	leaves := len(e.stack)
	e.push(0, leaves)
	for _, r := range e.stack[leaves:] {
		dst = append(dst, e.arcs[r.arc].part(r.t0, r.t1))
	}
	return dst
}

// measure fills heights, in a unit in which nothing overflows.
func (e *envelope) measure() {
	unit, curved := math.SmallestNonzeroFloat64, false
	for _, a := range e.arcs {
		unit = max(unit, math.Abs(a.First), math.Abs(a.Last), a.Travel)
		curved = curved || a.Travel > 0
	}
	e.heights = e.heights[:0]
	for _, a := range e.arcs {
		if curved {
			e.heights = append(e.heights, a.squares(unit))
		} else {
			e.heights = append(e.heights, parabola{first: a.First / unit, last: a.Last / unit})
		}
	}
}

// push puts on the stack the envelope of its reaches from lo up to hi, of which there is at least one.
func (e *envelope) push(lo, hi int) {
	if hi-lo == 1 {
		e.stack = append(e.stack, e.stack[lo])
		return
	}
	start := len(e.stack)
	e.push(lo, (lo+hi)/2)
	middle := len(e.stack)
	e.push((lo+hi)/2, hi)
	end := len(e.stack)
	e.merge(e.stack[start:middle], e.stack[middle:end])
	e.stack = append(e.stack[:start], e.stack[end:]...)
}

// merge puts the envelope of two others on the stack.
func (e *envelope) merge(a, b []reach) {
	base, now := len(e.stack), math.Inf(-1)
	for len(a) > 0 || len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && max(b[0].t0, now) < max(a[0].t0, now) {
			a, b = b, a
		}
		// Now a starts no later than b.
		t0, t1 := max(a[0].t0, now), a[0].t1
		switch {
		case len(b) == 0:
			e.extend(base, reach{a[0].arc, t0, t1})
		case b[0].t0 > t0:
			t1 = min(t1, b[0].t0)
			e.extend(base, reach{a[0].arc, t0, t1})
		default:
			t1 = min(t1, b[0].t1)
			e.extendHigher(base, a[0].arc, b[0].arc, t0, t1)
		}
		now = t1
		if a[0].t1 == now {
			a = a[1:]
		}
		if len(b) > 0 && b[0].t1 == now {
			b = b[1:]
		}
	}
}

// extendHigher adds whichever of two arcs is the higher, from t0 to t1.
func (e *envelope) extendHigher(base, a, b int, t0, t1 float64) {
	lead := e.heights[a].minus(e.heights[b])
	low, high := lead.roots()
	u0, u1 := e.piece.fraction(t0), e.piece.fraction(t1)
	upTo := func(u, t float64) {
		higher := a
		if lead.at((u0+u)/2) < 0 {
			higher = b
		}
		if t > t0 {
			e.extend(base, reach{higher, t0, t})
			t0 = t
		}
		u0 = u
	}
	for _, root := range [2]float64{low, high} {
		if u0 < root && root < u1 {
			upTo(root, min(mix(e.piece.T0, e.piece.T1, root), t1))
		}
	}
	upTo(u1, t1)
}

// extend adds a reach to the envelope that starts at base in the stack.
func (e *envelope) extend(base int, r reach) {
	if last := len(e.stack) - 1; last >= base && e.stack[last].arc == r.arc && e.stack[last].t1 == r.t0 {
		e.stack[last].t1 = r.t1
		return
	}
	e.stack = append(e.stack, r)
}
