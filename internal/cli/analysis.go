package cli

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

// analysisFlags are shared by the commands that ask about a graph at one time, and never change it.
type analysisFlags struct {
	json    bool
	options kmst.Options
	columns kmst.ReadOptions
}

func (f *analysisFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(timeFlag{t: &f.options.From}, "at", "the time `T`")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	registerColumns(command, &f.columns)
	registerMaximum(command, &f.options)
	registerEngine(command, &f.options)
}

func (c console) analyze(command *cobra.Command, f *analysisFlags, path string) (*kmst.Analysis, error) {
	if err := checkColumns(f.columns); err != nil {
		return nil, err
	}
	if err := checkEngine(command, &f.options); err != nil {
		return nil, err
	}
	in, err := c.open(path)
	if err != nil {
		return nil, err
	}
	defer in.close()
	f.columns.Warn = c.warn
	return kmst.Analyze(command.Context(), embeddedSource(in, 0, f.columns), f.options)
}

func weightAt(e *kmst.Edge, t float64) float64 { return math.FMA(e.Slope, t, e.W) }
