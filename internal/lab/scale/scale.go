// Package scale measures a deployment over a grid of settings. Each cell of the
// grid loads generated graphs, sweeps them, streams updates to them and then sends
// more singly. What the nodes consume is read from their metrics between phases.
package scale

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

// Config is an experiment.
type Config struct {
	Grid Grid
	// Repeat is how many times each cell runs, at least once.
	Repeat int

	Shape string
	// At most one of these is set. Otherwise the vertices suit the shape.
	Vertices, Degree int
	Seed             uint64

	// To is the time at which the sweep ends.
	To float64
	// Updates are streamed to each graph. Then the clients share Calls more to the first, and send them one at a time.
	Updates, Calls int
	// Limit ends a phase at its first answer after so long. It does not end a load.
	Limit time.Duration
	// Quiet asks for no records of swaps and changes.
	Quiet bool
	// Stored gives the graphs names, and sweeps them as kmst sweep --graph --quiet does.
	// A grid with several clients implies it, since they can only share a graph by its name.
	Stored bool

	// Servers are those of a deployment. Without any, each cell runs Binary as its nodes.
	Servers    []string
	Credential *trust.Credential
	Patience   time.Duration
	Binary     string
	// CPULimit, unless it is 0, runs each of those nodes in a container with so much processor time.
	CPULimit fleet.Cores
}

// Lab runs the cells of an experiment, one at a time. It runs them all before it repeats
// any, so that a slow spell of the machine does not fall on all the runs of one cell.
type Lab struct {
	config  Config
	cells   []Cell
	results []*Result
	inputs  []*input // These have the latest cell's size, since the next often has the same.
}

// New fails if the grid has a graph that cannot be generated.
func New(c Config) (*Lab, error) {
	grid := c.Grid
	grid.Edges = nil
	for _, edges := range c.Grid.Edges {
		possible, err := c.possibleEdges(edges)
		if err != nil {
			return nil, err
		}
		grid.Edges = append(grid.Edges, possible)
	}
	if c.Servers != nil {
		grid.Nodes = []int{0} // until they are counted
	}
	c.Stored = c.Stored || slices.Max(grid.Clients) > 1
	return &Lab{config: c, cells: grid.cells()}, nil
}

// Cells counts them.
func (l *Lab) Cells() int { return len(l.cells) }

// Runs counts the calls of Next that the experiment takes.
func (l *Lab) Runs() int { return len(l.cells) * l.config.Repeat }

// Next runs the next cell, and brings the files in dir up to date. A cell's own
// failure is in its result. An error ends the experiment. Either way, nothing is left running.
func (l *Lab) Next(ctx context.Context, dir string) (*Result, error) {
	round, i := len(l.results)/len(l.cells), len(l.results)%len(l.cells)
	r := &Result{Number: i + 1, Run: round + 1, Cell: l.cells[i], stored: l.config.Stored, cpuLimit: l.config.CPULimit}
	if l.config.Servers != nil {
		r.Err = l.measure(ctx, l.config.Servers, r)
	} else {
		logs := filepath.Join(dir, "logs", fmt.Sprint("cell", r.Number))
		if r.Run > 1 {
			logs += fmt.Sprint("-run", r.Run)
		}
		r.Err = l.config.withLocalNodes(ctx, logs, r.Nodes, func(servers []string) error { return l.measure(ctx, servers, r) })
	}
	if r.Err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	r.Err = cmp.Or(r.Err, r.disagreement(l.results))
	l.results = append(l.results, r)
	l.compare()
	return r, l.save(dir)
}
