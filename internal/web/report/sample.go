package report

import (
	"slices"
	"sort"
)

// sample chooses at most about so many moments, in order. They include the first, the last, one
// that is wanted, every exchange if there is room, and the extremes of the weight.
func (h *History) sample(most, wanted int) (chosen []int) {
	all := len(h.moments)
	var exchanges []int
	for i, m := range h.moments {
		if all <= most {
			chosen = append(chosen, i)
		} else if m.exchange {
			exchanges = append(exchanges, i)
		}
	}
	if all <= most {
		return chosen
	}
	chosen = append(chosen, 0, wanted, all-1)
	for i, taken := 0, min(len(exchanges), most/2); i < taken; i++ {
		chosen = append(chosen, exchanges[(i+1)*len(exchanges)/taken-1])
	}
	for i, parts := 0, most/8; i < parts; i++ {
		lightest, heaviest := h.extremes(i*all/parts, (i+1)*all/parts)
		// With both ends of a quiet spell, the curve does not slope across it toward a later jump.
		quiet := h.lastBefore(float64(i+1) / float64(parts))
		chosen = append(chosen, lightest, heaviest, quiet, min(quiet+1, all-1))
	}
	slices.Sort(chosen)
	return slices.Compact(chosen)
}

// extremes finds the lightest and the heaviest of the moments [from, to).
func (h *History) extremes(from, to int) (lightest, heaviest int) {
	lightest, heaviest = from, from
	for i := from; i < to; i++ {
		if weight := h.moments[i].weight; weight < h.moments[lightest].weight {
			lightest = i
		} else if weight > h.moments[heaviest].weight {
			heaviest = i
		}
	}
	return lightest, heaviest
}

// lastBefore finds the moment that holds when a part of the run's time has passed.
func (h *History) lastBefore(part float64) int {
	t := h.first.T*(1-part) + h.last().t*part
	return sort.Search(len(h.moments)-1, func(i int) bool { return h.moments[i+1].t > t })
}
