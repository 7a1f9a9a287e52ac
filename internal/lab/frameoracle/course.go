package frameoracle

import (
	"math"
	"math/big"
	"slices"
)

// State is a forest, and the time from which it holds.
type State struct {
	T      *big.Rat
	Forest []Edge
}

// crossing is a fraction of the piece just after which two edges may be in a new order.
type crossing struct {
	x    *big.Rat
	a, b Edge
}

// Course lists the forests of a piece, from that just after T0 to that just before T1. In a series each
// has its exact time. In a track, where those are irrational, it has the forest at each float64 where that differs.
func (p *Piece) Course() []State {
	var crossings []crossing
	for i, a := range p.edges {
		for _, b := range p.edges[i+1:] {
			for _, x := range p.instants(polynomial{sub(a.weight[0], b.weight[0]), sub(a.weight[1], b.weight[1]), sub(a.weight[2], b.weight[2])}) {
				if x.Sign() > 0 && x.Num().Cmp(x.Denom()) <= 0 {
					crossings = append(crossings, crossing{x, a.Edge, b.Edge})
				}
			}
		}
	}
	slices.SortFunc(crossings, func(a, b crossing) int { return a.x.Cmp(b.x) })

	states := []State{{rat(p.T0), p.Forest()}}
	for _, c := range crossings {
		// A forest stays the minimum until one of its edges changes places with one outside it.
		forest := states[len(states)-1].Forest
		if slices.Contains(forest, c.a) == slices.Contains(forest, c.b) {
			continue
		}
		if next := p.forestAt(c.x); !slices.Equal(next, forest) {
			states = append(states, State{between(p.T0, p.T1, c.x), next})
		}
	}
	return states
}

// instants gives fractions that include, for a series, the zero of a difference, and for a track the first float64 time at or after each zero.
func (p *Piece) instants(d polynomial) (fractions []*big.Rat) {
	if p.scenario.Width == 1 {
		return d.zeros()
	}
	for _, x := range d.zeros() {
		// The zero is far nearer to x than half a float64 step, so the float that is wanted is the nearest one or the next.
		nearest, _ := between(p.T0, p.T1, x).Float64()
		for _, t := range []float64{nearest, math.Nextafter(nearest, math.Inf(1))} {
			if p.T0 < t && t <= p.T1 {
				fractions = append(fractions, p.fractionAt(t))
			}
		}
	}
	return fractions
}

// zeros are exact if they are rational. Otherwise their relative error is below 2⁻¹²⁰⁰, so
// that even a time which cancels to nearly nothing is within the least float64 of the truth.
func (w polynomial) zeros() []*big.Rat {
	if w[2].Sign() == 0 {
		if w[1].Sign() == 0 {
			return nil
		}
		return []*big.Rat{new(big.Rat).SetFrac(new(big.Int).Neg(w[0]), w[1])}
	}
	discriminant := sub(mul(w[1], w[1]), mul(big.NewInt(4), w[0], w[2]))
	if discriminant.Sign() < 0 {
		return nil
	}
	scale := new(big.Int).Lsh(big.NewInt(1), 1200)
	root := new(big.Int).Sqrt(mul(discriminant, scale, scale))
	if w[1].Sign() >= 0 {
		root.Neg(root)
	}
	// This is twice the larger zero times the leading coefficient, and the product of the zeros gives the other.
	q := sub(root, mul(w[1], scale))
	if q.Sign() == 0 {
		return []*big.Rat{new(big.Rat)}
	}
	two := big.NewInt(2)
	return []*big.Rat{new(big.Rat).SetFrac(q, mul(two, w[2], scale)), new(big.Rat).SetFrac(mul(two, w[0], scale), q)}
}
