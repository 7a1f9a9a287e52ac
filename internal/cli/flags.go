package cli

import (
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/formats"
)

// timeFlag is a time, spelt as in a file.
type timeFlag struct {
	t       *float64
	endless bool // inf is allowed
}

func (f timeFlag) Type() string { return "time" }

func (f timeFlag) String() string {
	if math.IsInf(*f.t, 1) {
		return "inf"
	}
	return strconv.FormatFloat(*f.t, 'g', -1, 64)
}

func (f timeFlag) Set(text string) (err error) {
	if f.endless && strings.EqualFold(text, "inf") {
		*f.t = math.Inf(1)
		return nil
	}
	*f.t, err = formats.ParseNumber(text)
	return err
}

// graphFlags are shared by the commands that answer about a graph.
type graphFlags struct {
	json, stats bool
	options     kmst.Options
	columns     kmst.ReadOptions
}

func (f *graphFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	flags.BoolVar(&f.options.Quiet, "quiet", false, "leave out swaps and changes")
	registerColumns(command, &f.columns)
	flags.BoolVar(&f.stats, "stats", false, "end with a JSON line about the engine, on standard error")
	flags.IntVar(&f.options.ClusterSize, "cluster-size", 0, "bound the size of a cluster to `Z`, at least 2 (default: follows the graph)")
	flags.IntVar(&f.options.Batch, "batch", 0, "put at most `N` updates and swaps in a window (default: adaptive)")
}

func registerColumns(command *cobra.Command, columns *kmst.ReadOptions) {
	flags := command.Flags()
	flags.StringVar(&columns.Source, "source", "", "the `COLUMN` of one end of an edge")
	flags.StringVar(&columns.Target, "target", "", "the `COLUMN` of the other end")
	flags.StringVar(&columns.Weight, "weight", "", "the `COLUMN` of the weight at t = 0")
	flags.StringVar(&columns.Slope, "slope", "", "the `COLUMN` of the slope")
	flags.StringVar(&columns.EndWeight, "end-weight", "", "the `COLUMN` of the weight at t = 1, in place of a slope")
}

func checkColumns(columns kmst.ReadOptions) error {
	if columns.Slope != "" && columns.EndWeight != "" {
		return usagef("give --slope or --end-weight, not both")
	}
	return nil
}

func (f *graphFlags) check(command *cobra.Command) error {
	switch flags := command.Flags(); {
	case flags.Changed("cluster-size") && f.options.ClusterSize < 2:
		return usagef("--cluster-size must be at least 2")
	case flags.Changed("batch") && f.options.Batch < 1:
		return usagef("--batch must be at least 1")
	}
	return checkColumns(f.columns)
}

// takes accepts between least and most arguments, of which the first is called what.
func takes(what string, least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usagef("%s needs a %s", command.Name(), what)
		case len(args) > most:
			return usagef("unexpected argument %q", args[most])
		}
		return nil
	}
}
