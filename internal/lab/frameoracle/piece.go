package frameoracle

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// Edge is {link, link} in a series, and two objects in a track. Edges are in order of age if they are in order of those numbers.
type Edge [2]int

// Piece is the graph from one frame to the next, or at one frame.
type Piece struct {
	T0, T1 float64
	// Vertices counts those that are present.
	Vertices int

	scenario *Scenario
	// edges are in order of age.
	edges []weighed
	// limit is the threshold, as the weight of an edge.
	limit polynomial
}

// weighed is an edge whose cost or squared length is a polynomial in the fraction of the piece. All are
// multiplied by one power of the unit, so that they are whole, and in a maximum forest negated.
type weighed struct {
	Edge
	u, v   int
	weight polynomial
	// from and to are the cost, or the way from one object to the other, in floats.
	from, to [3]float64
}

// polynomial has the coefficients of 1, x and x².
type polynomial [3]*big.Int

// Frame returns the graph at frame k, in which whatever has no next frame stands still.
func (s *Scenario) Frame(k int) *Piece { return s.piece(k, true) }

// Piece returns the graph between frame k and the next.
func (s *Scenario) Piece(k int) *Piece { return s.piece(k, false) }

// mover is a subject within a piece.
type mover struct {
	index    int
	from, to [3]float64
}

func (s *Scenario) piece(k int, withLeavers bool) *Piece {
	times := s.Times()
	p := &Piece{T0: times[k], T1: times[min(k+1, len(times)-1)], scenario: s}
	var movers []mover
	for i, subject := range s.Subjects {
		switch from, present := s.valueAt(subject, p.T0); {
		case !present:
		case p.T1 > p.T0 && s.covers(subject, p.T0, p.T1):
			to, _ := s.valueAt(subject, p.T1)
			movers = append(movers, mover{i, from, to})
		case withLeavers:
			movers = append(movers, mover{i, from, from})
		}
	}
	whole := s.scaler(movers)
	if s.Width == 1 {
		p.addLinks(movers, whole)
	} else {
		p.addPairs(movers, whole)
	}
	return p
}

// covers reports whether a subject is present throughout the time between two neighbouring frames.
func (s *Scenario) covers(subject Subject, t0, t1 float64) bool {
	for i, end := range subject.Times[1:] {
		if start := subject.Times[i]; start <= t0 && t1 <= end {
			return end-start <= s.MaxGap
		}
	}
	return false
}

// valueAt is a subject's sample at a frame, or else its value there, interpolated exactly and rounded once.
func (s *Scenario) valueAt(subject Subject, t float64) (value [3]float64, present bool) {
	i, sampled := slices.BinarySearch(subject.Times, t)
	if sampled {
		return subject.Values[i], true
	}
	if !s.covers(subject, t, t) {
		return value, false
	}
	x := fraction(subject.Times[i-1], subject.Times[i], rat(t))
	for axis := range value {
		value[axis], _ = between(subject.Values[i-1][axis], subject.Values[i][axis], x).Float64()
	}
	return value, true
}

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// fraction is how far t is on the way from t0 to t1.
func fraction(t0, t1 float64, t *big.Rat) *big.Rat {
	x := new(big.Rat).Sub(t, rat(t0))
	return x.Quo(x, new(big.Rat).Sub(rat(t1), rat(t0)))
}

// between undoes fraction.
func between(a, b float64, x *big.Rat) *big.Rat {
	way := new(big.Rat).Sub(rat(b), rat(a))
	return way.Add(way.Mul(way, x), rat(a))
}

// scaler returns a function that multiplies by a power of two, which makes the values and the threshold whole.
func (s *Scenario) scaler(movers []mover) func(float64) *big.Int {
	unit := rat(s.Threshold).Denom()
	for _, m := range movers {
		for _, x := range append(m.from[:], m.to[:]...) {
			if d := rat(x).Denom(); d.Cmp(unit) > 0 {
				unit = d
			}
		}
	}
	return func(x float64) *big.Int { return new(big.Rat).Mul(rat(x), new(big.Rat).SetInt(unit)).Num() }
}

func (p *Piece) addLinks(movers []mover, whole func(float64) *big.Int) {
	sign := 1.0
	if p.scenario.Maximum {
		sign = -1
	}
	vertices := map[int]bool{}
	for _, m := range movers {
		link, a, b := p.scenario.Subjects[m.index], whole(sign*m.from[0]), whole(sign*m.to[0])
		vertices[link.U], vertices[link.V] = true, true
		p.edges = append(p.edges, weighed{Edge{m.index, m.index}, link.U, link.V, polynomial{a, sub(b, a), new(big.Int)}, m.from, m.to})
	}
	p.Vertices = len(vertices)
	p.limit = polynomial{whole(sign * p.scenario.Threshold), new(big.Int), new(big.Int)}
}

func (p *Piece) addPairs(movers []mover, whole func(float64) *big.Int) {
	for i, a := range movers {
		for _, b := range movers[i+1:] {
			e := weighed{Edge: Edge{a.index, b.index}, u: a.index, v: b.index, weight: polynomial{new(big.Int), new(big.Int), new(big.Int)}}
			for axis := range e.from {
				e.from[axis], e.to[axis] = b.from[axis]-a.from[axis], b.to[axis]-a.to[axis]
				start := sub(whole(b.from[axis]), whole(a.from[axis]))
				speed := sub(sub(whole(b.to[axis]), whole(a.to[axis])), start)
				for power, term := range []*big.Int{mul(start, start), mul(big.NewInt(2), start, speed), mul(speed, speed)} {
					e.weight[power].Add(e.weight[power], term)
				}
			}
			p.edges = append(p.edges, e)
		}
	}
	p.Vertices = len(movers)
	limit := whole(p.scenario.Threshold)
	p.limit = polynomial{mul(limit, limit), new(big.Int), new(big.Int)}
}

func sub(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }

func add(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

func mul(factors ...*big.Int) *big.Int {
	product := big.NewInt(1)
	for _, f := range factors {
		product.Mul(product, f)
	}
	return product
}

// key is the value and the two derivatives at x, each times a positive number that depends on x alone.
// Keys are in the order of the polynomials just after x. At the end of the piece, it is that just before.
func (w polynomial) key(x *big.Rat) []*big.Int {
	p, q := x.Num(), x.Denom()
	value := add(mul(add(mul(w[0], q), mul(w[1], p)), q), mul(w[2], p, p))
	slope := add(mul(w[1], q), mul(big.NewInt(2), w[2], p))
	if p.Cmp(q) == 0 {
		slope.Neg(slope)
	}
	return []*big.Int{value, slope, w[2]}
}

// forestAt is Kruskal's forest at a fraction of the piece, in order of age.
func (p *Piece) forestAt(x *big.Rat) []Edge {
	keys := map[Edge][]*big.Int{}
	for _, e := range p.edges {
		keys[e.Edge] = e.weight.key(x)
	}
	sorted := slices.Clone(p.edges)
	slices.SortStableFunc(sorted, func(a, b weighed) int { return slices.CompareFunc(keys[a.Edge], keys[b.Edge], (*big.Int).Cmp) })
	forest := span(sorted)
	slices.SortFunc(forest, func(a, b Edge) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
	return forest
}

// span takes each edge in turn that closes no cycle.
func span(edges []weighed) (forest []Edge) {
	parent := map[int]int{}
	root := func(v int) int {
		for up, has := parent[v]; has; up, has = parent[v] {
			v = up
		}
		return v
	}
	for _, e := range edges {
		if u, v := root(e.u), root(e.v); u != v {
			parent[u] = v
			forest = append(forest, e.Edge)
		}
	}
	return forest
}

// Forest is that at T0, with ties settled by what follows.
func (p *Piece) Forest() []Edge { return p.forestAt(new(big.Rat)) }

func (p *Piece) fractionAt(t float64) *big.Rat { return fraction(p.T0, p.T1, rat(t)) }

// Groups counts the components that the edges within the threshold make at the very time T0.
func (p *Piece) Groups() int { return p.groups(new(big.Rat), 1) }

// GroupsAfter counts them just after a time before T1. An edge that only touches the threshold then joins nothing.
func (p *Piece) GroupsAfter(t float64) int { return p.groups(p.fractionAt(t), 3) }

// groups compares so many terms of the keys at x.
func (p *Piece) groups(x *big.Rat, terms int) int {
	limit := p.limit.key(x)[:terms]
	beyond := func(e weighed) bool { return slices.CompareFunc(e.weight.key(x)[:terms], limit, (*big.Int).Cmp) > 0 }
	return p.Vertices - len(span(slices.DeleteFunc(slices.Clone(p.edges), beyond)))
}

// Lengths gives, in floats, the costs or lengths of some edges at a fraction of the piece.
func (p *Piece) Lengths(edges []Edge, x float64) (lengths []float64) {
	for _, e := range p.edges {
		if !slices.Contains(edges, e.Edge) {
			continue
		}
		var at [3]float64
		for axis := range at {
			at[axis] = (1-x)*e.from[axis] + x*e.to[axis]
		}
		if p.scenario.Width == 1 {
			lengths = append(lengths, at[0])
		} else {
			lengths = append(lengths, math.Hypot(math.Hypot(at[0], at[1]), at[2]))
		}
	}
	return lengths
}
