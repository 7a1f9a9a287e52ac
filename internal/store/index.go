package store

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/flat"
	"github.com/kinetic-mst/kmst/internal/model"
)

const (
	// Indexing sorts this many ends at a time, or an eighth of them, and reads the rows once for each lot.
	leastLot   = 1 << 20
	spillBytes = 2 << 20
	// Reading a page of ends takes decoding it, so they are kept short.
	endPageBytes = 1 << 10
)

// buildIndex writes the pages of ends of a loaded graph, and refuses it if a vertex or an edge repeats.
func (c *change) buildIndex(g *Graph) error {
	if err := c.spill(); err != nil {
		return err
	}
	view := c.View(g)
	defer view.Release()
	names, err := view.Vertices()
	if err != nil {
		return err
	}
	seen := make(map[string]struct{}, len(names))
	for i, name := range names {
		if seen[name] = struct{}{}; len(seen) <= i {
			c.refusal = invalid("the vertex %s is listed twice", model.Quote(name))
			return nil
		}
	}

	next := make([]int32, len(names)) // the degree, and then in each lot where the next end goes
	err = view.Rows(func(r model.Row) error {
		next[r.U]++
		next[r.V] += flat.Bit(r.U != r.V) // a loop has one end
		return nil
	})
	if err != nil {
		return err
	}
	var lot []end
	for from, to := 0, 0; from < len(names); from = to {
		size := int32(0)
		for ; to < len(names) && size < max(leastLot, int32(g.Loaded/4)); to++ {
			next[to], size = size, size+next[to]
		}
		lot = flat.Sized(lot, int(size))
		if err := dealEnds(view, lot, next[from:to], int32(from)); err != nil {
			return err
		}
		start := int32(0)
		for _, stop := range next[from:to] {
			slices.SortFunc(lot[start:stop], end.compare)
			start = stop
		}
		if err := c.refuseRepeats(view, names, lot); err != nil || c.refusal != nil {
			return err
		}
		if err := c.writeEnds(g, lot); err != nil {
			return err
		}
	}
	return nil
}

// dealEnds puts the ends at some vertices into a lot. next says where, for the first of them and on.
// It makes the ends as endsOf does, but each in its place: copying them would double its time.
func dealEnds(view *View, lot []end, next []int32, first int32) error {
	deal := func(near, far int32, hash uint32, age uint64) {
		if i := uint32(near - first); int64(i) < int64(len(next)) {
			lot[next[i]] = end{uint32(near), uint32(far), hash, age}
			next[i]++
		}
	}
	return view.Rows(func(r model.Row) error {
		hash := hashKey(r.Key)
		if deal(r.U, r.V, hash, r.Age); r.U != r.V {
			deal(r.V, r.U, hash, r.Age)
		}
		return nil
	})
}

// refuseRepeats compares the keys of the edges whose ends look alike.
func (c *change) refuseRepeats(view *View, names []string, ends []end) error {
	alike := func(a, b end) bool { return a.near == b.near && a.far == b.far && a.keyHash == b.keyHash }
	for i := 1; i < len(ends); i++ {
		if !alike(ends[i-1], ends[i]) {
			continue
		}
		keys, first := map[string]bool{}, ends[i]
		for i--; i < len(ends) && alike(first, ends[i]); i++ {
			r, _, err := view.Row(ends[i].age)
			if err != nil {
				return err
			}
			if keys[r.Key] {
				c.refusal = invalid("the edge %s is listed twice; parallel edges need keys", r.Named(names).Quoted())
				return nil
			}
			keys[r.Key] = true
		}
	}
	return nil
}

func (c *change) writeEnds(g *Graph, ends []end) error {
	var page []byte
	var before end
	for i, e := range ends {
		if page, before = appendEnd(page, e, before), e; len(page) < endPageBytes && i < len(ends)-1 {
			continue
		}
		c.set(e.key(endPages, g.Number), page)
		if page, before = page[:0], (end{}); c.batch.Len() >= spillBytes {
			if err := c.spill(); err != nil {
				return err
			}
		}
	}
	return nil
}
