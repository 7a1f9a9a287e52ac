package framecmd

import (
	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/connect"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/reporting"
	"github.com/kinetic-mst/kmst/internal/cli/sampling"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
)

// flags are those of either command.
type flags struct {
	json, quiet, forest, dwell, stats bool
	threshold                         float64
	output                            string
	table                             sampling.Flags
	report                            reporting.Flags
	// engine has Maximum, ClusterSize and Batch.
	engine kmst.Options
	server connect.Flags
}

// registerAnswers adds the flags that choose what is printed.
func (f *flags) registerAnswers(command *cobra.Command, thresholdUsage string) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(cmdline.Time(&f.threshold), "threshold", thresholdUsage)
	flags.Lookup("threshold").DefValue = ""
	flags.BoolVar(&f.dwell, "dwell", false, "give the share of the time that each edge spends in the forest")
	flags.Var(cmdline.Text(&f.output, nil), "output", "also save the frames, or with --dwell the shares, in `FILE` as CSV; with -, print that and nothing else")
	flags.BoolVar(&f.forest, "forest", false, "list the first forest too")
	flags.BoolVar(&f.quiet, "quiet", false, "leave out swaps and changes")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
}

// options are those of the records that are printed.
func (f *flags) options(c console.Console, command *cobra.Command) history.Options {
	opts := history.Options{Forest: f.forest, Dwell: f.dwell, Quiet: f.quiet, Maximum: f.engine.Maximum}
	opts.Tune(f.engine.ClusterSize, f.engine.Batch)
	if cmdline.Origin(c, command, "threshold") != "" {
		opts.Threshold = &f.threshold
	}
	return opts
}
