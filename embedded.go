package kmst

import (
	"context"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// Open loads a graph in this process. A nil source gives an empty one. The
// context bounds the loading only; the graph lasts until [Graph.Close].
func Open(ctx context.Context, source *Source, opts Options) (*Graph, error) {
	settings, err := opts.settings()
	if err != nil {
		return nil, err
	}
	engine := actors.Start(settings)
	state, err := graph.Load(ctx, engine, settings, source.readInto)
	if err != nil {
		engine.Stop()
		return nil, err
	}
	return newGraph(embedded{engine, state}, opts), nil
}

type embedded struct {
	engine *actors.Engine
	state  *graph.Graph
}

func (e embedded) Step(_ context.Context, b *graph.Batch) ([]model.Record, error) {
	return e.state.Step(b)
}

func (e embedded) Describe(context.Context) (model.Summary, *messages.Stats, error) {
	return e.state.Summary(), e.state.Stats(), e.state.Failure()
}

func (e embedded) Close() error {
	e.engine.Stop()
	return nil
}
