package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
)

// The tree is far larger than a processor's cache, and a change to it is a chain
// of reads that each wait for the last. So changes are made in runs of this many, and
// the memory of a whole run is fetched first, by loops whose reads wait together.
const warmRun = 128

// warmLinks fetches what cutting a run of links will need. The run has indexes into lines.
func warmLinks(p *partition.Forest, lines []exact.Line, run []int32) {
	var ids [warmRun]uint64
	for j, i := range run {
		ids[j] = lines[i].ID
	}
	p.WarmLinks(ids[:len(run)])
}

// warmIndex fetches what linking a run of edges will need in the index of links.
func warmIndex(p *partition.Forest, lines []exact.Line, run []placedEdge) {
	var ids [warmRun]uint64
	for j, m := range run {
		ids[j] = lines[m.edge].ID
	}
	p.WarmIndex(ids[:len(run)])
}

// warmVertices fetches the sites at the ends of a run of n edges.
func warmVertices(p *partition.Forest, n int, ends func(i int) (u, v int32)) {
	var vertices [2 * warmRun]int32
	for i := range n {
		vertices[2*i], vertices[2*i+1] = ends(i)
	}
	p.WarmVertices(vertices[:2*n])
}
