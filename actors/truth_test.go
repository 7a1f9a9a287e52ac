package actors

import (
	"cmp"
	"context"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// truth is a graph.Store in memory: all that outlives an engine.
type truth struct {
	vertices []string
	rows     []model.Row // by age
	progress graph.Progress
}

func newTruth(ctx context.Context, s script) (t *truth, err error) {
	t = new(truth)
	t.vertices, err = graph.Scan(ctx, s.read, func(r model.Row, _ []string) error {
		t.rows = append(t.rows, r)
		return nil
	})
	t.progress = graph.Progress{Now: s.From, LastAge: uint64(len(t.rows)), Edges: len(t.rows)}
	return t, err
}

func (t *truth) commit(changes graph.Changes, p graph.Progress) {
	t.progress = p
	for _, v := range changes.Vertices {
		t.vertices = flat.Extended(t.vertices, max(len(t.vertices), int(v.Number)+1), "")
		t.vertices[v.Number] = v.Name
	}
	for _, e := range changes.Edges {
		switch i, _ := t.search(e.Age); {
		case e.Added:
			t.rows = slices.Insert(t.rows, i, e.Row)
		case e.Removed:
			t.rows = slices.Delete(t.rows, i, i+1)
		default:
			t.rows[i] = e.Row
		}
	}
}

func (t *truth) search(age uint64) (int, bool) {
	return slices.BinarySearchFunc(t.rows, age, func(r model.Row, age uint64) int { return cmp.Compare(r.Age, age) })
}

func (t *truth) EachVertex(visit func(string) error) error {
	for _, name := range t.vertices {
		if err := visit(name); err != nil {
			return err
		}
	}
	return nil
}

func (*truth) Expect([]uint64) {}

func (t *truth) Rows(visit func(model.Row) error) error {
	for _, r := range t.rows {
		if err := visit(r); err != nil {
			return err
		}
	}
	return nil
}

func (t *truth) RowsAt(v int32, visit func(model.Row) error) error {
	return t.Rows(func(r model.Row) error {
		if r.U != v && r.V != v {
			return nil
		}
		return visit(r)
	})
}

func (t *truth) Row(age uint64) (model.Row, bool, error) {
	if i, found := t.search(age); found {
		return t.rows[i], true, nil
	}
	return model.Row{}, false, nil
}

func (t *truth) Find(edges []graph.EdgeName, visit func(model.Row)) error {
	for _, r := range t.rows {
		if slices.Contains(edges, graph.EdgeName{U: min(r.U, r.V), V: max(r.U, r.V), Key: r.Key}) {
			visit(r)
		}
	}
	return nil
}
