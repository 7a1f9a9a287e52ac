package uncertain

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/model"
)

// These bound the time, which is quadratic in the points, and the memory.
const (
	MostPoints     = 50_000
	MostCandidates = 1 << 23
)

// Ball is where a point may be: at the centre if the radius is zero, and otherwise nearer to it than that.
type Ball struct {
	Centre exact.Point
	Radius float64
}

var zero = exact.NewLength(exact.Point{}, exact.Point{}, 0, 0)

// Admits reports whether the point could be at p.
func (b Ball) Admits(p exact.Point) bool {
	beyond := exact.NewLength(b.Centre, p, -b.Radius, 0)
	return p == b.Centre || beyond.Compare(&zero) < 0
}

// nearest is negative if the balls overlap. The interval is then wider than need be, which does no harm to a proof.
func nearest(a, b Ball) exact.Length {
	return exact.NewLength(a.Centre, b.Centre, -a.Radius, -b.Radius)
}
func furthest(a, b Ball) exact.Length { return exact.NewLength(a.Centre, b.Centre, a.Radius, b.Radius) }

// PointForest is a spanning tree of points.
type PointForest struct {
	// Edges has the lower number first, and is sorted. That is also their order of age.
	Edges [][2]int32
	// Overlap is two balls that overlap, or nil. Their distance may be zero, so its
	// interval is not open, and the bound on probes does not hold.
	Overlap *[2]int32
}

type pair struct {
	ends   [2]int32
	known  bool
	limits [2]exact.Length
}

type points struct {
	balls   []Ball
	pairs   []pair
	at      [][]int32 // by point: its pairs
	measure func(point int32) (exact.Point, error)
}

// SolvePoints spans the complete graph of some points, weighed by distance. It
// measures at most four times as many as any proof from the intervals of the
// distances needs. What measure returns must be admitted by the ball.
func SolvePoints(ctx context.Context, balls []Ball, measure func(point int32) (exact.Point, error)) (f PointForest, err error) {
	if len(balls) > MostPoints {
		return f, fmt.Errorf("%w: there are %d points, and the most is %d", model.ErrLimit, len(balls), MostPoints)
	}
	s := &points{balls: slices.Clone(balls), at: make([][]int32, len(balls)), measure: measure}
	f.Overlap, err = s.findCandidates(ctx)
	if err != nil {
		return f, err
	}
	forest, err := solve(ctx, s, len(balls), len(s.pairs))
	for _, e := range forest {
		f.Edges = append(f.Edges, s.pairs[e].ends)
	}
	return f, err
}

// findCandidates leaves out each pair that is surely further apart than every step
// of some other way between them. The ways are those of Prim's tree of the upper limits.
func (s *points) findCandidates(ctx context.Context) (overlap *[2]int32, err error) {
	n := int32(len(s.balls))
	var order []int32 // in which Prim's algorithm takes them
	step, waiting := make([]float64, n), make([]int32, n)
	for v := range n {
		step[v] = math.Inf(1)
		waiting[v] = v
	}
	var ends [][2]int32
	for next := 0; len(waiting) > 0 && ctx.Err() == nil; {
		v := waiting[next]
		waiting = slices.Delete(waiting, next, next+1)
		next = 0
		for i, w := range waiting {
			step[w] = min(step[w], furthest(s.balls[v], s.balls[w]).Most)
			if step[w] < step[waiting[next]] {
				next = i
			}
		}
		// The longest step between two points is the longest that was taken between their turns.
		longest := step[v]
		for _, u := range slices.Backward(order) {
			if gap := nearest(s.balls[u], s.balls[v]); gap.Least <= longest {
				ends = append(ends, [2]int32{min(u, v), max(u, v)})
				if overlap == nil && gap.Compare(&zero) < 0 {
					overlap = new(ends[len(ends)-1])
				}
			}
			longest = max(longest, step[u])
		}
		order = append(order, v)
		if len(ends) > MostCandidates {
			return nil, fmt.Errorf("%w: more than %d pairs of points might be joined; the radii are too large for so many", model.ErrLimit, MostCandidates)
		}
	}
	slices.SortFunc(ends, func(a, b [2]int32) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	s.pairs = make([]pair, len(ends))
	for e, p := range ends {
		s.pairs[e].ends = p
		s.at[p[0]] = append(s.at[p[0]], int32(e))
		s.at[p[1]] = append(s.at[p[1]], int32(e))
		s.weigh(int32(e))
	}
	return overlap, ctx.Err()
}

func (s *points) weigh(e int32) {
	p := &s.pairs[e]
	a, b := s.balls[p.ends[0]], s.balls[p.ends[1]]
	p.limits = [2]exact.Length{nearest(a, b), furthest(a, b)}
	p.known = a.Radius == 0 && b.Radius == 0
}

func (s *points) ends(e int32) (u, v int32) { return s.pairs[e].ends[0], s.pairs[e].ends[1] }
func (s *points) trivial(e int32) bool      { return s.pairs[e].known }
func (s *points) compare(a, b limit) int    { return s.length(a).Compare(s.length(b)) }

func (s *points) length(l limit) *exact.Length {
	if l.upper {
		return &s.pairs[l.edge].limits[1]
	}
	return &s.pairs[l.edge].limits[0]
}

func (s *points) probe(e int32, narrow func(int32, func())) error {
	for _, v := range s.pairs[e].ends {
		if s.balls[v].Radius == 0 {
			continue
		}
		position, err := s.measure(v)
		if err != nil {
			return err
		}
		s.balls[v] = Ball{Centre: position}
		for _, e := range s.at[v] {
			narrow(e, func() { s.weigh(e) })
		}
	}
	return nil
}
