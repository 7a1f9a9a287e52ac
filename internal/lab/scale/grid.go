package scale

import (
	"slices"
	"strconv"
)

// Auto is the cluster size or batch that the engine chooses.
const Auto = 0

// Grid has the values of each dimension, at least one of each. Nodes are ignored on an existing deployment.
type Grid struct{ Nodes, Edges, ClusterSizes, Batches, Graphs, Clients []int }

// Cell is one combination of them.
type Cell struct{ Nodes, Edges, ClusterSize, Batch, Graphs, Clients int }

// cells keeps those of one size of graph together, and ignores repeats.
func (g Grid) cells() []Cell {
	cells := []Cell{{}}
	vary := func(values []int, set func(*Cell, int)) {
		var varied []Cell
		for _, c := range cells {
			for _, value := range distinct(values) {
				set(&c, value)
				varied = append(varied, c)
			}
		}
		cells = varied
	}
	vary(g.Edges, func(c *Cell, n int) { c.Edges = n })
	vary(g.Nodes, func(c *Cell, n int) { c.Nodes = n })
	vary(g.ClusterSizes, func(c *Cell, n int) { c.ClusterSize = n })
	vary(g.Batches, func(c *Cell, n int) { c.Batch = n })
	vary(g.Graphs, func(c *Cell, n int) { c.Graphs = n })
	vary(g.Clients, func(c *Cell, n int) { c.Clients = n })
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
