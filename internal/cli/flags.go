package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"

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
	parse := formats.ParseNumber
	if f.endless {
		parse = formats.ParseTime
	}
	*f.t, err = parse(text)
	return err
}

// countFlag is a decimal integer with a lower bound.
type countFlag struct {
	n     *int
	least int
}

func (f countFlag) Type() string   { return "int" }
func (f countFlag) String() string { return strconv.Itoa(*f.n) }

func (f countFlag) Set(text string) (err error) {
	if *f.n, err = strconv.Atoi(text); err != nil || *f.n < f.least {
		return fmt.Errorf("it must be a whole number, at least %d", f.least)
	}
	return nil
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
	flags.Var(countFlag{&f.options.ClusterSize, 2}, "cluster-size", "bound the size of a cluster to `Z`, at least 2 (default: follows the graph)")
	flags.Var(countFlag{&f.options.Batch, 1}, "batch", "put at most `N` updates and swaps in a window (default: adaptive)")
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

// takes accepts one argument, which is called what, or none if least is 0.
func takes(what string, least int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usagef("%s needs a %s", command.Name(), what)
		case len(args) > 1:
			return usagef("unexpected argument %q", args[1])
		case slices.Contains(args, ""):
			return usagef("%s needs a %s, and was given an empty argument", command.Name(), what)
		}
		return nil
	}
}
