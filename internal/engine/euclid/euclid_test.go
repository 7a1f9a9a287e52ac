package euclid

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

var rounds = flag.Int("rounds", 1, "multiply the number of seeds by this")

// A family places object i of n at the two ends of a piece.
type family struct {
	name  string
	place func(r *rand.Rand, i, n int) (from, to exact.Point)
}

func uniform(r *rand.Rand) exact.Point { return exact.Point{r.Float64(), r.Float64()} }

func near(r *rand.Rand, p exact.Point, step float64) exact.Point {
	return exact.Point{p[0] + step*r.NormFloat64(), p[1] + step*r.NormFloat64(), p[2]}
}

func lattice(r *rand.Rand, side int, spacing float64) exact.Point {
	return exact.Point{spacing * float64(r.IntN(side)), spacing * float64(r.IntN(side))}
}

func scaled(p exact.Point, by float64) exact.Point {
	return exact.Point{by * p[0], by * p[1], by * p[2]}
}

func root(n int) float64 { return math.Sqrt(float64(n)) }

var families = []family{
	{"slow", func(r *rand.Rand, _, n int) (exact.Point, exact.Point) {
		p := uniform(r)
		return p, near(r, p, 0.1/root(n))
	}},
	{"fast", func(r *rand.Rand, _, _ int) (exact.Point, exact.Point) { return uniform(r), uniform(r) }},
	{"in space", func(r *rand.Rand, _, _ int) (exact.Point, exact.Point) {
		p := exact.Point{r.Float64(), r.Float64(), r.Float64()}
		return p, near(r, exact.Point{p[0], p[1], p[2] + 0.1*r.Float64()}, 0.1)
	}},
	{"lattice", func(r *rand.Rand, _, _ int) (exact.Point, exact.Point) { return lattice(r, 4, 1), lattice(r, 4, 1) }},
	{"lattice of tenths", func(r *rand.Rand, _, _ int) (exact.Point, exact.Point) { return lattice(r, 5, 0.1), lattice(r, 5, 0.1) }},
	{"mostly standing", func(r *rand.Rand, i, n int) (exact.Point, exact.Point) {
		p := lattice(r, int(root(n))+1, 0.3)
		if i%7 == 3 {
			return p, lattice(r, int(root(n))+1, 0.3)
		}
		return p, p
	}},
	{"from two bases", func(r *rand.Rand, i, _ int) (exact.Point, exact.Point) {
		return exact.Point{float64(i % 2)}, uniform(r)
	}},
	{"to one base", func(r *rand.Rand, _, _ int) (exact.Point, exact.Point) { return uniform(r), exact.Point{0.5, 0.25} }},
	{"through one point", func(r *rand.Rand, _, _ int) (exact.Point, exact.Point) {
		p := near(r, exact.Point{}, 1)
		return p, scaled(p, -2)
	}},
	{"across a circle", func(_ *rand.Rand, i, n int) (exact.Point, exact.Point) {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		return exact.Point{cos, sin}, exact.Point{-cos, -sin}
	}},
	{"grazing", func(r *rand.Rand, i, n int) (exact.Point, exact.Point) {
		if i%4 > 0 {
			return exact.Point{float64(i)}, exact.Point{float64(i)}
		}
		height := []float64{1, exact.Before(1), exact.After(1), 2}[r.IntN(4)]
		return exact.Point{float64(r.IntN(n)), height}, exact.Point{float64(r.IntN(n)), height}
	}},
	{"clumps that pass", func(r *rand.Rand, i, _ int) (exact.Point, exact.Point) {
		p, clump := near(r, exact.Point{}, 1e-4), float64(i%3)
		return exact.Point{p[0] + clump, p[1] + clump*clump}, near(r, exact.Point{p[0] - clump, p[1] + 2*clump}, 1e-6)
	}},
	{"far from the origin", func(r *rand.Rand, _, n int) (exact.Point, exact.Point) {
		p := near(r, exact.Point{4e6, 5e6, 3e6}, 1e-8*root(n))
		return p, near(r, p, 1e-8)
	}},
	{"huge", func(r *rand.Rand, _, _ int) (exact.Point, exact.Point) {
		p := lattice(r, 9, math.MaxFloat64/8)
		return p, exact.Point{p[0], -lattice(r, 9, math.MaxFloat64/8)[1]}
	}},
	{"tiny", func(r *rand.Rand, _, _ int) (exact.Point, exact.Point) {
		return lattice(r, 50, 5e-324), lattice(r, 50, 5e-324)
	}},
}

// extremes has coordinates of all magnitudes at once, which only math/big can compare.
var extremes = family{"extremes", func(r *rand.Rand, _, _ int) (exact.Point, exact.Point) {
	sizes := []float64{1e-320, 1e-160, 1, 1e160, math.MaxFloat64, -math.MaxFloat64}
	return scaled(uniform(r), sizes[r.IntN(len(sizes))]), scaled(uniform(r), sizes[r.IntN(len(sizes))])
}}

var spans = [][2]float64{{0, 1}, {0, 12}, {-1, 2}, {1700000000, 1700000003}, {0.1, 0.7}, {1e15, 1e15 + 2}}

func (f family) piece(seed uint64, n int) Piece {
	r := rand.New(rand.NewPCG(seed, uint64(n)))
	span := spans[r.IntN(len(spans))]
	p := Piece{T0: span[0], T1: span[1], From: make([]exact.Point, n), To: make([]exact.Point, n)}
	for i := range n {
		p.From[i], p.To[i] = f.place(r, i, n)
	}
	return p
}

func solve(t *testing.T, s *Solver, p Piece) Course {
	t.Helper()
	course, err := s.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return course
}

// replay compares a course with an oracle: at both ends, at some random times, and just before and at about so many of its swaps.
// A swap may be late by the given time.
func replay(t *testing.T, p Piece, course Course, oracle func(t float64) []Pair, swaps int, late float64) {
	t.Helper()
	tree, r := course.First, rand.New(rand.NewPCG(1, 2))
	check := func(at float64) {
		t.Helper()
		if want := oracle(at); !slices.Equal(tree, want) {
			t.Fatalf("at t = %v in [%v, %v], the tree has %v in place of %v", at, p.T0, p.T1, without(tree, want), without(want, tree))
		}
	}
	check(p.T0)
	last := p.T0
	for _, swap := range course.Swaps {
		if swap.T <= last || swap.T > p.T1 || len(swap.Out) == 0 || !slices.IsSortedFunc(swap.Out, byAge) || !slices.IsSortedFunc(swap.In, byAge) {
			t.Fatalf("the swap %v after t = %v is malformed", swap, last)
		}
		chosen := r.IntN(len(course.Swaps)) < swaps
		if chosen {
			before := max(exact.Before(swap.T-late), last)
			check(min(last+r.Float64()*(swap.T/2-last/2), before))
			check(before)
		}
		tree = append(without(tree, swap.Out), swap.In...)
		slices.SortFunc(tree, byAge)
		if chosen {
			check(swap.T)
		}
		last = swap.T
	}
	check(min(last+r.Float64()*(p.T1/2-last/2), p.T1))
	check(p.T1)
	if !slices.Equal(tree, course.Last) {
		t.Fatalf("the last tree is %v, but the swaps lead to %v", course.Last, tree)
	}
}

func TestSmallPiecesMatchTheModel(t *testing.T) {
	for _, f := range families {
		var s Solver
		for seed := range uint64(8 * *rounds) {
			t.Run(fmt.Sprint(f.name, "/", seed), func(t *testing.T) {
				n := int(seed % 9)
				if f.name == "huge" || f.name == "tiny" {
					n /= 2 // The model is slow on such numbers.
				}
				p := f.piece(seed, n+1)
				course := solve(t, &s, p)
				replay(t, p, course, newModel(p).tree, 20, 0)
				if tree, err := s.Tree(t.Context(), p.From, p.To); err != nil || !slices.Equal(tree, course.First) {
					t.Fatalf("Tree gives %v and %v, and Solve %v", tree, err, course.First)
				}
			})
		}
	}
}

func TestExtremesMatchTheModel(t *testing.T) {
	for seed := range uint64(4 * *rounds) {
		p := extremes.piece(seed, 4)
		if seed%2 == 0 {
			p.T0, p.T1 = -math.MaxFloat64, math.MaxFloat64
		}
		replay(t, p, solve(t, new(Solver), p), newModel(p).tree, 3, 0)
	}
}

// These have many leaves and many windows, and those whose points meet need a leap, which may be late by the shortest window.
func TestLargePiecesMatchPrim(t *testing.T) {
	for _, f := range families {
		for seed := range uint64(*rounds) {
			t.Run(fmt.Sprint(f.name, "/", seed), func(t *testing.T) {
				n := 150
				if testing.Short() {
					n = 50
				}
				p := f.piece(seed, n)
				replay(t, p, solve(t, new(Solver), p), func(at float64) []Pair { return primTree(p, at) }, 3, leastShare*(p.T1-p.T0))
			})
		}
	}
}

func TestEarlierCallsChangeNothing(t *testing.T) {
	for _, f := range families {
		var chained Solver
		from := f.piece(0, 30).From
		for seed := range uint64(4) {
			p := f.piece(0, 30)
			if seed%2 == 1 {
				p.To = p.From
			}
			p.From, from = from, p.To
			if got, want := solve(t, &chained, p), solve(t, new(Solver), p); !reflect.DeepEqual(got, want) {
				t.Fatalf("%s, piece %d: a used solver gives %v, and a fresh one %v", f.name, seed, got, want)
			}
		}
	}
}

func TestAPassingPointSwapsTwice(t *testing.T) {
	p := Piece{T0: 0, T1: 10, From: []exact.Point{{0, 0}, {4, 0}, {-6, 1}}, To: []exact.Point{{0, 0}, {4, 0}, {14, 1}}}
	want := []Swap{{3.063508326896292, []Pair{{0, 1}}, []Pair{{1, 2}}}, {4.936491673103709, []Pair{{0, 2}}, []Pair{{0, 1}}}}
	if got := solve(t, new(Solver), p).Swaps; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNoPoints(t *testing.T) {
	if course := solve(t, new(Solver), Piece{T1: 1}); len(course.First)+len(course.Swaps)+len(course.Last) > 0 {
		t.Errorf("got %v", course)
	}
}

func TestSolveEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var s Solver
	p := families[1].piece(1, 12)
	if _, err := s.Solve(ctx, p); !errors.Is(err, context.Canceled) {
		t.Errorf("Solve gave %v", err)
	}
	if _, err := s.Tree(ctx, p.From, p.To); !errors.Is(err, context.Canceled) {
		t.Errorf("Tree gave %v", err)
	}
	// The solver is still of use.
	replay(t, p, solve(t, &s, p), newModel(p).tree, 20, 0)
}

func TestWithin(t *testing.T) {
	// The second object passes 3 above the first, and is 5 from it at t = 2 and t = 10.
	p := Piece{T0: 0, T1: 12, From: []exact.Point{{}, {-6, 3}, {0, 5}}, To: []exact.Point{{}, {6, 3}, {0, 5}}}
	for _, c := range []struct {
		pair  Pair
		limit float64
		first bool
		flips []float64
	}{
		{Pair{0, 1}, 5, false, []float64{2, 10}},
		{Pair{0, 1}, 3, false, nil},
		{Pair{0, 1}, 7, true, nil},
		{Pair{0, 1}, -7, false, nil},
		{Pair{0, 1}, math.Inf(1), true, nil},
		{Pair{0, 2}, 5, true, nil},
		{Pair{0, 2}, exact.Before(5), false, nil},
	} {
		if first, flips := p.Within(c.pair, c.limit); first != c.first || !slices.Equal(flips, c.flips) {
			t.Errorf("%v within %v: got %v %v, want %v %v", c.pair, c.limit, first, flips, c.first, c.flips)
		}
	}
}
