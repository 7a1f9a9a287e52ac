package graph

import (
	"context"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// Store is a graph's edges on disk, as of its last Changes.
type Store interface {
	// EachVertex visits the names by number. An unused number has "".
	EachVertex(visit func(name string) error) error
	// Rows visits all edges in order of age.
	Rows(visit func(model.Row) error) error
	// Expect lists ages that Row is about to be asked for, in order, so that a distant store can fetch many at once.
	Expect(ages []uint64)
	Row(age uint64) (r model.Row, found bool, err error)
	// Find visits those of the edges that exist. It may reorder the list.
	Find(edges []EdgeName, visit func(model.Row)) error
	RowsAt(v int32, visit func(model.Row) error) error
}

// Changes is what some steps did to a stored graph, in order.
type Changes struct {
	Vertices []VertexChange
	Edges    []EdgeChange
}

// VertexChange gives a number a name, or with "" frees it.
type VertexChange struct {
	Number int32
	Name   string
}

// EdgeChange adds, reweighs or removes an edge.
type EdgeChange struct {
	model.Row
	Added, Removed bool
}

// Progress is the part of a graph's state that is neither vertices nor edges.
type Progress struct {
	Now          float64
	LastAge      uint64
	Edges, Swaps int
}

// stored makes the graph's table hold just the edges that have been touched
// since the last Changes. Each is fetched from the store before its first use.
type stored struct {
	Store
	unfetched int
	fetched   map[EdgeName]struct{} // the edges for which the table is the truth, whether it has them or not
	changes   Changes
}

// EdgeName is the ends of an edge, with U ≤ V, and its key.
type EdgeName struct {
	U, V int32
	Key  string
}

// Restore returns the graph in a store. The engine must be new, and have the
// same settings, which start at the graph's present time.
func Restore(ctx context.Context, engine Engine, settings *messages.Settings, store Store, p Progress) (*Graph, error) {
	g := newRestored(engine, settings, store, p)
	if err := g.restoreVertices(); err != nil {
		return nil, err
	}
	first := func(c *chunker) error { return g.firstPass(c.add) }
	second := func(c *chunker) error { return store.Rows(func(r model.Row) error { return c.add(newRow(r)) }) }
	if err := g.span(ctx, first); err != nil {
		return nil, err
	}
	if err := g.plant(ctx, new(messages.Plant), second); err != nil {
		return nil, err
	}
	return g, nil
}

// firstPass visits the store's edges, and counts the lengths of their keys.
func (g *Graph) firstPass(visit func(row) error) error {
	return g.stored.Rows(func(r model.Row) error {
		if r.Key != "" {
			g.answers.keys.count(r.Key, 1)
		}
		return visit(newRow(r))
	})
}

func newRestored(engine Engine, settings *messages.Settings, store Store, p Progress) *Graph {
	return &Graph{
		engine: engine, settings: settings, edges: newTable(), now: p.Now, lastAge: p.LastAge, swaps: p.Swaps,
		stored: &stored{Store: store, unfetched: p.Edges, fetched: map[EdgeName]struct{}{}},
	}
}

func (g *Graph) restoreVertices() error {
	g.vertices.reserve(int(g.settings.Vertices))
	next := int32(0)
	return g.stored.EachVertex(func(name string) error {
		g.vertices.call(next, name)
		g.answers.vertices.count(name, 1)
		if name == "" {
			g.vertices.release(next)
		} else {
			g.vertices.list(next)
		}
		next++
		return nil
	})
}

// ForestAges lists the forest of a restored graph by the ages under which its store has the edges, in order.
func (g *Graph) ForestAges() ([]uint64, error) {
	listed, err := g.ask(&messages.Request{Kind: &messages.Request_List{List: new(messages.List)}})
	if err != nil {
		return nil, err
	}
	ages := make([]uint64, len(listed.Edges.GetId()))
	for i, id := range listed.Edges.GetId() {
		ages[i] = id >> ageShift
	}
	return ages, nil
}

// TakeChanges returns what has changed in a restored graph. The store must have
// that before the graph is used again.
func (g *Graph) TakeChanges() (Changes, Progress) {
	s := g.stored
	changes := s.changes
	s.unfetched += g.edges.count
	s.changes = Changes{}
	s.fetched = map[EdgeName]struct{}{}
	g.edges.clear()
	return changes, Progress{Now: g.now, LastAge: g.lastAge, Edges: s.unfetched, Swaps: g.swaps}
}

// fetch makes sure that the table knows of the edges with these names. It overwrites the list.
func (g *Graph) fetch(names ...EdgeName) {
	fetched := g.stored.fetched
	names = slices.DeleteFunc(names, func(n EdgeName) bool {
		known := len(fetched)
		fetched[n] = struct{}{}
		return len(fetched) == known
	})
	if len(names) > 0 {
		g.checkStore(g.stored.Find(names, g.admit))
	}
}

// fetchAhead fetches at once the edges that the first so many updates name.
func (g *Graph) fetchAhead(ops []model.Op, most int) {
	var names []EdgeName
	for i := 0; i < len(ops) && len(names) < most && !standsAlone(&ops[i]); i++ {
		if op := &ops[i]; op.Kind == model.OpAdd || op.Kind == model.OpSet || op.Kind == model.OpDelete {
			if u, v := g.vertices.find(op.U), g.vertices.find(op.V); u != flat.None && v != flat.None {
				names = append(flat.Roomy(names, 1), EdgeName{min(u, v), max(u, v), op.Key})
			}
		}
	}
	if len(g.stored.fetched) == 0 {
		g.stored.fetched = make(map[EdgeName]struct{}, len(names))
	}
	g.fetch(names...)
}

func (g *Graph) fetchAt(v int32) {
	g.checkStore(g.stored.RowsAt(v, func(r model.Row) error {
		name := EdgeName{min(r.U, r.V), max(r.U, r.V), r.Key}
		if _, done := g.stored.fetched[name]; !done {
			g.stored.fetched[name] = struct{}{}
			g.admit(r)
		}
		return nil
	}))
}

func (g *Graph) admit(e model.Row) {
	r := newRow(e)
	if e.Key != "" {
		g.edges.keys[r.ID] = e.Key
	}
	g.edges.insert(r)
	g.stored.unfetched--
}

// key is the key of an edge of the graph, or of one that the present stage has removed.
func (g *Graph) key(id uint64) string {
	key := g.edges.key(id)
	if key == "" && id&keyed != 0 {
		r, _, err := g.stored.Row(id >> ageShift)
		g.checkStore(err)
		return r.Key
	}
	return key
}

// expectKeys tells the store which keys will be read, in naming a list of edges.
func (g *Graph) expectKeys(list *messages.Edges) {
	if g.stored == nil || g.answers.keys.longest == 0 {
		return
	}
	var ages []uint64
	for _, id := range list.GetId() {
		if id&keyed != 0 && g.edges.key(id) == "" {
			ages = append(ages, id>>ageShift)
		}
	}
	g.stored.Expect(ages)
}

func (g *Graph) checkStore(err error) {
	if err != nil && g.failure == nil {
		g.failure = fmt.Errorf("cannot read the edge table: %w", err)
	}
}

// noteChanges adds the entries of the journal that are kept, before their names are forgotten.
func (g *Graph) noteChanges(journal []entry) {
	c := &g.stored.changes
	c.Edges = slices.Grow(c.Edges, len(journal))
	for _, e := range journal {
		switch r, key := e.row, g.edges.key(e.row.ID); e.change {
		case vertexAdded:
			c.Vertices = append(c.Vertices, VertexChange{r.u, g.vertices.name(r.u)})
		case vertexRemoved:
			c.Vertices = append(c.Vertices, VertexChange{Number: r.u})
		case edgeReweighed:
			if i := g.edges.find(r.u, r.v, key); i != flat.None && g.edges.at(i).ID == r.ID { // If it is gone, a later entry removes it.
				c.Edges = append(c.Edges, EdgeChange{Row: g.edges.at(i).exported(key)})
			}
		default:
			c.Edges = append(c.Edges, EdgeChange{r.exported(key), e.change == edgeAdded, e.change == edgeRemoved})
		}
	}
}

// countNames keeps the lengths of the names up to date with the entries of the journal that are kept.
func (g *Graph) countNames(journal []entry) {
	vertices, keys := &g.answers.vertices, &g.answers.keys
	for _, e := range journal {
		switch key := g.edges.key(e.row.ID); {
		case e.change == vertexAdded:
			vertices.count(g.vertices.name(e.row.u), 1)
		case e.change == vertexRemoved:
			vertices.count(g.vertices.name(e.row.u), -1)
		case e.change == edgeAdded && key != "":
			keys.count(key, 1)
		case e.change == edgeRemoved && key != "":
			keys.count(key, -1)
		}
	}
	vertices.settle()
	keys.settle()
}
