package kernel

type alarm struct {
	t   float64
	arc int32
}

// alarms is a binary heap with the earliest first. That of container/heap would allocate for each.
type alarms []alarm

func (h *alarms) push(a alarm) {
	*h = append(*h, a)
	heap, i := *h, len(*h)-1
	for ; i > 0 && a.t < heap[(i-1)/2].t; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = a
}

// pop removes the earliest alarm and returns its arc.
func (h *alarms) pop() int32 {
	heap, last := *h, len(*h)-1
	first, a, i := heap[0], heap[last], 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && heap[child+1].t < heap[child].t {
			child++
		}
		if a.t <= heap[child].t {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *h = a, heap[:last]
	return first.arc
}
