package uncertain

import (
	"cmp"
	"math/bits"
	"slices"
)

// component labels the vertices by the edges that keep says to use.
func component(vertices int, edges []Interval, keep func(i int) bool) []int32 {
	label := make([]int32, vertices)
	for v := range label {
		label[v] = int32(v)
	}
	for i, e := range edges {
		if from, to := label[e.U], label[e.V]; keep(i) {
			for v := range label {
				if label[v] == from {
					label[v] = to
				}
			}
		}
	}
	return label
}

// proves reports whether the forest is minimum for all weights that the intervals
// allow: the ends of each other edge are joined by edges of it that cannot be heavier.
func proves(vertices int, edges []Interval, forest []int32) bool {
	for i, f := range edges {
		linked := slices.Contains(forest, int32(i))
		label := component(vertices, edges, func(j int) bool {
			return j != i && slices.Contains(forest, int32(j)) && (linked || edges[j].High <= f.Low)
		})
		if (label[f.U] == label[f.V]) == linked {
			return false
		}
	}
	return true
}

// provable tries the forest for the upper limits: if any is always minimum, one that prefers open intervals at a tie is.
func provable(vertices int, edges []Interval) bool {
	return proves(vertices, edges, kruskal(vertices, edges, func(a, b int) int {
		return cmp.Or(cmp.Compare(edges[a].High, edges[b].High), cmp.Compare(edges[a].Low, edges[b].Low))
	}))
}

func kruskal(vertices int, edges []Interval, order func(a, b int) int) (forest []int32) {
	var sorted []int
	for i := range edges {
		sorted = append(sorted, i)
	}
	slices.SortStableFunc(sorted, order)
	for _, i := range sorted {
		if label := component(vertices, edges, func(j int) bool { return slices.Contains(forest, int32(j)) }); label[edges[i].U] != label[edges[i].V] {
			forest = append(forest, int32(i))
		}
	}
	slices.Sort(forest)
	return forest
}

// fewest tries every set of probes. after gives the intervals once those are made.
func fewest(vertices, probes int, after func(probed uint) []Interval) int {
	best := probes
	for probed := range uint(1) << probes {
		if bits.OnesCount(probed) < best && provable(vertices, after(probed)) {
			best = bits.OnesCount(probed)
		}
	}
	return best
}
