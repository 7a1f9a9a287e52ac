package graphcmd

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

// Sweep is the command kmst sweep.
func Sweep(c console.Console) *cobra.Command {
	var forest bool
	var dwell dwellFlags
	to := math.Inf(1)
	f := graphFlags{to: &to, options: kmst.Options{Lazy: true, Fixed: true}}
	command := &cobra.Command{
		Use:   "sweep [GRAPH]",
		Short: "List every swap of the forest as time advances",
		Long:  "List every swap of the forest as time advances.\n\n" + storedHelp("--from"),
		Example: `  kmst sweep examples/islands.csv --to 20 --forest
  kmst sweep examples/islands.csv --report islands.html
  kmst sweep examples/islands.csv --quiet --swaps swaps.csv
  kmst sweep examples/islands.csv --to 20 --quiet --dwell
  kmst sweep roads.tntp --weight length --end-weight free_flow_time --to 1 --json
  kmst sweep examples/islands.csv --to 5 --server 127.0.0.1:7460 --graph islands`,
		Args: cmdline.Takes("GRAPH", 0),
		RunE: func(command *cobra.Command, args []string) error {
			path, err := f.graphPath(command, args)
			if err != nil {
				return err
			}
			startKnown := !f.isStored(path) || cmdline.Origin(c, command, "from") != ""
			if startKnown && to < f.options.From {
				return cmdline.Usagef("--to %v is before --from %v", to, f.options.From)
			}
			ops := []kmst.Op{kmst.AdvanceTo(to)}
			if forest {
				ops = []kmst.Op{kmst.AskForest(), kmst.AdvanceTo(to)}
			}
			f.caller().WantSlopes = true
			unbounded := path != "" && f.columns.EndWeight != "" && cmdline.Origin(c, command, "to") == ""
			f.showLabels()
			return dwell.withGraph(c, command, &f, path, func(ctx context.Context, s *session) error {
				if err := s.stream(ctx, ops...); err != nil || !unbounded {
					return err
				}
				return s.warnPastEndWeights(ctx)
			})
		},
	}
	f.registerClock(command, "from", "the time `T0` to start at")
	command.Flags().Var(cmdline.TimeOrInf(&to), "to", "the time `T1` to stop at; inf stops at the last swap")
	command.Flags().BoolVar(&forest, "forest", false, "list the first forest too")
	dwell.register(command)
	f.registerSwaps(command, "swaps")
	f.report.Register(command)
	f.register(command)
	return command
}

// warnPastEndWeights warns if a sweep has gone beyond t = 1, the last time for which its file gave the weights.
func (s *session) warnPastEndWeights(ctx context.Context) error {
	now, err := s.graph.Summary(ctx)
	if err != nil || now.T <= 1 {
		return err
	}
	if err := s.flush(); err != nil {
		return err
	}
	s.Warn("--end-weight gives the weights at t = 1, but the sweep ran on to " + printing.TimeText(now.T) +
		" by extrapolating them; give --to 1 to stop there, or --to inf if that is meant")
	return nil
}
