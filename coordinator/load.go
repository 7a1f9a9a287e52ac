package coordinator

import (
	"math"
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

// Pointing every vertex at its component pays for a chunk that has an edge for so many vertices.
const flattenedShare = 16

// loader reads a graph in, in two passes over its edges. It holds no more than one chunk
// and the minimum forest of the chunks before, since MSF(A ∪ B) = MSF(MSF(A) ∪ B).
type loader struct {
	// forest is in order of weight, and parts has its components.
	forest []exact.Edge
	parts  flat.Sets
	// vertices is how many the graph will have, or 0 if that is not known.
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
		e.Expect(len(l.parts))
	}
	e.HoldAll(chunk)
	f.youngest = chunk.Id[len(chunk.Id)-1]
	f.edges += len(chunk.Id)
}

// merge makes the forest that of a further chunk too.
func (l *loader) merge(chunk *messages.Edges, now float64) {
	l.grown = nil
	known := len(l.parts)
	l.parts = flat.Stretched(l.parts, int(max(slices.Max(chunk.U), slices.Max(chunk.V)))+1, 0)
	for v := known; v < len(l.parts); v++ {
		l.parts[v] = int32(v)
	}
	l.sift(chunk, now)
	for i := 0; i < len(chunk.Id); i += sampleEvery {
		l.sample = append(l.sample, columns.Line(chunk, i))
	}
	if len(l.order) == 0 {
		return
	}
	l.sorter.Sort(l.order, l.lines, now)
	l.fresh = flat.Sized(l.fresh, len(l.order))
	for i, at := range l.order {
		l.fresh[i] = exact.Edge{U: chunk.U[at], V: chunk.V[at], Line: l.lines[at]}
	}

	if last := len(l.forest) - 1; last < 0 || exact.Less(l.forest[last].Line, l.fresh[0].Line, now) {
		l.reserve(min(len(l.forest)+len(l.fresh), len(l.parts)))
		l.extend(l.fresh)
	} else {
		l.interleave(now)
	}
}

// reserve makes room for so many edges in the list of the forest.
func (l *loader) reserve(size int) {
	const quickGrowth = 1 << 19 // Up to here, the lists that are left behind cost more than spare room does.
	if size <= cap(l.forest) {
		return
	}
	capacity := max(size, len(l.parts))*9/8 + min(len(l.forest), quickGrowth)
	// If the vertices are known, this list is likely the last. A chunk of a large graph has an edge for every four.
	if enough := l.vertices + l.vertices/4; size <= enough {
		capacity = enough
	}
	l.forest = flat.Moved(l.forest, capacity)
}

// extend goes on with Kruskal's algorithm, through edges that are in order and heavier than the
// forest. Each is written before it is judged, so the list needs room for one more than join it.
func (l *loader) extend(edges []exact.Edge) {
	forest, kept := l.forest[:cap(l.forest)], int32(len(l.forest))
	for _, e := range edges {
		forest[kept] = e
		kept += flat.Bit(l.parts.Join(e.U, e.V))
	}
	l.forest = forest[:kept]
}

// interleave runs Kruskal's algorithm afresh on the forest and the fresh edges, which are both in order.
// The old forest first moves up within its list, so that the new one never catches up with it.
func (l *loader) interleave(now float64) {
	fresh, size := l.fresh, len(l.forest)+len(l.fresh)
	l.reserve(size)
	edges := l.forest[:size]
	flat.Shift(edges, len(fresh))
	old := edges[len(fresh):]
	l.parts = flat.Identity(l.parts, len(l.parts))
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
	l.forest = edges[:kept]
	l.extend(old[i:])
	l.extend(fresh[j:])
}

// sift takes the lines of a chunk, and lists those that might join the forest. An edge cannot if it
// closes a cycle and is heavier than the whole forest. The test of a cycle is quick, and may miss some.
func (l *loader) sift(chunk *messages.Edges, now float64) {
	l.lines = columns.Lines(l.lines[:0], chunk)
	heaviest := math.Inf(1)
	if len(l.forest) > 0 {
		heaviest = l.forest[len(l.forest)-1].At(now)
	}
	if len(l.parts) <= flattenedShare*len(l.lines) {
		l.parts.Flatten()
	}
	l.order = flat.Sized(l.order, len(l.lines))
	parts, order, kept := l.parts, l.order, int32(0)
	for i, line := range l.lines {
		order[kept] = int32(i)
		kept += flat.Bit(line.At(now) <= heaviest) | flat.Bit(parts[chunk.U[i]] != parts[chunk.V[i]])
	}
	l.order = order[:kept]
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

// fill takes a chunk of the second pass. It sends the non-tree edges to the clusters, and returns the other edges.
func (l *loader) fill(f *forest, chunk *messages.Edges) *messages.Edges {
	links, others := l.tellApart(chunk.Id)
	f.edits.add = flat.Sized(f.edits.add, len(others))
	for k, i := range others {
		e, id := &f.edits.add[k], chunk.Id[i]
		e.a, e.b, e.line = f.partition.Site(chunk.U[i], id), f.partition.Site(chunk.V[i], id), columns.Line(chunk, int(i))
	}
	f.unfilled -= len(others)
	f.sendFilled()

	linked := columns.New(len(links))
	for _, i := range links {
		columns.AddFrom(linked, chunk, int(i))
	}
	return linked
}

// tellApart lists the indexes of those of the next edges that are links, and of the others.
func (l *loader) tellApart(ids []uint64) (links, others []int32) {
	lists := make([]int32, 2*len(ids))
	links, others = lists[:len(ids)], lists[len(ids):]
	found, i := int32(0), int32(0)
	for ; int(i) < len(ids) && int(found) < len(l.linked); i++ {
		links[found], others[i-found] = i, i
		found += flat.Bit(ids[i] == l.linked[found])
	}
	for ; int(i) < len(ids); i++ {
		others[i-found] = i
	}
	l.linked = l.linked[found:]
	if len(l.linked) == 0 {
		l.linked = nil
	}
	return links[:found], others[:i-found]
}
