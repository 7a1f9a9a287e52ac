package euclid

import (
	"context"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

const (
	// A window may have as many challengers as there are points, and this many more.
	spareChallengers = 256
	// The shortest window is this share of its piece. With the rounding of its end, it keeps a swap within 10⁻¹² of the piece and one float64 step.
	leastShare = 0x1p-41
	// A window that fails is cut to this share. It is no simple fraction, so a leap seldom lands just where points meet.
	shortening = 1 / math.E
	// Closing in on one instant, and leaving it again, takes fewer failures than this.
	usualFailures = 128
)

// follower takes one piece through its windows. The solver's tree is always the minimum one at the instant now.
//
// A window costs time in proportion to the number of points, so it should hold about that many swaps. One that
// has too many challengers is tried again shorter. The limit rises with each leap, and if windows keep
// failing, so that ties which no shortening can settle cost only a bounded number of tries. The windows depend on nothing but the piece.
type follower struct {
	*Solver
	span exact.Span
	now  exact.Instant
	// share is the length of the next window, as a share of the piece, and limit is the most challengers that it may have.
	share float64
	limit int
	// failures counts the windows that had too many.
	failures int
	// located says that the k-d tree is that of now.
	located bool
	swaps   []Swap
}

// follow solves the piece. If inherited is set, the solver's tree spans the points, and is likely to be their first tree.
func (f *follower) follow(ctx context.Context, inherited bool) (Course, error) {
	f.now, f.share, f.limit = f.span.At(f.span.T0), 1, len(f.crowd.motions)+spareChallengers
	var first []Pair
	if inherited && len(f.tree) > 0 {
		first = f.crowd.wholeTree(f.tree)
		if f.solveWindow(f.span.At(f.span.T1), true) {
			return f.course(first), ctx.Err()
		}
	}
	if err := f.plant(ctx, f.now); err != nil {
		return Course{}, err
	}
	f.located = true
	first = f.crowd.wholeTree(f.tree)
	for len(f.tree) > 0 && f.now.T < f.span.T1 && ctx.Err() == nil {
		if err := f.advance(ctx); err != nil {
			return Course{}, err
		}
	}
	return f.course(first), ctx.Err()
}

func (f *follower) course(first []Pair) Course {
	for _, swap := range f.swaps {
		f.crowd.rename(swap.Out)
		f.crowd.rename(swap.In)
	}
	return Course{First: first, Swaps: f.swaps, Last: f.crowd.wholeTree(f.tree)}
}

// advance tries the next window, and chooses the length of the one after it.
func (f *follower) advance(ctx context.Context) error {
	end, before := f.windowEnd(), len(f.swaps)
	if f.solveWindow(end, false) {
		switch wanted, found := len(f.crowd.motions)+spareChallengers, len(f.swaps)-before; {
		case found < wanted/64:
			f.share = min(3*f.share, 1)
		case found < wanted/4:
			f.share = min(1.5*f.share, 1)
		}
		return nil
	}
	f.failures++
	if f.failures > usualFailures {
		f.limit += f.limit / 32
	}
	if f.share > leastShare && end.T > exact.After(f.now.T) {
		f.share = max(f.share*shortening, leastShare)
		return nil
	}
	return f.leap(ctx, end)
}

// windowEnd is the end of the next window, which is at least one float64 step long.
func (f *follower) windowEnd() exact.Instant {
	if f.share == 1 {
		return f.span.At(f.span.T1)
	}
	end := f.now.T + float64(float64(f.span.T1/2-f.span.T0/2)*(2*f.share))
	return f.span.At(min(max(end, exact.After(f.now.T)), f.span.T1))
}

// solveWindow moves the tree on to the end of a window. It fails, and changes nothing, if there are too many challengers, or if the tree is doubted and turns out wrong.
func (f *follower) solveWindow(end exact.Instant, doubted bool) bool {
	if !f.located {
		f.space.build(f.crowd.motions, &f.now)
		f.located = true
	}
	w := &window{start: f.now, end: end, motions: f.crowd.motions}
	if !f.search.run(w, &f.space, f.tree, f.limit) {
		return false
	}
	f.contract.run(&f.search)
	if !f.walker.begin(w, &f.contract, doubted) {
		return false
	}
	f.swaps = f.walker.run(f.swaps)
	f.tree = f.walker.appendTree(append(f.tree[:0], f.contract.settled...))
	f.now, f.located = end, false
	return true
}

// leap passes a window that is as short as can be, and still has too many challengers, by finding the tree at its end from nothing.
func (f *follower) leap(ctx context.Context, end exact.Instant) error {
	before := slices.SortedFunc(slices.Values(f.tree), byAge)
	if err := f.plant(ctx, end); err != nil {
		return err
	}
	f.now, f.located = end, true
	f.limit += f.limit / 2
	after := slices.SortedFunc(slices.Values(f.tree), byAge)
	if out := without(before, after); len(out) > 0 {
		f.swaps = append(f.swaps, Swap{T: end.T, Out: out, In: without(after, before)})
	}
	return nil
}

// without lists the pairs of one sorted list that another lacks.
func without(pairs, others []Pair) []Pair {
	return slices.DeleteFunc(slices.Clone(pairs), func(p Pair) bool {
		_, found := slices.BinarySearchFunc(others, p, byAge)
		return found
	})
}
