package deploycmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// restoreChoice is what to take from a backup. The zero value is every graph, under its own name.
type restoreChoice struct {
	names   []string
	newName string
}

// Restore is the command kmst restore.
func Restore(c console.Console) *cobra.Command {
	var f clientFlags
	var choice restoreChoice
	command := &cobra.Command{
		Use:   "restore FILE",
		Short: "Create the graphs of a backup",
		Long: `Create the graphs of a backup, or those of --graph. None is created if the backup
is damaged or lacks one, or if a name is taken. "-" reads standard input.`,
		Example: `  kmst restore monday.kmst
  kmst restore monday.kmst --graph roads
  kmst restore monday.kmst --graph roads --as roads-monday
  gunzip < monday.kmst.gz | kmst restore -`,
		Args: cmdline.Takes("FILE", 1),
		RunE: func(command *cobra.Command, args []string) error {
			if choice.newName != "" && len(choice.names) > 1 {
				return cmdline.Usagef("--as names one graph, and --graph chooses %d", len(choice.names))
			}
			in, err := c.Open(args[0])
			if err != nil {
				return err
			}
			defer in.Close()
			if console.IsTerminal(in.Reader) {
				return cmdline.Usagef("a backup cannot be typed; give a FILE, or redirect the input")
			}
			return f.WithDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				graphs, err := restore(ctx, c, d, in, choice)
				switch {
				case err != nil && len(graphs) == 0:
					return err
				case f.json:
					return cmp.Or(err, console.WriteOutput(c.Out, transferJSON("restore", graphs)))
				}
				return cmp.Or(err, console.WriteOutput(c.Err, transferText("Restored", graphs)))
			})
		},
	}
	command.Flags().Var(cmdline.GraphNames(&choice.names), "graph", "restore only the graphs `NAME,...` (default: all; KMST_GRAPH is ignored)")
	command.Flags().Var(cmdline.Text(&choice.newName, cmdline.CheckGraphName), "as", "give the one graph of --graph, or of the backup, this new `NAME` (KMST_AS is ignored)")
	cmdline.IgnoreVariable(command, "graph")
	cmdline.IgnoreVariable(command, "as")
	f.register(command)
	return command
}

// restore returns the graphs that were created, even with an error.
func restore(ctx context.Context, c console.Console, d *kmst.Deployment, in *console.Input, choice restoreChoice) ([]kmst.GraphInfo, error) {
	defer c.Shutdown.Hold()()
	file, _ := in.Reader.(*os.File)
	if _, whole := in.Size(); !whole {
		// A backup is read twice: to check it, and to load it.
		var err error
		file, err = os.CreateTemp("", "kmst-restore-*")
		if err == nil {
			defer os.Remove(file.Name())
			defer file.Close()
			err = spool(file, in.Interruptible(ctx))
		}
		if err != nil {
			return nil, fmt.Errorf("cannot copy %s to a temporary file: %w", in.Name, err)
		}
	}
	graphs, err := d.RestoreGraphs(ctx, file, choice.names, choice.newName)
	switch {
	case errors.Is(err, kmst.ErrInvalid):
		err = console.InFile(in.Name, err)
	case errors.Is(err, kmst.ErrGraphExists) && choice.newName != "":
		err = fmt.Errorf("%w; give --as a name that is free", err)
	case errors.Is(err, kmst.ErrGraphExists):
		err = fmt.Errorf("%w; choose what to restore with --graph NAME, and add --as NEW to restore a graph beside the live one", err)
	}
	return graphs, err
}

func spool(file *os.File, r io.Reader) error {
	if _, err := io.Copy(file, r); err != nil {
		return err
	}
	_, err := file.Seek(0, io.SeekStart)
	return err
}
