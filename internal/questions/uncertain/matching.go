package uncertain

import (
	"context"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// bipartite joins left vertex l to the right vertices to[first[l]:first[l+1]].
type bipartite struct {
	first, to []int32
	right     int

	mate  []int32 // by right vertex
	depth []int32 // by left vertex; none once it is of no use in this phase
}

// match is the size of a maximum matching, by Hopcroft and Karp's phases.
func (b *bipartite) match(ctx context.Context) (size int, err error) {
	left := len(b.first) - 1
	b.mate = flat.Filled(b.mate, b.right, none)
	for free := flat.Identity(nil, left); ctx.Err() == nil; {
		b.layer(free)
		var unmatched []int32
		for _, l := range free {
			if !b.augment(l) {
				unmatched = append(unmatched, l)
			}
		}
		if len(unmatched) == len(free) {
			return left - len(free), nil
		}
		free = unmatched
	}
	return 0, ctx.Err()
}

func (b *bipartite) layer(free []int32) {
	b.depth = flat.Filled(b.depth, len(b.first)-1, none)
	queue := append([]int32(nil), free...)
	for _, l := range free {
		b.depth[l] = 0
	}
	for ; len(queue) > 0; queue = queue[1:] {
		l := queue[0]
		for _, r := range b.to[b.first[l]:b.first[l+1]] {
			if next := b.mate[r]; next != none && b.depth[next] == none {
				b.depth[next] = b.depth[l] + 1
				queue = append(queue, next)
			}
		}
	}
}

func (b *bipartite) augment(l int32) bool {
	below := b.depth[l] + 1
	b.depth[l] = none
	for _, r := range b.to[b.first[l]:b.first[l+1]] {
		if next := b.mate[r]; next == none || b.depth[next] == below && b.augment(next) {
			b.mate[r] = l
			return true
		}
	}
	return false
}
