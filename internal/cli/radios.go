package cli

import (
	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/lab/workload"
)

func genRadiosCommand(c console, seed *uint64) *cobra.Command {
	radios, moves, query := workload.Radios{Count: 100}, 0, false
	command := &cobra.Command{
		Use:   "radios",
		Short: "Write the complete graph of some radios, or the updates as they move",
		Long: `Write a link between every two radios in a square, weighed by their distance.
With --moves, write operations for that graph instead: in each move one radio
takes a step, and its links are reweighed, blocked or restored.`,
		Example: `  kmst gen radios --vertices 500 > radios.txt
  kmst gen radios --vertices 500 --moves 100 --query | kmst run radios.txt --engine sqrt --quiet`,
		Args: takesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			radios.Seed = *seed
			if err := radios.Check(); err != nil {
				return usageError{err}
			}
			if moves > 0 {
				return writeLines(command.Context(), c, radios.Moves(moves, query), appendOp)
			}
			if err := refuseFlags(command, "needs --moves", "query"); err != nil {
				return err
			}
			return writeLines(command.Context(), c, radios.Graph(), appendEdge)
		},
	}
	command.Flags().Var(countFlag{&radios.Count, 2}, "vertices", "the number `N` of radios")
	command.Flags().Var(countFlag{&moves, 1}, "moves", "write the operations of `K` moves")
	command.Flags().BoolVar(&query, "query", false, "ask for the weight after each move")
	return command
}
