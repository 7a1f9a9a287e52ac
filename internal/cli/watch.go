package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

func watchCommand(c console) *cobra.Command {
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
		Args: takes("graph's NAME", 0),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) > 0 && command.Flags().Changed("graph") {
				return usagef("give NAME or --graph, not both")
			}
			if name = cmp.Or(optional(args), name); name == "" {
				return usagef("watch needs a graph's NAME")
			}
			if err := checkGraphName(name); err != nil {
				return usageError{err}
			}
			c.shutdown.expected.Store(true)
			return f.withDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				return watch(ctx, d, name, uint64(from), newPrinter(c, f.json))
			})
		},
	}
	command.Flags().Var(textFlag{&name, checkGraphName}, "graph", "the graph's `NAME`, in place of the argument")
	command.Flags().Var(countFlag{&from, 1}, "from", "start at record number `SEQ` (default: the next to come)")
	f.register(command)
	return command
}

func watch(ctx context.Context, d *kmst.Deployment, name string, from uint64, out *printer) error {
	for event, err := range d.Watch(ctx, name, from) {
		if errors.Is(err, kmst.ErrTooOld) {
			return fmt.Errorf("%w; read the present state with kmst forest, and watch without --from", err)
		} else if err != nil {
			return err
		}
		if err := out.event(event); err != nil {
			return err
		}
	}
	return nil
}
