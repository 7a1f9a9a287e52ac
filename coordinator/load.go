package coordinator

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/incremental"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// One edge in so many is sampled, to judge whether a ceiling would hold many back.
const sampleEvery = 1024

// loader reads a graph in, in two passes over its edges. It holds no more than one chunk
// and the minimum forest of the chunks before, since MSF(A ∪ B) = MSF(MSF(A) ∪ B).
type loader struct {
	// forest is in order of weight, and parts has its components.
	forest   []exact.Edge
	parts    flat.Sets
	vertices int

	// lines are those of the chunk, and order lists the ones that may join the forest. fresh has their edges, once they are sorted.
	lines  []exact.Line
	order  []int32
	fresh  []exact.Edge
	sorter exact.Sorter

	// sample has the lines of some edges of every chunk.
	sample []exact.Line

	// grown is nil unless a window has come since the last chunk. The edges that it inserted must come as chunks too before the planting.
	grown *incremental.Forest

	planted bool
	// linked has, once the forest is planted, those of its edges that fill has yet to pass, in order of age.
	linked []uint64
}

// hold gives the edges of a chunk their sites.
func (l *loader) hold(f *forest, chunk *messages.Edges) {
	e := f.edit()
	if f.edges == 0 {
		e.Expect(l.vertices)
	}
	for i, id := range chunk.Id {
		if i%warmRun == 0 {
			warmVertices(e.Forest, min(warmRun, len(chunk.Id)-i), func(j int) (u, v int32) { return chunk.U[i+j], chunk.V[i+j] })
		}
		e.addEdge(chunk.U[i], chunk.V[i], id)
	}
}

// span takes a chunk of the first pass, and merges it into the forest so far.
func (l *loader) span(f *forest, chunk *messages.Edges, now float64) {
	if !f.settings.Lazy {
		l.hold(f, chunk)
	}
	l.grown = nil
	l.vertices = max(l.vertices, int(max(slices.Max(chunk.U), slices.Max(chunk.V)))+1)
	l.sift(chunk, now)
	for i := 0; i < len(l.lines); i += sampleEvery {
		l.sample = append(l.sample, l.lines[i])
	}
	l.sorter.Sort(l.order, l.lines, now)

	l.fresh = flat.Sized(l.fresh, len(l.order))
	for i, at := range l.order {
		l.fresh[i] = exact.Edge{U: chunk.U[at], V: chunk.V[at], Line: l.lines[at]}
	}
	l.merge(now)
}

// merge runs Kruskal's algorithm on the forest and the fresh edges, which are both in order.
// The old forest first moves up within its list, so that the new one never catches up with it.
func (l *loader) merge(now float64) {
	fresh, size := l.fresh, len(l.forest)+len(l.fresh)
	edges := l.forest[:cap(l.forest)]
	if size > len(edges) {
		const quickGrowth = 1 << 19 // Up to here, the lists that are left behind cost more than spare room does.
		edges = make([]exact.Edge, max(size, l.vertices+len(fresh))*9/8+min(len(l.forest), quickGrowth))
	}
	old := edges[len(fresh):size]
	copy(old, l.forest)
	l.parts = flat.Identity(l.parts, l.vertices)
	parts, kept, i, j := l.parts, int32(0), 0, 0
	for i < len(old) && j < len(fresh) {
		heads := [2]*exact.Edge{&old[i], &fresh[j]}
		x, y := heads[0].At(now), heads[1].At(now)
		isFresh := flat.Bit(y < x)
		if x == y {
			isFresh = flat.Bit(exact.Less(heads[1].Line, heads[0].Line, now))
		}
		e := heads[isFresh]
		i, j = i+int(1-isFresh), j+int(isFresh)
		joined := parts.Join(e.U, e.V)
		edges[kept] = *e
		kept += flat.Bit(joined)
	}
	for _, rest := range [2][]exact.Edge{old[i:], fresh[j:]} {
		for _, e := range rest {
			edges[kept] = e
			kept += flat.Bit(parts.Join(e.U, e.V))
		}
	}
	l.forest = edges[:kept]
}

// sift takes the lines of a chunk, and lists those that might join the forest. An
// edge cannot if it closes a cycle and is heavier than the whole forest.
func (l *loader) sift(chunk *messages.Edges, now float64) {
	l.lines = columns.Lines(l.lines[:0], chunk)
	l.order = flat.Identity(l.order, len(chunk.Id))
	if len(l.forest) == 0 {
		return
	}
	heaviest, known := l.forest[len(l.forest)-1].At(now), int32(len(l.parts))
	l.order = slices.DeleteFunc(l.order, func(i int32) bool {
		u, v := chunk.U[i], chunk.V[i]
		return l.lines[i].At(now) > heaviest && max(u, v) < known && l.parts.Find(u) == l.parts.Find(v)
	})
}

// plant ends the first pass. It builds the clusters, which count their ends but do not hold them yet.
// sweepUntil is nil unless a sweep will follow.
func (l *loader) plant(f *forest, sweepUntil *float64) {
	e, edges, parts, sample := f.edit(), l.forest, l.parts, l.sample
	*l = loader{planted: true}
	l.linked = e.Plant(edges)
	f.unfilled = f.edges - len(l.linked)
	// The components hang from the root in a chain.
	last := partition.Root
	for v, part := range parts {
		if site := e.SomeSite(part); int(part) == v && site != flat.None {
			e.Bridge(last, site)
			last = site
		}
	}
	f.clusterSize = f.idealClusterSize()
	if sweepUntil != nil {
		defer f.cold.sweepTo(*sweepUntil)()
		f.cold.sample = sample
	}
	f.publish()
}

// fill takes a chunk of the second pass. It sends the ends of the non-tree edges to their clusters, and returns the other edges.
func (l *loader) fill(f *forest, chunk *messages.Edges) *messages.Edges {
	inChunk, _ := slices.BinarySearch(l.linked, chunk.Id[len(chunk.Id)-1]+1)
	linked, p := columns.New(inChunk), f.partition
	f.edits.add = flat.Roomy(f.edits.add, len(chunk.Id))
	for i, id := range chunk.Id {
		if len(l.linked) > 0 && l.linked[0] == id {
			columns.AddFrom(linked, chunk, i)
			l.linked = l.linked[1:]
			continue
		}
		f.edits.add = append(f.edits.add, siteEdge{p.Site(chunk.U[i], id), p.Site(chunk.V[i], id), columns.Line(chunk, i)})
	}
	if len(l.linked) == 0 {
		l.linked = nil
	}
	f.unfilled -= len(chunk.Id) - inChunk
	f.sendFilled()
	return linked
}
