package store

import (
	"slices"

	"github.com/cockroachdb/pebble/v2"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
)

const (
	// Indexing sorts this many ends at a time, or an eighth of them, and reads the rows once for each run.
	leastRun = 1 << 20
	// Reading a page of ends takes decoding it, so they are kept short.
	endPageBytes = 1 << 10
)

// writeIndex passes on the pages of ends of the edges that a graph was loaded with, in
// order of their keys. Later changes to the graph make no difference to them.
func writeIndex(reader pebble.Reader, g *Graph, write func(key, page []byte) error) error {
	view := newView(reader, g)
	defer view.Release()

	// next has each vertex's degree, and then in each run where its next end goes.
	next := make([]int32, 0, g.Progress.Vertices)
	err := view.loadedRows(1, g.Loaded+1, func(r model.Row) error {
		next = flat.Extended(next, int(max(r.U, r.V))+1, 0)
		next[r.U]++
		next[r.V] += flat.Bit(r.U != r.V) // A loop has one end.
		return nil
	})
	if err != nil {
		return err
	}
	var run []end
	for from, to := 0, 0; from < len(next); from = to {
		size := int32(0)
		for ; to < len(next) && size < max(leastRun, int32(g.Loaded/4)); to++ {
			degree := next[to]
			next[to] = size
			size += degree
		}
		run = flat.Sized(run, int(size))
		if err := dealEnds(view, run, next[from:to], int32(from)); err != nil {
			return err
		}
		start := int32(0)
		for _, stop := range next[from:to] {
			slices.SortFunc(run[start:stop], end.compare)
			start = stop
		}
		if err := writeEnds(g, run, write); err != nil {
			return err
		}
	}
	return nil
}

// dealEnds puts the ends at some vertices into a run. next[i] says where the next end of vertex first+i goes.
// It makes the ends as endsOf does, but each in its place: copying them would double its time.
func dealEnds(view *View, run []end, next []int32, first int32) error {
	deal := func(near, far int32, hash uint32, age uint64) {
		if i := uint32(near - first); int64(i) < int64(len(next)) {
			run[next[i]] = end{uint32(near), uint32(far), hash, age}
			next[i]++
		}
	}
	return view.loadedRows(1, view.loaded+1, func(r model.Row) error {
		hash := hashKey(r.Key)
		deal(r.U, r.V, hash, r.Age)
		if r.U != r.V {
			deal(r.V, r.U, hash, r.Age)
		}
		return nil
	})
}

func writeEnds(g *Graph, ends []end, write func(key, page []byte) error) error {
	var page []byte
	var before end
	for i, e := range ends {
		page = appendEnd(page, e, before)
		before = e
		if len(page) < endPageBytes && i < len(ends)-1 {
			continue
		}
		if err := write(e.key(endPages, g.Number), page); err != nil {
			return err
		}
		page = page[:0]
		before = end{}
	}
	return nil
}
