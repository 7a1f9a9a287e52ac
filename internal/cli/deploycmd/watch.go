package deploycmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

// Watch is the command kmst watch.
func Watch(c console.Console) *cobra.Command {
	var f clientFlags
	var name string
	var from int
	command := &cobra.Command{
		Use:   "watch NAME",
		Short: "Follow the swaps and changes of a stored graph",
		Long: `Print the swaps and changes of a stored graph as they are committed, until
interrupted. They are numbered from 1. To resume, give --from the number after
the last one seen; only the most recent are kept.`,
		Example: `  kmst watch islands
  kmst watch --graph islands --from 1 --json`,
		Args: cmdline.Takes("graph's NAME", 0),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) > 0 && command.Flags().Changed("graph") {
				return cmdline.Usagef("give NAME or --graph, not both")
			}
			name = cmp.Or(cmdline.Optional(args), name)
			if name == "" {
				return cmdline.Usagef("watch needs a graph's NAME")
			}
			if err := cmdline.CheckGraphName(name); err != nil {
				return cmdline.Misuse(err)
			}
			c.Shutdown.Expected.Store(true)
			return f.WithDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				return watch(ctx, d, name, uint64(from), printing.New(c, f.json))
			})
		},
	}
	command.Flags().Var(cmdline.Text(&name, cmdline.CheckGraphName), "graph", "the graph's `NAME`, in place of the argument")
	command.Flags().Var(cmdline.Count(&from, 1), "from", "start at record number `SEQ` (default: the next to come)")
	f.register(command)
	return command
}

func watch(ctx context.Context, d *kmst.Deployment, name string, from uint64, out *printing.Printer) error {
	for event, err := range d.Watch(ctx, name, from) {
		if errors.Is(err, kmst.ErrTooOld) {
			return fmt.Errorf("%w; read the present state with kmst forest, and watch without --from", err)
		} else if err != nil {
			return err
		}
		if err := out.Event(event); err != nil {
			return err
		}
	}
	return nil
}
