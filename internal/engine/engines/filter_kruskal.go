package engines

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Fewer edges than this are just sorted.
const leastSplit = 1 << 10

type item struct {
	weight   float64
	u, v, at int32
}

// filterKruskal is the algorithm of Osipov, Sanders and Singler: it solves for the
// light edges, and drops the heavy ones that those have made useless, unsorted.
func (s *sorting) filterKruskal() {
	s.items = flat.Sized(s.items, len(s.lines))
	for i, ends := range s.ends {
		s.items[i] = item{s.lines[i].At(float64(s.t)), ends[0], ends[1], int32(i)}
	}
	for items := s.items; len(items) > 0 && !s.spanned(); {
		light := s.split(items)
		s.order = s.order[:0]
		for _, it := range items[:light] {
			s.order = append(s.order, it.at)
		}
		s.scan()
		if s.spanned() {
			return
		}
		s.joined.Flatten()
		items = slices.DeleteFunc(items[light:], func(it item) bool { return s.joined[it.u] == s.joined[it.v] })
	}
}

// split moves the lightest edges to the front, and counts them. They are about
// as many as there are vertices, which pays for the filter's pass over those, or a
// sixteenth of all, which bounds the passes. Rounding keeps the order of weights,
// and equal ones stay together, so no exact comparison is needed.
func (s *sorting) split(items []item) (light int) {
	wanted := max(s.vertices, len(items)/16, leastSplit)
	if len(items) < 2*wanted {
		return len(items)
	}
	var sample [256]float64
	for i := range sample {
		sample[i] = items[i*len(items)/len(sample)].weight
	}
	slices.Sort(sample[:])
	pivot := sample[wanted*len(sample)/len(items)]
	for i, it := range items {
		if it.weight <= pivot {
			items[i], items[light] = items[light], it
			light++
		}
	}
	return light
}
