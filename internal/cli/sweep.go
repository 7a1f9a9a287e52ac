package cli

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

func forestCommand(c console) *cobra.Command {
	var f graphFlags
	command := &cobra.Command{
		Use:   "forest GRAPH",
		Short: "List the minimum spanning forest at one time",
		Example: `  kmst forest examples/islands.csv
  kmst forest examples/islands.csv --at 10 --json`,
		Args: takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			return c.withGraph(command, &f, args[0], func(ctx context.Context, s *session) error {
				return s.stream(ctx, nil, kmst.AskForest())
			})
		},
	}
	command.Flags().Var(timeFlag{t: &f.options.From}, "at", "the time `T`")
	f.register(command)
	return command
}

func sweepCommand(c console) *cobra.Command {
	var f graphFlags
	var forest bool
	to := math.Inf(1)
	command := &cobra.Command{
		Use:   "sweep GRAPH",
		Short: "List every swap of the forest as time advances",
		Example: `  kmst sweep examples/islands.csv --to 20 --forest
  kmst sweep roads.tntp --weight length --end-weight free_flow_time --to 1 --json`,
		Args: takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			if to < f.options.From {
				return usagef("--to %v is before --from %v", to, f.options.From)
			}
			ops := []kmst.Op{kmst.AdvanceTo(to)}
			if forest {
				ops = []kmst.Op{kmst.AskForest(), kmst.AdvanceTo(to)}
			}
			return c.withGraph(command, &f, args[0], func(ctx context.Context, s *session) error {
				return s.stream(ctx, nil, ops...)
			})
		},
	}
	command.Flags().Var(timeFlag{t: &f.options.From}, "from", "the time `T0` to start at")
	command.Flags().Var(timeFlag{t: &to, endless: true}, "to", "the time `T1` to stop at; inf stops at the last swap")
	command.Flags().BoolVar(&forest, "forest", false, "list the first forest too")
	f.register(command)
	return command
}
