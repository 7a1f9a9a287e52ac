package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/columns"
	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/flat"
	"github.com/kinetic-mst/kmst/internal/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// loading is the state of a graph that is being read in. The coordinator holds
// no more than the forest so far and one chunk: MSF(A ∪ B) = MSF(MSF(A) ∪ B).
type loading struct {
	ends     [][2]int32
	lines    []exact.Line // both in order of age
	vertices int
	parts    flat.Sets

	order  []int32
	sorter exact.Sorter

	linked []uint64 // after planting: the forest's edges that fill has yet to pass
}

// span merges a chunk into the forest, and gives its edges their sites.
func (c *coordinator) span(chunk *messages.Edges) {
	l := &c.loading
	l.ends = flat.Roomy(l.ends, len(chunk.Id))
	for i, id := range chunk.Id {
		u, v := chunk.U[i], chunk.V[i]
		c.forest.Hold(u, id)
		c.forest.Hold(v, id)
		l.ends, l.vertices, c.youngest = append(l.ends, [2]int32{u, v}), max(l.vertices, int(max(u, v))+1), id
	}
	c.edges += len(chunk.Id)
	l.lines = columns.Lines(flat.Roomy(l.lines, len(chunk.Id)), chunk)

	l.order, l.parts = flat.Identity(l.order, len(l.lines)), flat.Identity(l.parts, l.vertices)
	l.sorter.Sort(l.order, l.lines, c.now)
	chosen := make([]bool, len(l.lines))
	for _, i := range l.order {
		chosen[i] = l.parts.Join(l.ends[i][0], l.ends[i][1])
	}
	kept := 0
	for i := range chosen {
		if chosen[i] {
			l.ends[kept], l.lines[kept] = l.ends[i], l.lines[i]
			kept++
		}
	}
	l.ends, l.lines = l.ends[:kept], l.lines[:kept]
}

// plant builds the clusters, still without ends, and returns the forest.
func (c *coordinator) plant() *messages.Edges {
	l, planted := &c.loading, columns.New(len(c.loading.lines))
	c.forest.Reserve(len(l.lines))
	for i, line := range l.lines {
		c.forest.Link(l.ends[i][0], l.ends[i][1], line)
		columns.Add(planted, l.ends[i][0], l.ends[i][1], line)
	}
	last := partition.Root
	for v, part := range l.parts {
		if site := c.forest.SomeSite(part); int(part) == v && site != flat.None {
			c.forest.Bridge(last, site)
			last = site
		}
	}
	c.forest.CountAllEnds()
	c.clusterSize = c.idealClusterSize()
	c.publish()
	c.loading = loading{linked: planted.Id}
	return planted
}

// fill sends the ends of a chunk's non-tree edges to their clusters.
func (c *coordinator) fill(chunk *messages.Edges) {
	l := &c.loading
	c.edits.add = flat.Roomy(c.edits.add, len(chunk.Id))
	for i, id := range chunk.Id {
		if len(l.linked) > 0 && l.linked[0] == id {
			l.linked = l.linked[1:]
			continue
		}
		c.edits.add = append(c.edits.add, siteEdge{c.forest.Site(chunk.U[i], id), c.forest.Site(chunk.V[i], id), columns.Line(chunk, i)})
	}
	c.sendEdits()
}
