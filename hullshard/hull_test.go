package hullshard_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/hullshard"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// scene is a stretch of time and some lines, in no order of age.
type scene struct {
	*rand.Rand
	seed   uint64
	t0, t1 float64
	lines  []exact.Line
}

// newScene draws from the family that the seed selects.
func newScene(seed uint64) scene {
	r := rand.New(rand.NewPCG(seed, 0))
	whole := func(n int) float64 { return float64(r.IntN(2*n+1) - n) }
	scaled := func() float64 { return whole(3) * math.Pow10(100*int(whole(3))) }
	nearOne := func() float64 { return 1 + whole(6)*0x1p-52 }
	bend := math.Copysign(1, r.NormFloat64())
	families := []func() (w, slope, t float64){
		func() (w, slope, t float64) { return r.NormFloat64(), r.NormFloat64(), 3 * r.NormFloat64() },
		func() (w, slope, t float64) { return whole(2), whole(2), whole(6) / 2 },
		func() (w, slope, t float64) { return whole(9) / 10, whole(9) / 10, whole(30) / 10 },
		func() (w, slope, t float64) { return scaled(), scaled(), scaled() },
		// Every tangent of a parabola shows on one of the two hulls.
		func() (w, slope, t float64) { x := whole(12); return bend * x * x, 2 * x, whole(30) },
		// These meet at a time that is not a float.
		func() (w, slope, t float64) { k := whole(9); return -k, 3 * k, whole(2) / 3 },
		// These cross within a few floats, so some are extreme only between two of them.
		func() (w, slope, t float64) { k := r.NormFloat64(); return -k * nearOne(), k, nearOne() },
	}
	draw := families[seed%uint64(len(families))]
	_, _, a := draw()
	_, _, b := draw()
	s := scene{Rand: r, seed: seed, t0: min(a, b), t1: max(a, b)}
	if r.IntN(5) == 0 {
		s.t1 = math.MaxFloat64
	}
	for _, age := range r.Perm(1 + r.IntN(20)) {
		w, slope, _ := draw()
		s.lines = append(s.lines, exact.Line{W: w, Slope: slope, ID: uint64(age + 1)})
	}
	return s
}

// moments lists the first and last times of every order that the lines take in the stretch.
func (s scene) moments() []float64 {
	times := []float64{s.t0, s.t1}
	for _, a := range s.lines {
		for _, b := range s.lines {
			if a.Slope <= b.Slope {
				continue
			}
			if t := exact.Crossing(a, b); s.t0 < t && t <= s.t1 {
				times = append(times, exact.Before(t), t)
			}
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}

// extremes lists the heaviest or the lightest of the lines at each time, if there are any.
func extremes(lines []exact.Line, times []float64, heaviest bool) (found []exact.Line) {
	if len(lines) == 0 {
		return nil
	}
	for _, t := range times {
		best := lines[0]
		for _, l := range lines[1:] {
			if exact.Less(best, l, t) == heaviest {
				best = l
			}
		}
		found = append(found, best)
	}
	return found
}

// checkHull compares a hull, and searches of it, with the extreme line at each time.
func (s scene) checkHull(t *testing.T, hull, want []exact.Line, times []float64, search func([]exact.Line, float64) int) {
	t.Helper()
	if distinct := slices.Compact(slices.Clone(want)); !slices.Equal(hull, distinct) {
		t.Fatalf("seed %d: the hull over [%v, %v] is %v, want %v", s.seed, s.t0, s.t1, hull, distinct)
	}
	for i, l := range want {
		if got := hull[search(hull, times[i])]; got != l {
			t.Fatalf("seed %d: the extreme line at %v is %v, want %v", s.seed, times[i], got, l)
		}
	}
}

func TestLowerHull(t *testing.T) {
	var lower hullshard.Lower
	for seed := range uint64(700) {
		s := newScene(seed)
		times := s.moments()
		hull := lower.Hull(slices.Clone(s.lines), s.t0, s.t1)
		s.checkHull(t, hull, extremes(s.lines, times, false), times, hullshard.Lightest)
	}
}

func TestPathUnderPushAndPop(t *testing.T) {
	var path hullshard.Path
	overtaken := 0
	for seed := range uint64(280) {
		s := newScene(seed)
		path.Reset(s.t0, s.t1)
		// The path holds the first depth lines. The rest wait their turn.
		times, depth := s.moments(), 0
		for range 3 * len(s.lines) {
			if depth == len(s.lines) || depth > 0 && s.IntN(3) == 0 {
				path.Pop()
				depth--
			} else {
				next := depth + s.IntN(len(s.lines)-depth)
				s.lines[depth], s.lines[next] = s.lines[next], s.lines[depth]
				path.Push(s.lines[depth])
				depth++
			}
			tops := extremes(s.lines[:depth], times, true)
			s.checkHull(t, path.AppendHull(nil), tops, times, hullshard.Heaviest)
			for _, l := range s.lines[depth:] {
				want, known := overtaking(l, tops, times)
				if got := path.Overtakes(l); known && got != want {
					t.Fatalf("seed %d: %v is overtaken at %v, want %v", seed, l, got, want)
				}
				if known && want <= s.t1 {
					overtaken++
				}
			}
		}
	}
	if overtaken < 1000 {
		t.Errorf("only %d lines were overtaken", overtaken)
	}
}

// overtaking returns the time at which l, having been above the tops, no longer
// is, or +Inf. Nothing is promised for a line that is never above them.
func overtaking(l exact.Line, tops []exact.Line, times []float64) (t float64, wasAbove bool) {
	for i, top := range tops {
		if exact.Less(top, l, times[i]) {
			wasAbove = true
		} else if wasAbove {
			return times[i], true
		}
	}
	return math.Inf(1), wasAbove || len(tops) == 0
}

func TestAppendHullKeepsWhatIsThere(t *testing.T) {
	var path hullshard.Path
	want := []exact.Line{{W: 7, ID: 1}, {W: 3, ID: 2}}
	path.Reset(0, 1)
	path.Push(want[1])
	if got := path.AppendHull(slices.Clone(want[:1])); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
