package labcmd

import (
	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
)

func genRadiosCommand(c console.Console, seed *uint64) *cobra.Command {
	radios, moves, query := workload.Radios{Count: 100}, 0, false
	command := &cobra.Command{
		Use:   "radios",
		Short: "Write the complete graph of some radios, or the updates as they move",
		Long: `Write a link between every two radios in a square, weighed by their distance.
With --moves, write operations for that graph instead: in each move one radio
takes a step, and its links are reweighed, blocked or restored.`,
		Example: `  kmst gen radios --vertices 500 > radios.txt
  kmst gen radios --vertices 500 --moves 100 --query | kmst run radios.txt --engine sqrt --quiet`,
		Args: cmdline.TakesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			radios.Seed = *seed
			if err := radios.Check(); err != nil {
				return cmdline.Misuse(err)
			}
			if moves > 0 {
				return writeLines(command.Context(), c, radios.Moves(moves, query), appendOp)
			}
			if err := cmdline.RefuseFlags(command, "needs --moves", "query"); err != nil {
				return err
			}
			return writeLines(command.Context(), c, radios.Graph(), appendEdge)
		},
	}
	command.Flags().Var(cmdline.Count(&radios.Count, 2), "vertices", "the number `N` of radios")
	command.Flags().Var(cmdline.Count(&moves, 1), "moves", "write the operations of `K` moves")
	command.Flags().BoolVar(&query, "query", false, "ask for the weight after each move")
	return command
}
