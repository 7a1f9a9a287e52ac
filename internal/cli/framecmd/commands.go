// Package framecmd has the commands that follow a forest through a table of samples: series and track.
package framecmd

import (
	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
)

const serverUsage = "solve the frames on the deployment with nodes at `HOST:PORT,...`, instead of in this process"

// Series is the command kmst series.
func Series(c console.Console) *cobra.Command {
	var f flags
	command := &cobra.Command{
		Use:   "series TABLE...",
		Short: "Follow the forest of links whose costs were sampled over time",
		Long: `Follow the minimum spanning forest of links whose costs were sampled over time.
The sampled times are frames. Between two of them each cost moves in a straight
line, and every swap on the way is found exactly. A link is present from its
first sample to its last.

A TABLE is long, with the columns source, target, time and weight, or wide, with
source, target and a column for each time. Several graph files, or a folder of
them, are a series too: one file for each time. Times may be numbers, dates or
times of day.

The run ends with the peak of the forest's longest edge, and the costs that this
edge stays within for 50, 90 and 99% of the time.`,
		Example: `  kmst series examples/commute.csv
  kmst series examples/commute.csv --quiet --threshold 15 --dwell
  kmst series examples/commute.csv --quiet --output frames.csv
  kmst series links.csv --time datetime --weight pdr --maximum --every 1h --json`,
		Args: func(command *cobra.Command, args []string) error {
			return cmdline.Takes("TABLE", 1)(command, args[:min(len(args), 1)])
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
		RunE:              func(command *cobra.Command, args []string) error { return f.run(c, command, args) },
	}
	f.registerAnswers(command, "count the groups that links costing at most `X` make (with --maximum, at least X)")
	f.report.Register(command)
	f.table.RegisterSeries(command)
	command.Flags().BoolVar(&f.stats, "stats", false, "end with a JSON line about the engines, on standard error")
	loading.RegisterMaximum(command, &f.engine)
	loading.RegisterClusterSize(command, &f.engine)
	command.Flags().Var(cmdline.Count(&f.engine.Batch, 1), "batch", "put at most `N` swaps in a window (default: adaptive)")
	f.server.Register(command, serverUsage)
	return command
}

// Track is the command kmst track.
func Track(c console.Console) *cobra.Command {
	var f flags
	command := &cobra.Command{
		Use:   "track TABLE",
		Short: "Follow the Euclidean tree of moving points",
		Long: `Follow the shortest tree that joins some moving objects. The times at which their
positions were sampled are frames. Between two of them each object moves in a
straight line, and every swap on the way is found exactly. An object is present
from its first sample to its last.

A TABLE has the columns id, time, x, y and perhaps z, or latitude and longitude,
which give lengths in metres. It may also be a movement file of ns-2 or
BonnMotion, or SUMO's floating car data. Times may be numbers, dates or times of day.

The tree's longest edge is the range that keeps everyone connected. The run ends
with its peak, and the ranges that suffice for 50, 90 and 99% of the time.`,
		Example: `  kmst track examples/hikers.csv
  kmst track examples/hikers.csv --quiet --threshold 410 --dwell
  kmst track examples/drones.csv --quiet --report drones.html
  kmst track ships.csv --every 10m --max-gap 2h --json
  kmst track walkers.txt --time 1 --id 2 --position 3,4`,
		Args: cmdline.Takes("TABLE", 1),
		RunE: func(command *cobra.Command, args []string) error { return f.run(c, command, args) },
	}
	f.registerAnswers(command, "count the groups that a range of `X` makes, and the share of the time with just one")
	f.report.RegisterReport(command)
	f.table.RegisterTrack(command)
	command.Flags().BoolVar(&f.stats, "stats", false, "end with a JSON line about the run, on standard error")
	f.server.Register(command, serverUsage)
	return command
}
