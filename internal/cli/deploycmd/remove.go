package deploycmd

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

// Remove is the command kmst remove.
func Remove(c console.Console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:   "remove HOST:PORT",
		Short: "Take the vote from a node that has stopped for good",
		Long: `Take the vote from a node that has stopped for good, so that the others no
longer count it toward a majority. Name it as kmst status does.`,
		Example: "  kmst remove c:7460 --server a:7460 --credential-file kmst.credential",
		Args:    cmdline.Takes("node's HOST:PORT", 1),
		RunE: func(command *cobra.Command, args []string) error {
			address := args[0]
			if err := cmdline.CheckAddress(address); err != nil {
				return cmdline.Misuse(err)
			}
			return f.WithDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				if err := d.Remove(ctx, address); err != nil {
					return err
				}
				if f.json {
					return console.WriteOutput(c.Out, printing.NewObject(nil, "remove").Text("address", address).Close())
				}
				return console.WriteOutput(c.Out, fmt.Appendf(nil, "Removed %s\n", address))
			})
		},
	}
	f.register(command)
	return command
}
