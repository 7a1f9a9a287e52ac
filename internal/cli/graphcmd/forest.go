package graphcmd

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// Forest is the command kmst forest.
func Forest(c console.Console) *cobra.Command {
	f := graphFlags{options: kmst.Options{Lazy: true}, asksOnlyForest: true}
	var output outputFlags
	command := &cobra.Command{
		Use:   "forest [GRAPH]",
		Short: "List the minimum spanning forest at one time",
		Long:  "List the minimum spanning forest at one time.\n\n" + storedHelp("--at"),
		Example: `  kmst forest examples/islands.csv
  kmst forest examples/islands.csv --at 10 --json
  kmst forest examples/islands.csv --output forest.csv
  kmst forest --server 127.0.0.1:7460 --graph islands`,
		Args: cmdline.Takes("GRAPH", 0),
		RunE: func(command *cobra.Command, args []string) error {
			path, err := f.graphPath(command, args)
			if err != nil {
				return err
			}
			if output.path != "" {
				return saveForest(c, command, &f, output, path)
			}
			if err := cmdline.RefuseFlags(command, "needs --output", "output-format"); err != nil {
				return err
			}
			f.showLabels()
			return withGraph(c, command, &f, path, func(ctx context.Context, s *session) error {
				return s.stream(ctx, kmst.AskForest())
			})
		},
	}
	f.registerClock(command, "at", "the time `T`")
	output.register(command)
	f.register(command)
	return command
}
