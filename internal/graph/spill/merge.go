package spill

import (
	"container/heap"
	"context"
)

// merge visits the records of all the tapes in order of index, up to the first failure.
func merge(ctx context.Context, tapes []*tape, visit func(*record) error) error {
	var fronts cursorHeap
	for _, t := range tapes {
		if t.count == 0 {
			continue
		}
		c, err := t.rewind(ctx)
		if err != nil {
			return err
		}
		if err := c.advance(); err != nil {
			return err
		}
		heap.Push(&fronts, c)
	}
	for len(fronts) > 0 {
		first := fronts[0]
		if err := visit(&first.record); err != nil {
			return err
		}
		if first.left == 0 {
			heap.Pop(&fronts)
			continue
		}
		if err := first.advance(); err != nil {
			return err
		}
		heap.Fix(&fronts, 0)
	}
	return nil
}

// cursorHeap holds cursors whose records have not been visited, the one of least index first.
type cursorHeap []*cursor

func (h cursorHeap) Len() int           { return len(h) }
func (h cursorHeap) Less(i, j int) bool { return h[i].index < h[j].index }
func (h cursorHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *cursorHeap) Push(c any)        { *h = append(*h, c.(*cursor)) }

func (h *cursorHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
