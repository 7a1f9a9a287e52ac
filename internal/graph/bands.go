package graph

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// A band has about so many edges, which the engine can sort within its cache, unless there would be more than mostBands.
	bandEdges, mostBands = 1 << 15, 128
	// So many edges are sampled for each band, to find its bounds.
	samplesABand = 256
	// With this many edges for each vertex, the engine turns most away at once in any order.
	denseDegree = 32
)

// mergeTable has the engine find the forest of a table that has lost no edge. A chunk of edges that are
// all heavier than those before needs no merging with their forest, so the edges go in bands of rising weight.
func (g *Graph) mergeTable(ctx context.Context) error {
	wanted := int(g.edges.used) / cmp.Or(int(g.settings.LoadChunk), bandEdges)
	if wanted < 2 || int(g.edges.used) >= denseDegree*g.vertices.count {
		return g.merge(ctx, g.rowsFrom(0))
	}
	bands := g.bands(g.bounds(min(1<<bits.Len(uint(wanted)), mostBands)))
	return g.merge(ctx, func(c *chunker) error {
		for _, band := range bands {
			for rows := range slices.Chunk(band, c.largest(g.vertices.count)) {
				if err := c.addWhole(len(rows), func(chunk *messages.Edges) { g.gather(chunk, rows) }); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// grade is that of a row, as the engine compares it now.
func (g *Graph) grade(r *row) uint32 { return g.compared(r.Line).Grade(g.now) }

// bounds returns the least grade of each of so many bands. The first is zero.
func (g *Graph) bounds(count int) []uint32 {
	sample := make([]uint32, count*samplesABand)
	for i := range sample {
		sample[i] = g.grade(g.edges.at(int32(i * int(g.edges.used) / len(sample))))
	}
	slices.Sort(sample)
	bounds := make([]uint32, count)
	for band := 1; band < count; band++ {
		bounds[band] = sample[band*samplesABand]
	}
	return bounds
}

// bands lists the rows of each band in order of age, and leaves out the loops. The number of bounds must be a power of two.
func (g *Graph) bands(bounds []uint32) [][]int32 {
	const loop = mostBands
	bandOf := make([]uint8, g.edges.used)
	inHalves(len(bandOf), func(from, to int) {
		for i := from; i < to; i++ {
			r := g.edges.at(int32(i))
			grade, band := g.grade(r), int32(0)
			for step := int32(len(bounds) / 2); step > 0; step /= 2 {
				band += step & -flat.Bit(grade >= bounds[band+step])
			}
			if r.u == r.v {
				band = loop
			}
			bandOf[i] = uint8(band)
		}
	})
	var next [math.MaxUint8 + 1]int32
	for _, band := range bandOf {
		next[band]++
	}
	bands, rows, start := make([][]int32, len(next)), make([]int32, len(bandOf)), int32(0)
	for band, size := range next {
		bands[band], next[band] = rows[start:start+size], start
		start += size
	}
	for i, band := range bandOf {
		rows[next[band]] = int32(i)
		next[band]++
	}
	return bands[:len(bounds)]
}

// gather fills a chunk with some rows. Those lie far apart, so it is mostly a wait for memory.
func (g *Graph) gather(chunk *messages.Edges, rows []int32) {
	inHalves(len(rows), func(from, to int) {
		var fetched [warmRun]row
		for ; from < to; from += warmRun {
			run := rows[from:min(from+warmRun, to)]
			for k, i := range run { // This is a loop of its own, so that the processor waits for many at once.
				fetched[k] = *g.edges.at(i)
			}
			for k := range run {
				columns.Set(chunk, from+k, fetched[k].u, fetched[k].v, fetched[k].Line)
			}
		}
	})
}
