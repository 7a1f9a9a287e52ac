package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

func removeCommand(c console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:   "remove HOST:PORT",
		Short: "Take the vote from a node that has stopped for good",
		Long: `Take the vote from a node that has stopped for good, so that the others no
longer count it toward a majority. Name it as kmst status does.`,
		Example: "  kmst remove c:7460 --server a:7460 --credential-file kmst.credential",
		Args:    takes("node's HOST:PORT", 1),
		RunE: func(command *cobra.Command, args []string) error {
			address := args[0]
			if err := checkAddress(address); err != nil {
				return usageError{err}
			}
			return f.withDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				if err := d.Remove(ctx, address); err != nil {
					return err
				}
				if f.json {
					return writeOutput(c.out, newObject(nil, "remove").text("address", address).close())
				}
				return writeOutput(c.out, fmt.Appendf(nil, "Removed %s\n", address))
			})
		},
	}
	f.register(command)
	return command
}
