package kmst

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/groups"
	"github.com/kinetic-mst/kmst/messages"
)

// Options configures a graph. The zero value is the default.
type Options struct {
	// From is the time at which the clock starts.
	From float64
	// Maximum keeps the maximum spanning forest: weights and slopes compare in
	// reverse, and the older edge still wins a tie. A bottleneck is then the lightest edge.
	Maximum bool
	// Quiet leaves [Swap] and [Change] records out of all results.
	Quiet bool
	// ClusterSize bounds the size of a cluster, and is at least 2. By default it
	// follows the size of the graph.
	ClusterSize int
	// Batch bounds the updates and swaps that are worked out together. By default
	// there are as many as is quickest.
	Batch int
	// Engine is [Clusters] by default. The others take no ClusterSize.
	Engine Engine
	// Roots is how many vertices a filter of the [Pipeline] engine takes: a positive
	// number, [LogRoots], or by default [SqrtRoots].
	Roots int
	// Lazy makes [Open] return sooner, and leaves the clusters to be built by the first operation
	// that needs them. Listing the forest, adding edges and asking for totals and bottlenecks do not.
	Lazy bool
	// Fixed promises that only the clock will change: an update fails with [ErrInvalid]. A Lazy graph can then
	// drop its own list of the edges once the clusters have them, which saves 32 bytes an edge. A [Deployment] ignores both.
	Fixed bool
}

func (o Options) settings() (*messages.Settings, error) {
	switch {
	case !model.Finite(o.From):
		return nil, fmt.Errorf("%w: the clock cannot start at %v", ErrInvalid, o.From)
	case o.ClusterSize < 0 || o.ClusterSize == 1:
		return nil, fmt.Errorf("%w: the cluster size is %d, and must be at least 2", ErrInvalid, o.ClusterSize)
	case o.Batch < 0:
		return nil, fmt.Errorf("%w: the batch is %d, and must be at least 1", ErrInvalid, o.Batch)
	case o.ClusterSize != 0 && !o.clustered():
		return nil, fmt.Errorf("%w: only the engine %s takes a cluster size", ErrInvalid, Clusters)
	case o.Roots < LogRoots || o.Roots != 0 && o.Engine != Pipeline:
		return nil, fmt.Errorf("%w: only the engine %s takes a number of roots, and not a negative one", ErrInvalid, Pipeline)
	}
	const most = 1 << 29 // more than any graph can use
	return &messages.Settings{
		Start: o.From, Maximum: o.Maximum, Lazy: o.Lazy && o.clustered(), ClusterSize: int32(min(o.ClusterSize, most)), Batch: int32(min(o.Batch, most)),
	}, nil
}

// Graph is a graph with a clock and its minimum spanning forest.
//
// It is safe for concurrent use, also from the body of a loop over its records.
// The operations of one call take effect in order, and each is atomic, but that
// an advance passes through the times on its way. Those of other calls may come between.
type Graph struct {
	turn    chan struct{} // a lock that can be waited for with a context
	quiet   bool
	maximum bool
	takenUp bool // it was stored before this handle was opened, so its options are not known

	// Only the holder of the turn may use these.
	backend backend // nil once closed
	report  *Report // nil unless one has been started
}

// backend is a graph in this process or on a deployment. Its calls do not overlap.
type backend interface {
	// Step does some of a batch. An error is about the first operation that is
	// not done, and comes after the records that are returned with it.
	Step(context.Context, *graph.Batch) ([]model.Record, error)
	Summary(context.Context) (model.Summary, error)
	Stats(context.Context) (*messages.Stats, error)
	// Hierarchy also returns the names of the vertices, by their numbers in it.
	Hierarchy(context.Context) (*groups.Hierarchy, []string, error)
	Close() error
}

func newGraph(b backend, opts Options) *Graph {
	return &Graph{turn: make(chan struct{}, 1), quiet: opts.Quiet, maximum: opts.Maximum, backend: b}
}

// Close frees the graph, or for a named one on a [Deployment] just this handle.
// Calls in progress and later ones fail with [ErrClosed]. Closing again does nothing.
func (g *Graph) Close() error {
	g.turn <- struct{}{}
	defer g.release()
	b := g.backend
	g.backend, g.report = nil, nil
	if b == nil {
		return nil
	}
	return b.Close()
}

// acquire waits for the turn. Unless it fails, the caller must release it.
func (g *Graph) acquire(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case g.turn <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	if g.backend == nil {
		g.release()
		return ErrClosed
	}
	return nil
}

func (g *Graph) release() { <-g.turn }

// Stream runs the operations in order and yields their records as they are
// found. Nothing runs until the result is ranged over, and it runs each time it is.
// The list of operations must not change meanwhile.
//
// The first error ends the sequence, and is an [*OpError]: the operations before
// its Index have been applied and their records yielded. Breaking out of the
// loop stops the work soon, but operations beyond the last record seen may have
// been applied; to stop and miss no record, cancel the context and read on.
func (g *Graph) Stream(ctx context.Context, ops ...Op) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		c := g.newCall(internalOps(ops), nil)
		for c.Done < len(ops) {
			records, err := g.step(ctx, c)
			for i := range records {
				if !yield(publicRecord(&records[i]), nil) {
					return
				}
			}
			if err != nil {
				yield(nil, &OpError{Index: c.Done, Err: err})
				return
			}
		}
	}
}

// call is a list of operations on its way through a graph.
type call struct {
	graph.Batch
	lines []int // the line of each operation, or nil if they come from no file
	// asking is Ops with a question of the weight after each. It is made when a report first needs it.
	asking []model.Op
}

func (g *Graph) newCall(ops []model.Op, lines []int) *call {
	return &call{Batch: graph.Batch{Ops: ops, Quiet: g.quiet}, lines: lines}
}

// line is that of the operation with an index, or 0 if it has none.
func (c *call) line(op int) int {
	if c.lines == nil {
		return 0
	}
	return c.lines[op]
}

// step takes one turn at an unfinished call.
func (g *Graph) step(ctx context.Context, c *call) ([]model.Record, error) {
	if err := g.acquire(ctx); err != nil {
		return nil, err
	}
	defer g.release()
	if g.report != nil {
		return g.report.step(ctx, g.backend, c)
	}
	return g.backend.Step(ctx, &c.Batch)
}

// Apply runs the operations in order and returns their records. With an error,
// which is an [*OpError], it returns the records of all that was applied.
func (g *Graph) Apply(ctx context.Context, ops ...Op) ([]Record, error) {
	var records []Record
	for record, err := range g.Stream(ctx, ops...) {
		if err != nil {
			return records, err
		}
		records = append(records, record)
	}
	return slices.Clip(records), nil
}

// Advance is [Graph.Stream] for the one operation [AdvanceTo](t).
func (g *Graph) Advance(ctx context.Context, t float64) iter.Seq2[Swap, error] {
	return func(yield func(Swap, error) bool) {
		for record, err := range g.Stream(ctx, AdvanceTo(t)) {
			if swap, _ := record.(Swap); !yield(swap, err) {
				return
			}
		}
	}
}

// Forest lists the forest.
func (g *Graph) Forest(ctx context.Context) (Forest, error) {
	return query[Forest](ctx, g, AskForest())
}

// Next finds the swap that comes next if no update does.
func (g *Graph) Next(ctx context.Context) (Next, error) { return query[Next](ctx, g, AskNext()) }

// Bottleneck finds the heaviest edge on the forest's path from u to v.
func (g *Graph) Bottleneck(ctx context.Context, u, v string) (Bottleneck, error) {
	return query[Bottleneck](ctx, g, AskBottleneck(u, v))
}

func query[R Record](ctx context.Context, g *Graph, op Op) (answer R, err error) {
	records, err := g.Apply(ctx, op)
	if err != nil {
		return answer, err
	}
	return records[0].(R), nil
}
