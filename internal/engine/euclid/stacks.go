package euclid

import (
	"context"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// joinStacks appends the tree of each stack: the distinct points that are in one place at an instant.
//
// A k-d tree could not tell the pairs of a stack apart. But they all grow from nothing at a steady
// rate, so they are in the same order as at whichever end of the piece is not this instant.
func joinStacks(ctx context.Context, tree []Pair, motions []exact.Motion, now *exact.Instant) ([]Pair, error) {
	var inner Solver
	for _, stack := range stacks(firstsInPlace(motions, now)) {
		elsewhere := make([]exact.Point, len(stack))
		for i, point := range stack {
			elsewhere[i] = motions[point].To
			if now.T == now.T1 {
				elsewhere[i] = motions[point].From
			}
		}
		pairs, err := inner.Tree(ctx, elsewhere, elsewhere)
		if err != nil {
			return nil, err
		}
		for _, p := range pairs {
			tree = append(tree, Pair{stack[p.U], stack[p.V]})
		}
	}
	return tree, nil
}

// firstsInPlace returns, for each of some distinct points, the first that is in exactly its place at an instant. It is nil if none moves.
func firstsInPlace(motions []exact.Motion, now *exact.Instant) []int32 {
	if !slices.ContainsFunc(motions, func(m exact.Motion) bool { return m.From != m.To }) {
		return nil
	}
	if now.T == now.T0 || now.T == now.T1 {
		places := make([]exact.Motion, len(motions))
		for i := range motions {
			places[i].From, _ = now.Locate(&motions[i])
		}
		return new(alike).firsts(places)
	}
	firsts, seen := make([]int32, len(motions)), make(map[string]int32, len(motions))
	for i := range motions {
		place := now.Place(&motions[i])
		if _, known := seen[place]; !known {
			seen[place] = int32(i)
		}
		firsts[i] = seen[place]
	}
	return firsts
}

// stacks lists the points that share their first with another, each stack in order.
func stacks(firsts []int32) (all [][]int32) {
	stackOf := map[int32]int{}
	for i, first := range firsts {
		if int(first) == i {
			continue
		}
		if _, known := stackOf[first]; !known {
			stackOf[first] = len(all)
			all = append(all, []int32{first})
		}
		all[stackOf[first]] = append(all[stackOf[first]], int32(i))
	}
	return all
}
