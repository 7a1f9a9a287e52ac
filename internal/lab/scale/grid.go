package scale

import (
	"slices"
	"strconv"
)

// Auto is the cluster size or batch that the engine chooses.
const Auto = 0

// Grid has the values of each dimension. Nodes are ignored on an existing deployment.
type Grid struct{ Nodes, Edges, ClusterSizes, Batches []int }

// Cell is one combination of them.
type Cell struct{ Nodes, Edges, ClusterSize, Batch int }

// cells keeps those of one graph together, and ignores repeats.
func (g Grid) cells() (cells []Cell) {
	for _, edges := range distinct(g.Edges) {
		for _, nodes := range distinct(g.Nodes) {
			for _, size := range distinct(g.ClusterSizes) {
				for _, batch := range distinct(g.Batches) {
					cells = append(cells, Cell{nodes, edges, size, batch})
				}
			}
		}
	}
	return cells
}

func distinct(values []int) (kept []int) {
	for _, value := range values {
		if !slices.Contains(kept, value) {
			kept = append(kept, value)
		}
	}
	return kept
}

// Label writes the value of a dimension.
func Label(value int) string {
	if value == Auto {
		return "auto"
	}
	return strconv.Itoa(value)
}
