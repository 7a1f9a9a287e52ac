package euclid

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// model is a piece in rational numbers. It lists all pairs, and shares no arithmetic with the solver.
type model struct {
	piece Piece
	pairs []Pair
	// terms has the squared length of each pair, as the coefficients of 1, τ and τ².
	terms [][3]*big.Rat
}

func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
func sub(a, b *big.Rat) *big.Rat  { return new(big.Rat).Sub(a, b) }
func add(a, b *big.Rat) *big.Rat  { return new(big.Rat).Add(a, b) }
func mul(a, b *big.Rat) *big.Rat  { return new(big.Rat).Mul(a, b) }

func newModel(p Piece) *model {
	m := &model{piece: p}
	for u := range int32(len(p.From)) {
		for v := u + 1; int(v) < len(p.From); v++ {
			terms := [3]*big.Rat{{}, {}, {}}
			for k := range 3 {
				start := sub(rational(p.From[u][k]), rational(p.From[v][k]))
				speed := sub(sub(rational(p.To[u][k]), rational(p.To[v][k])), start)
				terms[0] = add(terms[0], mul(start, start))
				terms[1] = add(terms[1], mul(start, add(speed, speed)))
				terms[2] = add(terms[2], mul(speed, speed))
			}
			m.pairs, m.terms = append(m.pairs, Pair{u, v}), append(m.terms, terms)
		}
	}
	return m
}

// standing returns the value, the slope and the curvature of a pair's squared length at t. At the piece's end, time runs backward.
func (m *model) standing(pair int, t float64) [3]*big.Rat {
	tau := sub(rational(t), rational(m.piece.T0))
	tau.Quo(tau, sub(rational(m.piece.T1), rational(m.piece.T0)))
	c := m.terms[pair]
	rise := mul(c[2], tau)
	slope := add(c[1], add(rise, rise))
	if t == m.piece.T1 {
		slope.Neg(slope)
	}
	return [3]*big.Rat{add(c[0], mul(tau, add(c[1], rise))), slope, c[2]}
}

// tree is Kruskal's tree at the instant t, in order of age.
func (m *model) tree(t float64) []Pair {
	keys := make([][3]*big.Rat, len(m.pairs))
	for i := range keys {
		keys[i] = m.standing(i, t)
	}
	order := flat.Identity(nil, len(keys))
	slices.SortFunc(order, func(a, b int32) int {
		for k := range 3 {
			if c := keys[a][k].Cmp(keys[b][k]); c != 0 {
				return c
			}
		}
		return cmp.Compare(a, b)
	})
	tree, sets := []Pair{}, flat.Sets(flat.Identity(nil, len(m.piece.From)))
	for _, i := range order {
		if p := m.pairs[i]; sets.Join(p.U, p.V) {
			tree = append(tree, p)
		}
	}
	slices.SortFunc(tree, byAge)
	return tree
}

// primTree is the tree at an instant by Prim's algorithm over all pairs. It serves pieces that are too large for a model.
func primTree(p Piece, t float64) []Pair {
	now, motions := exact.Span{T0: p.T0, T1: p.T1}.At(t), make([]exact.Motion, len(p.From))
	var ways []Pair // Each leads from U in the tree to V outside it.
	for i := range motions {
		motions[i] = exact.Motion{From: p.From[i], To: p.To[i]}
		ways = append(ways, Pair{0, int32(i)})
	}
	less := func(a, b Pair) bool {
		return now.Less(separation(motions, newPair(a.U, a.V)), separation(motions, newPair(b.U, b.V)))
	}
	rescale(motions) // This only saves time.
	tree := []Pair{}
	for ways = ways[1:]; len(ways) > 0; {
		best := 0
		for i := 1; i < len(ways); i++ {
			if less(ways[i], ways[best]) {
				best = i
			}
		}
		joined := ways[best]
		tree, ways = append(tree, newPair(joined.U, joined.V)), slices.Delete(ways, best, best+1)
		for i, way := range ways {
			if other := (Pair{joined.V, way.V}); less(other, way) {
				ways[i] = other
			}
		}
	}
	slices.SortFunc(tree, byAge)
	return tree
}
