package chaos

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// The ballast is a graph that never changes, and gives moves and snapshots some
// weight. The graphs that are loaded during faults take several parts.
const ballastEdges, loadedEdges = 10_000, 60_000

// bulk is a larger graph, and its forest by the model.
type bulk struct {
	edges  []model.Edge
	forest []model.Record
}

func newBulk(edges int, seed uint64) (*bulk, error) {
	generated, err := workload.Graph(workload.Spec{Shape: "random", Edges: edges, Seed: seed})
	if err != nil {
		return nil, err
	}
	return bulkOf(slices.Collect(generated))
}

func bulkOf(edges []model.Edge) (*bulk, error) {
	b := &bulk{edges: edges}
	forest, err := b.forestAt(0)
	b.forest = forest
	return b, err
}

func (b *bulk) forestAt(t float64) ([]model.Record, error) {
	g := oracle.New(t)
	if err := b.read(g, func() {}); err != nil {
		return nil, err
	}
	return g.Apply(model.Op{Kind: model.OpForest})
}

// read calls midway when some parts have been sent, and others have not.
func (b *bulk) read(sink model.Sink, midway func()) error {
	for i, e := range b.edges {
		if i == len(b.edges)*3/4 {
			midway()
		}
		if err := sink.Edge(e); err != nil {
			return err
		}
	}
	return nil
}

func (b *bulk) create(ctx context.Context, via *client.Client, name string, m method, midway func()) (*client.Graph, error) {
	settings := &wire.Settings{ClusterSize: uint32(len(b.edges) / MostNodes), Batch: uint32(m)} // Every node can then have a cluster.
	return via.Create(ctx, name, settings, func(sink model.Sink) error { return b.read(sink, midway) })
}

func (b *bulk) verify(ctx context.Context, g *client.Graph) error {
	records, err := g.Step(ctx, &graph.Batch{Ops: []model.Op{{Kind: model.OpForest}}})
	if err != nil {
		return err
	}
	summary, err := g.Summary(ctx)
	if err == nil && (summary.Edges != len(b.edges) || oracle.Diff(records, b.forest) != "") {
		return fmt.Errorf("it has %d of %d edges, or the wrong forest", summary.Edges, len(b.edges))
	}
	return err
}

// loadAside loads, checks and drops a graph in the background. It must not be seen before it is whole.
func (f *fault) loadAside(midway func()) {
	name := "loaded-" + strconv.FormatUint(f.seed, 36)
	f.loading.Go(func() {
		via := f.connect(0)
		defer via.Close()
		g, err := f.loaded.create(f.loadContext, via, name, inEras, func() {
			midway()
			if _, err := via.Open(f.loadContext, name); err == nil {
				f.violate(fmt.Errorf("the graph %s could be opened before it was whole", name))
			}
		})
		if err == nil {
			err = f.loaded.verify(f.loadContext, g)
		}
		if err == nil {
			err = via.Drop(f.loadContext, name)
		}
		if err != nil {
			f.must(fmt.Errorf("the graph %s: %w", name, err))
		}
	})
}
