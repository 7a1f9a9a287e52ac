package report

import "github.com/kinetic-mst/kmst/internal/web/page"

// line is the weight that an edge is given at a moment. It holds until the edge is given another.
type line struct {
	edge, moment int32
	w, slope     float64
}

// weigh gives an edge its line as of the moment that will be closed next.
func (h *History) weigh(edge int32, w, slope float64) int32 {
	h.lines = append(h.lines, line{edge, int32(len(h.moments)), w, slope})
	return edge
}

// pageLine is a line as the page has it: the index of the frame from which it holds, w and the slope.
type pageLine [3]page.Number

// linesOf lists, for each edge that the page has a number for, the lines that hold at one of
// its steps. It also counts those after the first of each edge.
func (h *History) linesOf(numbers map[int32]int32, steps []int) (lines [][]pageLine, later int) {
	lines = make([][]pageLine, len(numbers))
	frame := 0
	for _, l := range h.lines {
		number, drawn := numbers[l.edge]
		if !drawn {
			continue
		}
		for frame < len(steps)-1 && steps[frame] < int(l.moment) {
			frame++
		}
		own, next := lines[number], pageLine{page.Number(frame), page.Number(l.w), page.Number(l.slope)}
		if last := len(own) - 1; last >= 0 && own[last][0] == next[0] {
			own[last] = next
			continue
		}
		lines[number] = append(own, next)
		later += min(len(own), 1)
	}
	return lines, later
}
