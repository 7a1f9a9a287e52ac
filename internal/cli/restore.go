package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

func restoreCommand(c console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:   "restore FILE",
		Short: "Create the graphs of a backup",
		Long: `Create the graphs of a backup. None is created if the backup is damaged or one
of the names is taken. "-" reads standard input.`,
		Example: `  kmst restore monday.kmst
  gunzip < monday.kmst.gz | kmst restore -`,
		Args: takes("FILE", 1),
		RunE: func(command *cobra.Command, args []string) error {
			in, err := c.open(args[0])
			if err != nil {
				return err
			}
			defer in.close()
			if isTerminal(in.Reader) {
				return usagef("a backup cannot be typed; give a FILE, or redirect the input")
			}
			return f.withDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				graphs, err := c.restore(ctx, d, in)
				switch {
				case err != nil && len(graphs) == 0:
					return err
				case f.json:
					return cmp.Or(err, writeOutput(c.out, transferJSON("restore", graphs)))
				}
				return cmp.Or(err, writeOutput(c.err, transferText("Restored", graphs)))
			})
		},
	}
	f.register(command)
	return command
}

// restore returns the graphs that were created, even with an error.
func (c console) restore(ctx context.Context, d *kmst.Deployment, in *input) ([]kmst.GraphInfo, error) {
	defer c.shutdown.hold()()
	file, _ := in.Reader.(*os.File)
	if _, whole := in.size(); !whole {
		// A backup is read twice: to check it, and to load it.
		var err error
		if file, err = os.CreateTemp("", "kmst-restore-*"); err == nil {
			defer os.Remove(file.Name())
			defer file.Close()
			err = spool(file, in.interruptible(ctx))
		}
		if err != nil {
			return nil, fmt.Errorf("cannot copy %s to a temporary file: %w", in.name, err)
		}
	}
	graphs, err := d.Restore(ctx, file)
	if errors.Is(err, kmst.ErrInvalid) {
		err = inFile(in.name, err)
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
