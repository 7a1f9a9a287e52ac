package job

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// series is the method for links with costs. An edge is the place of its link.
type series struct {
	settings Settings

	// The rest is the working memory of kruskal.
	lines  []exact.Line
	order  []int32
	sorter exact.Sorter
	parts  flat.Sets
}

func (*series) inTable(m *motion, e Edge) Edge   { return Edge(m.subjects[e]) }
func (*series) length(m *motion, e Edge) float64 { return m.from[e] }
func (*series) arc(m *motion, e Edge) Arc {
	return Arc{T0: m.t0, T1: m.t1, First: m.from[e], Last: m.to[e]}
}

func (s *series) forest(_ context.Context, m *motion) ([]Edge, error) {
	return s.kruskal(m, m.from, m.to), nil
}

// kruskal is the forest in the order of one list of costs, then of another, and then of age.
func (s *series) kruskal(m *motion, costs, then []float64) []Edge {
	s.lines = s.lines[:0]
	for i := range costs {
		s.lines = append(s.lines, exact.Line{W: costs[i], Slope: then[i], ID: uint64(i) + 1})
	}
	s.order = flat.Identity(s.order, len(costs))
	s.sorter.Sort(s.order, s.lines, 0)
	s.parts = flat.Identity(s.parts, m.vertices)
	forest := make([]Edge, 0, m.vertices)
	for _, i := range s.order {
		joined := s.parts.Join(m.ends[2*i], m.ends[2*i+1])
		if joined {
			forest = append(forest, Edge(i))
		}
	}
	slices.Sort(forest)
	return forest
}

// within times its flips by the clock of the swaps, so that the two agree on what happens first.
func (*series) within(m *motion, limit float64) withinFunc {
	clock, level := newRatioClock(m), exact.Line{W: limit, Slope: limit}
	var flip [1]float64
	return func(e Edge) (first bool, flips []float64) {
		l := exact.Line{W: m.from[e], Slope: m.to[e]}
		switch {
		case l.W < limit && l.Slope > limit:
			flip[0] = clock.time(exact.Crossing(l, level))
			return true, flip[:]
		case l.W > limit && l.Slope < limit:
			flip[0] = clock.time(exact.Crossing(level, l))
			return false, flip[:]
		}
		return l.W <= limit && l.Slope <= limit, nil
	}
}

// courses sweeps all the pieces at once, as the components of one graph, so that a job starts one engine however small they are.
func (s *series) courses(ctx context.Context, pieces []*motion) ([]course, *messages.Stats, error) {
	if len(pieces) == 0 {
		return nil, nil, nil
	}
	u := newUnion(pieces)
	courses := make([]course, len(pieces))
	kernel := u.sift()
	for i := range courses {
		courses[i].first = u.forest(i)
	}
	stats, err := sweep(ctx, kernel, u.horizon, s.settings, u.move)
	if err != nil {
		return nil, nil, err
	}
	for i, m := range pieces {
		c, moves := &courses[i], u.pieces[i].moves
		c.last = u.forest(i)
		if u.horizon == math.MaxFloat64 {
			// Some lines may cross at a ratio beyond float64. No time before t1 is late enough for those.
			last := s.kruskal(m, m.to, m.from)
			moves = appendMoves(moves, m.t1, AppendMissing(nil, c.last, last), -1)
			moves = appendMoves(moves, m.t1, AppendMissing(nil, last, c.last), 1)
			c.last = last
		}
		c.addSwaps(moves)
	}
	return courses, stats, nil
}

// move is an edge that enters the forest, with a direction of 1, or leaves it, with −1.
type move struct {
	t         float64
	edge      int32
	direction int32
}

func appendMoves(moves []move, t float64, edges []Edge, direction int32) []move {
	for _, e := range edges {
		moves = append(moves, move{t, int32(e), direction})
	}
	return moves
}

// addSwaps makes one swap of the net change at each time. The moves are in order of time, and it uses them up.
func (c *course) addSwaps(moves []move) {
	c.swaps, c.edges = make([]Event, 0, len(moves)/2), make([]Edge, 0, len(moves))
	for len(moves) > 0 {
		count := 1
		for count < len(moves) && moves[count].t == moves[0].t {
			count++
		}
		swap, together := Event{T: moves[0].t, Kind: Swap}, moves[:count]
		if count > 2 {
			together = netMoves(together)
		}
		swap.Out = c.addEdges(together, -1)
		swap.In = c.addEdges(together, 1)
		if swap.In > 0 {
			c.swaps = append(c.swaps, swap)
		}
		moves = moves[count:]
	}
}

// netMoves adds up the moves of each edge, in place, and sorts them by age.
func netMoves(moves []move) []move {
	slices.SortFunc(moves, func(a, b move) int { return cmp.Compare(a.edge, b.edge) })
	net := moves[:1]
	for _, m := range moves[1:] {
		if last := &net[len(net)-1]; last.edge == m.edge {
			last.direction += m.direction
		} else {
			net = append(net, m)
		}
	}
	return net
}

// addEdges adds the edges that move in one direction, and counts them.
func (c *course) addEdges(moves []move, direction int32) (count int32) {
	for _, m := range moves {
		if m.direction == direction {
			c.edges = append(c.edges, Edge(m.edge))
			count++
		}
	}
	return count
}
