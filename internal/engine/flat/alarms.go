package flat

// Alarm is a time at which an edge must be looked at again.
type Alarm struct {
	T    float64
	Edge int32
}

// Alarms is a binary heap with the earliest first. That of container/heap would allocate for each.
type Alarms []Alarm

// Push adds an alarm.
func (h *Alarms) Push(a Alarm) {
	*h = append(*h, a)
	heap, i := *h, len(*h)-1
	for ; i > 0 && a.T < heap[(i-1)/2].T; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = a
}

// Pop removes the earliest alarm and returns its edge.
func (h *Alarms) Pop() int32 {
	heap, last := *h, len(*h)-1
	first, a, i := heap[0], heap[last], 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && heap[child+1].T < heap[child].T {
			child++
		}
		if a.T <= heap[child].T {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *h = a, heap[:last]
	return first.Edge
}
