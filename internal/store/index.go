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

	// eachEnd visits the ends at the vertices [from, to). A loop has one.
	eachEnd := func(from, to int, visit func(end)) error {
		return view.Rows(func(r model.Row) error {
			for side, e := range endsOf(r) {
				if from <= int(e.near) && int(e.near) < to && (side == 0 || r.U != r.V) {
					visit(e)
				}
			}
			return nil
		})
	}
	next := make([]int32, len(names)) // the degree, and then in each lot where the next end goes
	if err := eachEnd(0, len(names), func(e end) { next[e.near]++ }); err != nil {
		return err
	}
	var lot []end
	for from, to := 0, 0; from < len(names); from = to {
		size := int32(0)
		for ; to < len(names) && size < max(leastLot, int32(g.Loaded/4)); to++ {
			next[to], size = size, size+next[to]
		}
		lot = flat.Sized(lot, int(size))
		if err := eachEnd(from, to, func(e end) { lot[next[e.near]] = e; next[e.near]++ }); err != nil {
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
