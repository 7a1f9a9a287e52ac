package scale

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/kinetic-mst/kmst/internal/lab/workload"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Updates touch at most so many edges, so that a large graph need not be held.
const sampleSize = 100_000

// input is the work on one graph. It follows from a number of edges and a seed.
type input struct {
	size    int
	edges   iter.Seq[model.Edge]
	updates []model.Op
}

func (c *Config) graph(edges int, seed uint64) (iter.Seq[model.Edge], error) {
	spec := workload.Spec{Shape: c.Shape, Vertices: c.Vertices, Edges: edges, Seed: seed}
	if c.Degree > 0 {
		spec.Vertices = max(2*edges/c.Degree, 2)
	}
	return workload.Graph(spec)
}

// possibleEdges returns the size of the graph to measure, or why there is none. A lattice whose
// size follows from its edges is made whole, which may take one edge more than was asked for.
func (c *Config) possibleEdges(edges int) (int, error) {
	_, err := c.graph(edges, c.Seed)
	switch {
	case err != nil && c.Degree > 0:
		return 0, fmt.Errorf("with --degree %d: %w", c.Degree, err)
	case err != nil:
		return 0, err
	case c.Shape == "grid":
		return workload.WholeGrid(edges), nil
	}
	return edges, nil
}

// inputsFor has one for each graph of a cell. Their seeds count up from the experiment's.
func (l *Lab) inputsFor(ctx context.Context, c Cell) ([]*input, error) {
	if len(l.inputs) > 0 && l.inputs[0].size != c.Edges {
		l.inputs = nil
	}
	for len(l.inputs) < c.Graphs {
		in, err := l.config.newInput(ctx, c.Edges, l.config.Seed+uint64(len(l.inputs)))
		if err != nil {
			return nil, err
		}
		l.inputs = append(l.inputs, in)
	}
	return l.inputs[:c.Graphs], nil
}

func (c *Config) newInput(ctx context.Context, size int, seed uint64) (*input, error) {
	edges, err := c.graph(size, seed)
	if err != nil {
		return nil, err
	}
	chosen, err := sample(ctx, edges, sampleSize, seed)
	if err != nil {
		return nil, err
	}
	updates, err := workload.Updates(chosen, workload.Stream{Count: c.Updates + c.Calls, Seed: seed})
	if err != nil {
		return nil, err
	}
	return &input{size, edges, slices.Collect(updates)}, nil
}

// sample draws n edges uniformly, or all if there are no more, by a reservoir.
func sample(ctx context.Context, edges iter.Seq[model.Edge], n int, seed uint64) (chosen []model.Edge, err error) {
	r, seen := rand.New(rand.NewPCG(seed, 0)), 0
	for e := range edges {
		seen++
		if seen <= n {
			chosen = append(chosen, e)
		} else {
			i := r.IntN(seen)
			if i < n {
				chosen[i] = e
			}
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return chosen, nil
}

func (in *input) readInto(sink model.Sink) error {
	for e := range in.edges {
		if err := sink.Edge(e); err != nil {
			return err
		}
	}
	return nil
}
