package labcmd

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/connect"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/lab/scale"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
)

const (
	mostScaleNodes = 128
	mostScaleCores = 1024
	mostScaleSize  = 100_000_000
	// They are all made, and held, before the clock starts.
	mostScaleUpdates = 1_000_000
	mostScaleHeld    = 20_000_000
	// A deployment holds 1,024 graphs.
	mostScaleGraphs  = 1000
	mostScaleClients = 1000
	mostScaleRuns    = 100
)

type scaleFlags struct {
	config scale.Config
	server connect.Flags
	dir    string
	json   bool
}

func scaleCommand(c console.Console) *cobra.Command {
	f := scaleFlags{config: scale.Config{
		Grid: scale.Grid{
			Nodes: []int{1, 2, 4}, Edges: []int{10_000, 100_000}, ClusterSizes: []int{scale.Auto}, Batches: []int{scale.Auto},
			Graphs: []int{1}, Clients: []int{1},
		},
		Repeat: 1, Shape: "random", To: 1, Updates: 20_000, Calls: 300, Limit: 10 * time.Second,
	}}
	command := &cobra.Command{
		Use:   "scale",
		Short: "Measure a grid of nodes, edges, cluster sizes and batches",
		Long: `For each combination of the lists, load a generated graph, sweep it, stream
updates to it and send more one at a time. Each cell has fresh nodes on loopback,
or with --server a temporary graph. The results are CSV files and SVG plots.
The exit status is 1 if a cell fails, or answers differently from another.

With --cpu-limit each node runs in a Docker container that gets only a share of
a core, so that one machine can show what more machines would gain.

A LIST has commas between its numbers, which may be written as 50k, 1M or 1e6.`,
		Example: `  kmst lab scale --nodes 1,2,4,8 --edges 1M --output results
  kmst lab scale --nodes 1,8 --edges 1M --cpu-limit 0.2 --stored --limit 5m --repeat 3
  kmst lab scale --server a:7460 --credential-file kmst.credential --batch 1,100,auto`,
		Args: cmdline.TakesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := f.complete(c, command); err != nil {
				return err
			}
			lab, err := scale.New(f.config)
			if err != nil {
				return cmdline.Misuse(err)
			}
			if err := f.checkRig(command.Context()); err != nil {
				return err
			}
			if f.dir, err = resultsDir(f.dir, "scale"); err != nil {
				return err
			}
			return f.run(command.Context(), c, lab)
		},
	}
	f.register(command)
	return command
}

func (f *scaleFlags) register(command *cobra.Command) {
	flags, config, grid := command.Flags(), &f.config, &f.config.Grid
	flags.Var(listFlag{&grid.Nodes, amount{1, mostScaleNodes}, false}, "nodes", "a `LIST` of how many nodes to start")
	flags.Var(listFlag{&grid.Edges, amount{1, mostScaleSize}, false}, "edges", "a `LIST` of the graphs' sizes")
	flags.Var(listFlag{&grid.ClusterSizes, amount{2, mostScaleSize}, true}, "cluster-size", "a `LIST` of bounds on a cluster")
	flags.Var(listFlag{&grid.Batches, amount{1, mostScaleSize}, true}, "batch", "a `LIST` of bounds on a window")
	flags.Var(listFlag{&grid.Graphs, amount{1, mostScaleGraphs}, false}, "graphs", "a `LIST` of how many graphs to sweep and update at once")
	flags.Var(listFlag{&grid.Clients, amount{1, mostScaleClients}, false}, "clients", "a `LIST` of how many clients share the calls; more than 1 implies --stored")
	flags.BoolVar(&config.Stored, "stored", false, "use stored graphs, and sweep them as kmst sweep --graph --quiet does")
	flags.Var(amountFlag{&config.Repeat, amount{1, mostScaleRuns}}, "repeat", "run each cell `N` times, and use the median in plots and speed-ups")
	flags.Var(cmdline.Text(&config.Shape, cmdline.OneOf(workload.Shapes()...)), "shape", "the graphs' `SHAPE`, as in kmst gen")
	flags.Var(amountFlag{&config.Vertices, amount{2, mostScaleSize}}, "vertices", "give every graph `N` vertices (default: to suit the shape and --edges)")
	flags.Var(amountFlag{&config.Degree, amount{1, mostScaleSize}}, "degree", "give every graph the mean degree `D` instead")
	flags.Uint64Var(&config.Seed, "seed", 1, "the `SEED` of the graphs and the updates")
	flags.Var(cmdline.TimeOrInf(&config.To), "to", "sweep from 0 to the time `T`")
	flags.Var(amountFlag{&config.Updates, amount{0, mostScaleUpdates}}, "updates", "stream `N` updates to each graph")
	flags.Var(amountFlag{&config.Calls, amount{0, mostScaleUpdates}}, "calls", "time `N` calls of one update each")
	flags.Var(cmdline.Duration(&config.Limit, time.Millisecond), "limit", "end the sweep, the updates and the calls after this `DURATION` each")
	flags.Var(coresFlag{&config.CPULimit}, "cpu-limit", "run each node in a Docker container with so many `CORES`, such as 0.2")
	flags.BoolVar(&config.Quiet, "quiet", false, "ask the nodes for no records of swaps and changes")
	flags.Var(cmdline.Text(&f.dir, nil), "output", "save the results in `DIR` (default: a new temporary one)")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	f.server.Register(command, "measure the deployment with nodes at `HOST:PORT,...`, instead of starting nodes")
}

func (f *scaleFlags) complete(c console.Console, command *cobra.Command) (err error) {
	config := &f.config
	if config.To < 0 {
		return cmdline.Usagef("--to %v is before the start, which is 0", config.To)
	}
	if config.Vertices > 0 && config.Degree > 0 {
		return cmdline.Usagef("%s and %s cannot be used together", cmdline.Origin(c, command, "vertices"), cmdline.Origin(c, command, "degree"))
	}
	if slices.Max(config.Grid.Graphs) > mostScaleHeld/max(config.Updates+config.Calls, 1) {
		return cmdline.Usagef("--graphs times the sum of --updates and --calls must be at most %s, since all are held in memory", printing.Grouped(mostScaleHeld))
	}
	config.Servers = f.server.Addresses
	if config.Servers == nil {
		config.Binary, err = os.Executable()
		return cmp.Or(cmdline.RefuseFlags(command, "needs --server", "credential-file", "secret-file", "patience"), err)
	}
	if err := cmdline.RefuseFlags(command, "cannot be used with "+cmdline.Origin(c, command, "server")+": a deployment has the nodes that it has", "nodes", "cpu-limit"); err != nil {
		return err
	}
	config.Patience = f.server.Patience
	config.Credential, err = f.server.Credential(command)
	return err
}

func (f *scaleFlags) checkRig(ctx context.Context) error {
	if f.config.CPULimit == 0 {
		return nil
	}
	if err := fleet.CheckDocker(ctx); err != nil {
		return fmt.Errorf("--cpu-limit needs Docker, but %w", err)
	}
	return nil
}

func (f *scaleFlags) run(ctx context.Context, c console.Console, lab *scale.Lab) error {
	var report scaleReport = newScaleText(&f.config)
	if f.json {
		report = scaleJSON{}
	}
	if err := console.WriteOutput(c.Out, report.start(lab.Cells(), f.dir)); err != nil {
		return err
	}
	failed := map[int]bool{}
	for range lab.Runs() {
		release := c.Shutdown.Hold()
		r, err := lab.Next(ctx, f.dir)
		release()
		if err != nil {
			return err
		}
		if err := console.WriteOutput(c.Out, report.cell(r)); err != nil {
			return err
		}
		for _, warning := range r.Warnings {
			c.Warn(f.nameOf(r) + ": " + warning)
		}
		if r.Err != nil {
			failed[r.Number] = true
			c.Complain(fmt.Errorf("%s: %w", f.nameOf(r), r.Err))
		}
	}
	if err := console.WriteOutput(c.Out, report.end(lab, len(failed), f.config.Servers != nil)); err != nil || len(failed) == 0 {
		return err
	}
	return fmt.Errorf("%d of %s failed", len(failed), printing.Counted(lab.Cells(), "cell", "cells"))
}

func (f *scaleFlags) nameOf(r *scale.Result) string {
	if f.config.Repeat == 1 {
		return fmt.Sprint("cell ", r.Number)
	}
	return fmt.Sprintf("cell %d, run %d", r.Number, r.Run)
}
