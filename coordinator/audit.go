package coordinator

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// audit panics unless the partition is lawful, each cluster holds the subtree
// that the coordinator takes it to, and each non-tree edge has its two ends at
// its two sites. It reads the whole graph.
func (c *coordinator) audit() {
	f := c.forest
	if err := f.Check(c.clusterSize); err != nil {
		panic(err)
	}
	round := new(messages.Round)
	for _, id := range c.tree.order {
		order := &messages.Audit{Expected: f.Describe(id)}
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Audit{Audit: order}})
	}
	ends := map[siteEdge]bool{}
	for _, reply := range c.send(round) {
		for list, i := reply.GetEnds(), 0; i < columns.Len(list); i++ {
			ends[siteEdge{list.U[i], list.V[i], columns.Line(list, i)}] = true
		}
	}
	for e := range ends {
		_, _, inTree := f.Linked(e.line.ID)
		if inTree || !ends[siteEdge{e.b, e.a, e.line}] || f.Site(f.Vertex(e.a), e.line.ID) != e.a {
			panic(fmt.Sprintf("the end of edge %d at node %d is astray", e.line.ID, e.a))
		}
	}
	edges := len(ends) / 2
	f.EachEdge(func(int32, int32, exact.Line) { edges++ })
	if edges != c.edges {
		panic(fmt.Sprintf("the clusters hold %d of %d edges", edges, c.edges))
	}
}
