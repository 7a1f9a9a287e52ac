package store

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Find visits those of the edges that exist, and reorders the list. It reads each
// table in order, which is many times quicker than a search for each edge.
func (v *View) Find(edges []graph.EdgeName, visit func(model.Row)) error {
	type hint struct {
		age  uint64
		edge int
	}
	slices.SortFunc(edges, func(a, b graph.EdgeName) int {
		return cmp.Compare(int64(a.U)<<32|int64(a.V), int64(b.U)<<32|int64(b.V))
	})
	hints := make([]hint, 0, len(edges))
	for i, e := range edges {
		first := end{near: uint32(e.U), far: uint32(e.V), keyHash: hashKey(e.Key)}
		last := first
		last.age = math.MaxUint64
		if err := v.agesBetween(first, last, func(age uint64) error { hints = append(hints, hint{age, i}); return nil }); err != nil {
			return err
		}
	}
	slices.SortFunc(hints, func(a, b hint) int { return cmp.Compare(a.age, b.age) })
	for _, h := range hints {
		if r, found, err := v.Row(h.age); err != nil {
			return err
		} else if found && r.Key == edges[h.edge].Key {
			visit(r)
		}
	}
	return nil
}

// RowsAt visits the edges at a vertex.
func (v *View) RowsAt(vertex int32, visit func(model.Row) error) error {
	return v.agesBetween(end{near: uint32(vertex)}, end{uint32(vertex), math.MaxUint32, math.MaxUint32, math.MaxUint64}, func(age uint64) error {
		r, found, err := v.Row(age)
		if found {
			return visit(r)
		}
		return err
	})
}

// agesBetween visits the ends in a range, whose edges may be gone.
func (v *View) agesBetween(first, last end, visit func(age uint64) error) error {
	if err := v.indexing.wait(context.Background()); err != nil {
		return err
	}
	take := func(e end) (more bool, err error) {
		if e.compare(last) > 0 {
			return false, nil
		}
		err = visit(e.age)
		return err == nil, err
	}
	err := v.scan(endPages, first.key(endPages, v.number), func(_, page []byte) (bool, error) {
		for e := (end{}); len(page) > 0; {
			e, page = readEnd(page, e)
			if e.near >= first.near && e.compare(first) >= 0 {
				if more, err := take(e); !more {
					return false, err
				}
			}
		}
		return true, nil
	})
	if err != nil {
		return err
	}
	return v.scan(endEdits, first.key(endEdits, v.number), func(key, _ []byte) (bool, error) { return take(endInKey(key)) })
}
