package main

import "container/heap"

// alarms is a binary min-heap of non-tree edges, by the time at which each one's certificate fails.
type alarms []ranked

func (a alarms) Len() int           { return len(a) }
func (a alarms) Less(i, j int) bool { return a[i].key < a[j].key }
func (a alarms) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }

// Push is there for heap.Interface. An edge that leaves the forest takes over the alarm of the one that enters.
func (a *alarms) Push(any) { panic("alarms never grow") }

// Pop drops the last alarm. Nothing needs its value.
func (a *alarms) Pop() any {
	*a = (*a)[:len(*a)-1]
	return nil
}

// walkSweep moves inTree forward to t1, and counts the swaps.
//
// A non-tree edge's certificate is that it is the heaviest on its tree cycle. An edge stays out of
// the forest while it is the heaviest on any cycle, so a swap voids no other certificate. An alarm
// may therefore be early but is never late, and the edge's path is walked again when it is due.
func walkSweep(n int, edges []edge, inTree []bool, t1 float64) (swaps int) {
	f := newForest(n, edges, inTree)
	// firstCrossing finds the first link on e's tree path to rise above e, and the end of e that
	// is below that link. The link is that of the vertex top, which is none if none rises before t1.
	firstCrossing := func(e *edge) (when float64, top, below int32) {
		when, top = t1, none
		f.path(e.u, e.v)
		for side, vertices := range [2][]int32{f.fromU, f.fromV} {
			for _, v := range vertices {
				l := &f.links[v]
				if gain := l.slope - e.slope; gain > 0 && e.w-l.w < when*gain {
					when, top, below = (e.w-l.w)/gain, v, [2]int32{e.u, e.v}[side]
				}
			}
		}
		return when, top, below
	}
	var due alarms
	for i := range edges {
		if inTree[i] {
			continue
		}
		when, top, _ := firstCrossing(&edges[i])
		if top != none {
			due = append(due, ranked{when, int32(i)})
		}
	}
	heap.Init(&due)
	for len(due) > 0 {
		id := due[0].id
		when, top, below := firstCrossing(&edges[id])
		if top != none && when <= due[0].key {
			left := f.links[top].edge
			f.hang(below, top, &edges[id], id)
			inTree[id], inTree[left] = true, false
			swaps++
			id = left
			when, top, _ = firstCrossing(&edges[id])
		}
		if top == none {
			heap.Pop(&due)
			continue
		}
		due[0] = ranked{when, id}
		heap.Fix(&due, 0)
	}
	return swaps
}
