// Package euclid keeps the exact Euclidean minimum spanning tree of points that move in straight lines,
// in two or three dimensions, without listing all pairs.
//
// Borůvka's algorithm on a k-d tree finds the tree at one instant. A piece of time is then taken in windows:
//
//  1. Search. The k-d tree finds the pairs that may become shorter than an edge of their tree path. All others stay out.
//  2. Contract. A tree edge that none of those may pass stays in.
//  3. Walk. What is left is solved exactly, with an alarm for each pair outside the tree.
//
// The first two use bounds on the Bernstein coefficients of the squared lengths, and err only by keeping too much.
package euclid

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// Pair is two objects, by index, with U < V. The order of (U, V) is the pairs' age.
type Pair struct{ U, V int32 }

func newPair(u, v int32) Pair { return Pair{min(u, v), max(u, v)} }

func (p Pair) age() uint64 { return uint64(p.U)<<32 | uint64(p.V) }

func byAge(a, b Pair) int { return cmp.Compare(a.age(), b.age()) }

// Piece is the time between two frames. Object i moves straight from From[i] at T0 to To[i] at T1.
// All its numbers are finite, and T0 < T1.
type Piece struct {
	T0, T1   float64
	From, To []exact.Point
}

// Swap is a change of the tree. Its lists are in order of age.
//
// T is the first float64 at which the tree differs, so T0 < T ≤ T1. The one exception is where a large
// share of all the points meet. Swaps within 2⁻⁴¹ of the piece from there may be reported together, at the end of that time.
type Swap struct {
	T       float64
	Out, In []Pair
}

// Course is what the tree does over a piece. First is the tree just after T0, and Last is that just before T1. Both are in order of age.
type Course struct {
	First []Pair
	Swaps []Swap
	Last  []Pair
}

// Solver finds trees and their swaps. The zero value is ready, and keeps its memory from one call to the next.
// Its answers never depend on its earlier calls.
type Solver struct {
	crowd crowd
	// tree spans the crowd's distinct points. Between calls of Solve, it is the tree that the last one ended with, at the positions in ended.
	tree  []Pair
	ended []exact.Point

	space    kdTree
	boruvka  boruvka
	search   search
	contract contraction
	walker   walker
}

// Tree returns the tree of the points at from, in order of age. Ties are settled by their motion toward to.
// It fails only if the context ends.
func (s *Solver) Tree(ctx context.Context, from, to []exact.Point) ([]Pair, error) {
	s.ended = nil
	s.crowd.gather(from, to)
	if err := s.plant(ctx, exact.Span{T0: 0, T1: 1}.At(0)); err != nil {
		return nil, err
	}
	return s.crowd.wholeTree(s.tree), nil
}

// plant finds the tree at an instant from nothing. After an error the solver has no tree.
func (s *Solver) plant(ctx context.Context, now exact.Instant) (err error) {
	s.tree, err = s.boruvka.span(ctx, s.tree, &s.space, s.crowd.motions, &now)
	return err
}

// Solve follows the tree through a piece. It is quicker if the piece begins where that of the last
// call ended, whose To must not have been changed since. It fails only if the context ends.
func (s *Solver) Solve(ctx context.Context, p Piece) (Course, error) {
	s.crowd.gather(p.From, p.To)
	inherited := len(s.tree)+1 == len(s.crowd.motions) && slices.Equal(s.ended, p.From)
	s.ended = nil
	f := follower{Solver: s, span: exact.Span{T0: p.T0, T1: p.T1}}
	course, err := f.follow(ctx, inherited)
	if err != nil {
		return Course{}, err
	}
	s.ended = p.To
	return course, nil
}

// Within reports whether a pair's distance is at most limit just after T0. It also
// returns the first float64 times at which that changes, of which there are at most two.
func (p Piece) Within(pair Pair, limit float64) (first bool, flips []float64) {
	if limit < 0 || math.IsInf(limit, 1) {
		return limit > 0, nil
	}
	span, mark := exact.Span{T0: p.T0, T1: p.T1}, exact.Point{limit}
	leader := exact.Separation{A: &exact.Motion{From: p.From[pair.U], To: p.To[pair.U]}, B: &exact.Motion{From: p.From[pair.V], To: p.To[pair.V]}}
	chaser := exact.Separation{A: &exact.Motion{}, B: &exact.Motion{From: mark, To: mark}, ID: 1} // The younger one loses a tie.
	start := span.At(p.T0)
	first = start.Less(leader, chaser)
	if !first {
		leader, chaser = chaser, leader
	}
	for t := span.Overtaking(chaser, leader, p.T0, p.T1); t <= p.T1; t = span.Overtaking(chaser, leader, t, p.T1) {
		flips = append(flips, t)
		leader, chaser = chaser, leader
	}
	return first, flips
}
