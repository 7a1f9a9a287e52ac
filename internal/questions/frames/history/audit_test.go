package history

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/kinetic-mst/kmst/internal/lab/frameoracle"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// auditor holds the records of a run, with every option, against the oracle. It panics with a complaint.
type auditor struct {
	*frameoracle.Scenario
	times []float64
	// records has those that are left, but for the groups.
	records, groups []Record

	forest []job.Edge // as the records have it
	swaps  int
	// dwell has each edge's time in that forest, and since is when the forest last changed.
	dwell map[job.Edge]float64
	since float64

	// These are of the longest edge, negated in a maximum forest. The peak may be off by slack, as times are rounded.
	samples     []sample
	peak, slack float64
	// coarse says that the pieces have too few float64 times for samples to mean much.
	coarse bool
}

type sample struct{ length, duration float64 }

type complaint struct{ error }

func expect(good bool, format string, args ...any) {
	if !good {
		panic(complaint{fmt.Errorf(format, args...)})
	}
}

func audit(s *frameoracle.Scenario, records []Record) (err error) {
	defer func() {
		cause := recover()
		if c, complained := cause.(complaint); complained {
			err = c
		} else if cause != nil {
			panic(cause)
		}
	}()
	a := &auditor{Scenario: s, times: s.Times(), dwell: map[job.Edge]float64{}, peak: math.Inf(-1)}
	for i, r := range records {
		expect(i == 0 || r.T >= records[i-1].T, "time goes back at %+v", r)
		if r.Kind == Groups {
			a.groups = append(a.groups, r)
		} else {
			a.records = append(a.records, r)
		}
	}
	start := a.take(Start, a.times[0])
	a.forest, a.since = a.take(Forest, a.times[0]).In, a.times[0]
	expect(start.Figures == a.records[0].Figures, "the start is %+v", start)
	for k := range a.times {
		a.frame(s.Frame(k))
		if k+1 < len(a.times) {
			a.piece(s.Piece(k))
		}
	}
	a.end()
	return nil
}

func (a *auditor) take(kind Kind, t float64) Record {
	r := a.records[0]
	expect(r.Kind == kind && r.T == t, "got %+v, want kind %d at %v", r, kind, t)
	a.records = a.records[1:]
	return r
}

func (a *auditor) edges(forest []frameoracle.Edge) (edges []job.Edge) {
	for _, e := range forest {
		if a.Width == 1 {
			edges = append(edges, job.Edge(e[0]))
		} else {
			edges = append(edges, job.Pair(int32(e[0]), int32(e[1])))
		}
	}
	return edges
}

func (a *auditor) holds(forest []frameoracle.Edge) bool {
	return slices.Equal(a.forest, a.edges(forest))
}

func (a *auditor) apply(r Record) {
	a.pass(r.T)
	for _, e := range r.In {
		expect(!slices.Contains(a.forest, e), "%+v enters an edge of the forest %v", r, a.forest)
	}
	rest := slices.DeleteFunc(slices.Clone(a.forest), func(e job.Edge) bool { return slices.Contains(r.Out, e) })
	expect(len(rest) == len(a.forest)-len(r.Out) && slices.IsSorted(r.Out) && slices.IsSorted(r.In), "%+v does not fit the forest %v", r, a.forest)
	a.forest = slices.Concat(rest, r.In)
	slices.Sort(a.forest)
}

func (a *auditor) pass(t float64) {
	for _, e := range a.forest {
		a.dwell[e] += t - a.since
	}
	a.since = t
}

// changeTo expects a change just if the forest is not the wanted one yet.
func (a *auditor) changeTo(forest []frameoracle.Edge, t float64) {
	if !a.holds(forest) {
		a.apply(a.take(Change, t))
		expect(a.holds(forest), "at %v the forest is %v, want %v", t, a.forest, forest)
	}
}

// longest is negated in a maximum forest. The size is that of the greatest length either way.
func (a *auditor) longest(lengths []float64) (longest, size float64) {
	longest = math.Inf(-1)
	for _, length := range lengths {
		longest, size = max(longest, a.compared(length)), max(size, math.Abs(length))
	}
	return longest, size
}

func (a *auditor) compared(length float64) float64 {
	if a.Maximum {
		return -length
	}
	return length
}

func (a *auditor) frame(p *frameoracle.Piece) {
	forest := p.Forest()
	a.changeTo(forest, p.T0)
	r, lengths := a.take(Frame, p.T0), p.Lengths(forest, 0)
	exact := new(big.Rat)
	for _, length := range lengths {
		exact.Add(exact, new(big.Rat).SetFloat64(length))
	}
	weight, _ := exact.Float64()
	longest, _ := a.longest(lengths)
	near := func(got, want float64) bool { return math.Abs(got-want) <= 1e-14*math.Abs(want) }
	expect(r.Vertices == p.Vertices && r.Components == p.Vertices-len(forest) && near(r.Weight, weight) && (len(forest) == 0 || near(a.compared(r.Longest), longest)),
		"got %+v, want %d vertices, %d edges, weight %v, longest %v", r, p.Vertices, len(forest), weight, longest)
	a.peak = max(a.peak, longest)

	// The frame's own count is the first at its time, or else the one that was in force already.
	at := slices.IndexFunc(a.groups, func(g Record) bool { return g.T == p.T0 })
	groups := p.Groups()
	expect(at >= 0 && a.groups[at].Groups == groups || at != 0 && a.groupsAt(math.Nextafter(p.T0, math.Inf(-1))) == groups,
		"at %v there are %d groups, but the records are %+v", p.T0, groups, a.groups)
}

func (a *auditor) groupsAt(t float64) (groups int) {
	for _, g := range a.groups {
		if g.T <= t {
			groups = g.Groups
		}
	}
	return groups
}

// lateness is how late the contract lets a swap be that is reported at t.
func lateness(p *frameoracle.Piece, t float64) float64 {
	return t - math.Nextafter(t, math.Inf(-1)) + 1e-12*(p.T1-p.T0)
}

func (a *auditor) piece(p *frameoracle.Piece) {
	course := p.Course()
	a.changeTo(course[0].Forest, p.T0)
	rest := course
	for a.records[0].Kind == Swap {
		r := a.take(Swap, a.records[0].T)
		expect(p.T0 < r.T && r.T <= p.T1 && r.T > a.since && len(r.In) == len(r.Out) && len(r.In) > 0, "%+v is no swap of the piece from %v", r, p.T0)
		t := new(big.Rat).SetFloat64(r.T)
		earliest := new(big.Rat).Sub(t, new(big.Rat).SetFloat64(lateness(p, r.T)))
		for len(rest) > 1 && rest[1].T.Cmp(earliest) < 0 {
			rest = a.skipFlicker(p, rest)
		}
		a.apply(r)
		a.swaps += len(r.In)
		next := 1 + slices.IndexFunc(rest[1:], func(s frameoracle.State) bool { return a.holds(s.Forest) })
		expect(next > 0 && rest[next].T.Cmp(t) <= 0, "%+v is wrong or early; the forests to come are %v", r, rest)
		rest = rest[next:]
	}
	for len(rest) > 1 {
		rest = a.skipFlicker(p, rest)
	}
	a.sampleLongest(p, course)
	a.probeGroups(p)
}

// skipFlicker passes over swaps that have no record. They must undo each other so soon that they may share one.
func (a *auditor) skipFlicker(p *frameoracle.Piece, rest []frameoracle.State) []frameoracle.State {
	back := 1 + slices.IndexFunc(rest[1:], func(s frameoracle.State) bool { return a.holds(s.Forest) })
	t, _ := rest[back].T.Float64()
	duration, _ := new(big.Rat).Sub(rest[back].T, rest[1].T).Float64()
	expect(back > 0 && duration <= 2*lateness(p, t), "a swap is missing or late; the forests to come are %v", rest)
	return rest[back:]
}

// samplesAPiece is how many samples of the longest edge a piece gives.
const samplesAPiece = 200

func (a *auditor) sampleLongest(p *frameoracle.Piece, course []frameoracle.State) {
	if len(course[0].Forest) == 0 {
		return
	}
	span := p.T1 - p.T0
	fractions := make([]float64, len(course))
	for i, s := range course {
		fractions[i], _ = new(big.Rat).Sub(s.T, course[0].T).Float64()
		fractions[i] /= span
	}
	step := (lateness(p, p.T0) + lateness(p, p.T1)) / span
	a.coarse = a.coarse || step > 1e-4
	for i, s := range append(course, course[len(course)-1]) {
		longest, _ := a.longest(p.Lengths(s.Forest, append(fractions, 1)[i]))
		_, size := a.longest(append(p.Lengths(s.Forest, 0), p.Lengths(s.Forest, 1)...))
		a.peak, a.slack = max(a.peak, longest), max(a.slack, 4*size*step)
	}
	for k := range samplesAPiece {
		x := (float64(k) + 0.5) / samplesAPiece
		i, _ := slices.BinarySearch(fractions, x)
		longest, _ := a.longest(p.Lengths(course[i-1].Forest, x))
		a.samples = append(a.samples, sample{longest, span / samplesAPiece})
	}
}

// probeGroups counts the groups just on either side of each record, and at some other times that are not round.
func (a *auditor) probeGroups(p *frameoracle.Piece) {
	margin := 2 * (lateness(p, p.T0) + lateness(p, p.T1))
	var probes []float64
	for k := range 8 {
		probes = append(probes, p.T0+(p.T1-p.T0)*(float64(k)+1/math.Pi)/8)
	}
	for _, g := range a.groups {
		probes = append(probes, g.T-2*margin, g.T+2*margin)
	}
	for _, t := range probes {
		near := func(g Record) bool { return math.Abs(g.T-t) < margin }
		if p.T0+margin < t && t < p.T1-margin && !slices.ContainsFunc(a.groups, near) {
			expect(a.groupsAt(t) == p.GroupsAfter(t), "at %v there are %d groups, but the records are %+v", t, p.GroupsAfter(t), a.groups)
		}
	}
}

func (a *auditor) end() {
	end := a.times[len(a.times)-1]
	always, never := a.dwellTimes(end)
	s := a.take(End, end).Summary
	expect(len(a.records) == 0 && s.Frames == len(a.times) && s.Swaps == a.swaps && s.Always == always && s.Never == never, "the summary is %+v", s)

	var one, some float64
	for i, g := range a.groups {
		expect(i == 0 || g.Groups != a.groups[i-1].Groups, "%+v is no change", g)
		duration := append(a.groups, Record{T: end})[i+1].T - g.T
		some += duration * float64(min(g.Groups, 1))
		if g.Groups == 1 {
			one += duration
		}
	}
	expect(some == 0 || math.Abs(s.Connected-one/some) < 1e-12, "the share connected is %v, want %v", s.Connected, one/some)

	expect((s.Range == nil) == math.IsInf(a.peak, -1), "the range is %+v, and the peak %v", s.Range, a.peak)
	if s.Range != nil {
		a.ranges(s.Range)
	}
}

func (a *auditor) dwellTimes(end float64) (always, never int) {
	a.pass(end)
	span := end - a.times[0]
	var listed []job.Edge
	for a.records[0].Kind == Dwell {
		r := a.take(Dwell, end)
		listed = append(listed, r.In[0])
		share := a.dwell[r.In[0]] / span
		if span == 0 {
			share = float64(min(slices.Index(a.forest, r.In[0])+1, 1))
		}
		expect(math.Abs(r.Share-share) < 1e-12 && (r.Share > 0 || a.Width == 1), "got %+v, want the share %v", r, share)
		always += int(r.Share)
		never += int(1 - math.Ceil(r.Share))
	}
	expect(slices.IsSorted(listed) && (a.Width > 1 || len(listed) == len(a.Subjects)), "the dwell times are of %v", listed)
	for e, duration := range a.dwell {
		expect(duration == 0 || slices.Contains(listed, e), "%v has no dwell time", e)
	}
	return always, never
}

func (a *auditor) ranges(r *Range) {
	expect(math.Abs(a.compared(r.Peak)-a.peak) <= a.slack+1e-14*math.Abs(a.peak), "the range is %+v, and the peak %v", r, a.peak)
	if a.coarse || len(a.samples) == 0 {
		return
	}
	for share, length := range map[float64]float64{0.5: r.P50, 0.9: r.P90, 0.99: r.P99} {
		var below, within, all float64
		for _, s := range a.samples {
			all += s.duration
			if s.length < a.compared(length)-a.slack {
				below += s.duration
			}
			if s.length <= a.compared(length)+a.slack {
				within += s.duration
			}
		}
		const tolerance = 4.0 / samplesAPiece
		expect(below/all <= share+tolerance && within/all >= share-tolerance, "%v suffices for %v to %v of the time, and not for %v", length, below/all, within/all, share)
	}
}
