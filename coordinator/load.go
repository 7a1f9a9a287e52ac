package coordinator

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// loading is the state of a graph that is being read in. The coordinator holds
// no more than the forest so far and one chunk: MSF(A ∪ B) = MSF(MSF(A) ∪ B).
type loading struct {
	forest   []partition.Edge // in order of weight
	vertices int
	parts    flat.Sets

	lines  []exact.Line // of the chunk
	order  []int32
	sorter exact.Sorter

	linked []uint64 // after planting: the forest's edges that fill has yet to pass, in order of age
}

// span merges a chunk into the forest, and gives its edges their sites.
func (c *coordinator) span(chunk *messages.Edges) {
	l := &c.loading
	for i, id := range chunk.Id {
		if i%warmRun == 0 {
			c.warmVertices(min(warmRun, len(chunk.Id)-i), func(j int) (u, v int32) { return chunk.U[i+j], chunk.V[i+j] })
		}
		u, v := chunk.U[i], chunk.V[i]
		c.forest.Hold(u, id)
		c.forest.Hold(v, id)
		l.vertices, c.youngest = max(l.vertices, int(max(u, v))+1), id
	}
	c.edges += len(chunk.Id)
	l.sift(chunk, c.now)
	l.sorter.Sort(l.order, l.lines, c.now)

	// The merge goes from the heavy end, so it needs no second array.
	old, size := len(l.forest), len(l.forest)+len(l.order)
	if size > cap(l.forest) {
		l.forest = flat.Moved(l.forest, max(size, l.vertices+len(l.order))*9/8)
	}
	edges := l.forest[:size]
	for at, i := range slices.Backward(l.order) {
		for ; old > 0 && exact.Less(l.lines[i], edges[old-1].Line, c.now); old-- {
			edges[old+at] = edges[old-1]
		}
		edges[old+at] = partition.Edge{U: chunk.U[i], V: chunk.V[i], Line: l.lines[i]}
	}
	l.parts, l.forest = flat.Identity(l.parts, l.vertices), edges[:0]
	for i := range edges {
		if l.parts.Join(edges[i].U, edges[i].V) {
			l.forest = append(l.forest, edges[i])
		}
	}
}

// sift takes the lines of a chunk, and lists those that might join the forest. An
// edge cannot if it closes a cycle and is heavier than the whole forest.
func (l *loading) sift(chunk *messages.Edges, now float64) {
	l.lines, l.order = columns.Lines(l.lines[:0], chunk), flat.Identity(l.order, len(chunk.Id))
	if len(l.forest) == 0 {
		return
	}
	heaviest, known := l.forest[len(l.forest)-1].At(now), int32(len(l.parts))
	l.order = slices.DeleteFunc(l.order, func(i int32) bool {
		u, v := chunk.U[i], chunk.V[i]
		return l.lines[i].At(now) > heaviest && max(u, v) < known && l.parts.Find(u) == l.parts.Find(v)
	})
}

// plant builds the clusters, still without ends.
func (c *coordinator) plant() {
	edges, parts := c.loading.forest, c.loading.parts
	c.loading = loading{}
	c.loading.linked = c.forest.Plant(edges)
	last := partition.Root
	for v, part := range parts {
		if site := c.forest.SomeSite(part); int(part) == v && site != flat.None {
			c.forest.Bridge(last, site)
			last = site
		}
	}
	c.clusterSize = c.idealClusterSize()
	c.publish()
}

// fill sends the ends of a chunk's non-tree edges to their clusters, and returns its other edges.
func (c *coordinator) fill(chunk *messages.Edges) *messages.Edges {
	l := &c.loading
	inChunk, _ := slices.BinarySearch(l.linked, chunk.Id[len(chunk.Id)-1]+1)
	linked := columns.New(inChunk)
	c.edits.add = flat.Roomy(c.edits.add, len(chunk.Id))
	for i, id := range chunk.Id {
		if len(l.linked) > 0 && l.linked[0] == id {
			columns.AddFrom(linked, chunk, i)
			l.linked = l.linked[1:]
			continue
		}
		c.edits.add = append(c.edits.add, siteEdge{c.forest.Site(chunk.U[i], id), c.forest.Site(chunk.V[i], id), columns.Line(chunk, i)})
	}
	if len(l.linked) == 0 {
		l.linked = nil
	}
	c.sendEdits()
	return linked
}
