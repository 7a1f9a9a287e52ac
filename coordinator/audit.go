package coordinator

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/messages"
)

// auditPartition panics unless a partition that has just been made is lawful. It need not stay
// so, since a window that withdraws ends may leave clusters small enough to merge.
func (f *forest) auditPartition() {
	if !f.settings.Audit {
		return
	}
	if err := f.partition.Check(f.clusterSize); err != nil {
		panic(err)
	}
}

// auditClusters passes over clusters that are known to lack ends.
func (f *forest) auditClusters() {
	if f.settings.Audit && f.unfilled == 0 {
		try(f.audit)
	}
}

// audit checks a forest that has just been published or mended. It panics unless each cluster
// holds the subtree that the coordinator takes it to, and each non-tree edge has its two
// ends at its two sites. It reads the whole graph, so only tests turn it on.
func (f *forest) audit() {
	p := f.partition
	round := new(messages.Round)
	for _, id := range f.published.tree.order {
		order := &messages.Audit{Expected: p.Describe(id), SomeCold: f.cold.ceiling != nil}
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Audit{Audit: order}})
	}
	ends := map[siteEdge]bool{}
	for _, reply := range f.published.send(round) {
		for i := range columns.Len(reply.GetEnds()) {
			ends[siteEdgeAt(reply.GetEnds(), i)] = true
		}
	}
	for e := range ends {
		_, _, inTree := p.Linked(e.line.ID)
		if inTree || !ends[siteEdge{e.b, e.a, e.line}] || p.Site(p.Vertex(e.a), e.line.ID) != e.a {
			panic(fmt.Sprintf("the end of edge %d at node %d is astray", e.line.ID, e.a))
		}
	}
	if edges := len(ends)/2 + len(p.Edges()); edges != f.edges-f.withheld {
		panic(fmt.Sprintf("the clusters hold %d of %d edges", edges, f.edges-f.withheld))
	}
}
