package graph_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// mapStore is a graph.Store in memory.
type mapStore struct {
	vertices []string
	rows     map[uint64]model.Row // by age
	progress graph.Progress
}

func newMapStore(t *testing.T, s oracle.Scenario) *mapStore {
	t.Helper()
	m := &mapStore{rows: map[uint64]model.Row{}}
	var err error
	m.vertices, err = graph.Scan(t.Context(), addAll(s.Edges), func(r model.Row, _ []string) error {
		m.rows[r.Age] = r
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	m.progress = graph.Progress{Now: s.From, LastAge: uint64(len(m.rows)), Edges: len(m.rows)}
	return m
}

func (m *mapStore) restore(t *testing.T, engine graph.Engine, settings *messages.Settings) *graph.Graph {
	t.Helper()
	g, err := graph.Restore(t.Context(), engine, settings, m, m.progress)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func (m *mapStore) save(g *graph.Graph) {
	var changes graph.Changes
	changes, m.progress = g.TakeChanges()
	for _, v := range changes.Vertices {
		for len(m.vertices) <= int(v.Number) {
			m.vertices = append(m.vertices, "")
		}
		m.vertices[v.Number] = v.Name
	}
	for _, e := range changes.Edges {
		m.rows[e.Age] = e.Row
		if e.Removed {
			delete(m.rows, e.Age)
		}
	}
}

func (m *mapStore) EachVertex(visit func(string) error) error {
	for _, name := range m.vertices {
		if err := visit(name); err != nil {
			return err
		}
	}
	return nil
}

func (m *mapStore) Rows(visit func(model.Row) error) error {
	for _, age := range slices.Sorted(maps.Keys(m.rows)) {
		if err := visit(m.rows[age]); err != nil {
			return err
		}
	}
	return nil
}

func (*mapStore) Expect([]uint64) {}

func (m *mapStore) Row(age uint64) (model.Row, bool, error) {
	r, found := m.rows[age]
	return r, found, nil
}

func (m *mapStore) Find(edges []graph.EdgeName, visit func(model.Row)) error {
	return m.Rows(func(r model.Row) error {
		if slices.Contains(edges, graph.EdgeName{U: min(r.U, r.V), V: max(r.U, r.V), Key: r.Key}) {
			visit(r)
		}
		return nil
	})
}

func (m *mapStore) RowsAt(v int32, visit func(model.Row) error) error {
	return m.Rows(func(r model.Row) error {
		if r.U == v || r.V == v {
			return visit(r)
		}
		return nil
	})
}
