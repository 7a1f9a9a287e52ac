package kmst

import (
	"cmp"
	"context"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/groups"
	"github.com/kinetic-mst/kmst/messages"
)

// Open loads a graph in this process. A nil source gives an empty one. The
// context bounds the loading only; the graph lasts until [Graph.Close].
func Open(ctx context.Context, source *Source, opts Options) (*Graph, error) {
	loaded, err := load(ctx, source, opts)
	if err != nil {
		return nil, err
	}
	return newGraph(loaded, opts), nil
}

func load(ctx context.Context, source *Source, opts Options) (e embedded, err error) {
	settings, err := opts.settings()
	if err := cmp.Or(err, source.suits(opts)); err != nil {
		return e, err
	}
	if e.engine, err = opts.startEngine(settings); err != nil {
		return e, err
	}
	if e.state, err = graph.Load(ctx, e.engine, settings, source.reader(ctx)); err != nil {
		e.engine.Stop()
		return e, err
	}
	if opts.Fixed {
		e.state.Fix()
	}
	return e, nil
}

type embedded struct {
	engine engine
	state  *graph.Graph
}

func (e embedded) Step(_ context.Context, b *graph.Batch) ([]model.Record, error) {
	return e.state.Step(b)
}

func (e embedded) Summary(context.Context) (model.Summary, error) {
	return e.state.Summary(), e.state.Failure()
}

func (e embedded) Stats(context.Context) (*messages.Stats, error) { return e.state.Stats() }

func (e embedded) Hierarchy(ctx context.Context) (*groups.Hierarchy, []string, error) {
	forest, err := listForest(ctx, e)
	if err != nil {
		return nil, nil, err
	}
	vertices, numbering := e.state.VertexNames(), graph.NewNumbering(ctx)
	for _, name := range vertices {
		if err := numbering.Vertex(name); err != nil {
			return nil, nil, err
		}
	}
	builder := groups.NewBuilder(e.state.Now(), e.state.IsMaximum())
	builder.AddVertices(len(vertices))
	for i := range forest {
		u, v, err := numbering.Ends(&forest[i])
		if err != nil {
			return nil, nil, err
		}
		builder.AddEdge(u, v, forest[i].W, forest[i].Slope)
	}
	return builder.Finish(), vertices, nil
}

func (e embedded) Close() error {
	e.engine.Stop()
	return nil
}
