package graph

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

const (
	// A band has about so many edges, which the engine can sort within its cache, unless there would be more than mostBands.
	bandEdges, mostBands = 1 << 15, 256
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
			if err := c.expect(len(band)); err != nil {
				return err
			}
			if err := g.addRows(c, band); err != nil {
				return err
			}
		}
		return nil
	})
}

// grade is that of a row, as the engine compares it now.
func (g *Graph) grade(i int32) uint32 { return g.compared(g.edges.at(i).Line).Grade(g.now) }

// bounds returns the least grade of each of so many bands. The first is zero.
func (g *Graph) bounds(count int) []uint32 {
	sample := make([]uint32, count*samplesABand)
	for i := range sample {
		sample[i] = g.grade(int32(i * int(g.edges.used) / len(sample)))
	}
	slices.Sort(sample)
	bounds := make([]uint32, count)
	for band := 1; band < count; band++ {
		bounds[band] = sample[band*samplesABand]
	}
	return bounds
}

// bands lists the rows of each band, in order of age. The number of bounds must be a power of two.
func (g *Graph) bands(bounds []uint32) [][]int32 {
	bandOf, sizes := make([]uint8, g.edges.used), make([]int, len(bounds))
	for i := range bandOf {
		grade, band := g.grade(int32(i)), int32(0)
		for step := int32(len(bounds) / 2); step > 0; step /= 2 {
			band += step & -flat.Bit(grade >= bounds[band+step])
		}
		bandOf[i] = uint8(band)
		sizes[band]++
	}
	bands, room := make([][]int32, len(bounds)), make([]int32, len(bandOf))
	for band, size := range sizes {
		bands[band], room = room[:0:size], room[size:]
	}
	for i, band := range bandOf {
		bands[band] = append(bands[band], int32(i))
	}
	return bands
}

// addRows reads the rows in a loop of their own, so that the processor waits for many at once.
func (g *Graph) addRows(c *chunker, rows []int32) error {
	var fetched [warmRun]row
	for run := range slices.Chunk(rows, warmRun) {
		for k, i := range run {
			fetched[k] = *g.edges.at(i)
		}
		for _, r := range fetched[:len(run)] {
			if err := c.add(r); err != nil {
				return err
			}
		}
	}
	return nil
}
