package cli

import (
	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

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

// refuseColumns is for a command that was given no GRAPH.
func refuseColumns(command *cobra.Command) error {
	return refuseFlags(command, "names a column, but there is no GRAPH to read it from", "source", "target", "weight", "slope", "end-weight")
}
