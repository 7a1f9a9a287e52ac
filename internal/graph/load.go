package graph

import (
	"context"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// Load returns the graph that read describes, at the start time of the settings.
// The engine must be new, and have the same settings.
func Load(ctx context.Context, engine Engine, settings *messages.Settings, read func(model.Sink) error) (*Graph, error) {
	g := &Graph{engine: engine, settings: settings, edges: newTable(), now: model.Unsigned(settings.Start)}
	if err := newLoader(ctx, g, nil).load(read); err != nil {
		return nil, err
	}
	if settings.Lazy {
		g.edges.slots = nil
	}
	if err := g.loadEngine(ctx); err != nil {
		return nil, err
	}
	return g, nil
}

// loadEngine gives the engine the edges of the table.
func (g *Graph) loadEngine(ctx context.Context) error {
	if _, other := g.engine.(timeless); other { // It has no clusters to put off.
		if err := g.span(ctx, g.rowsFrom(0)); err != nil {
			return err
		}
		return g.plant(ctx, new(messages.Plant), g.rowsFrom(0))
	}
	if err := g.mergeTable(ctx); err != nil {
		return err
	}
	// A fixed batch commits every window to the clusters.
	if g.settings.Batch == 0 && (g.settings.Lazy || g.edges.count == 0) {
		return g.putOffPlanting()
	}
	return g.holdAndPlant(ctx, new(messages.Plant))
}

// Scan passes on the distinct edges that read describes, with the keys that a
// graph would give them. With each come the vertices so far, by number. It returns them all.
func Scan(ctx context.Context, read func(model.Sink) error, visit func(r model.Row, vertices []string) error) ([]string, error) {
	g := &Graph{edges: newTable()}
	var names []string
	all := func() []string {
		for len(names) < len(g.vertices.values) {
			names = append(names, g.vertices.name(int32(len(names))))
		}
		return names
	}
	err := newLoader(ctx, g, func(r row) error { return visit(r.exported(g.edges.key(r.ID)), all()) }).load(read)
	return all(), err
}
