package labcmd

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// Lab is the command kmst lab.
func Lab(c console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "lab",
		Short: "Run fault and scaling experiments on real nodes",
		Example: `  kmst lab chaos --nodes 5 --duration 2m
  kmst lab scale --nodes 1,2,4 --edges 100k`,
		Args: cmdline.TakesNothing,
		RunE: func(*cobra.Command, []string) error {
			return cmdline.Usagef("lab needs an experiment: chaos or scale")
		},
	}
	command.AddCommand(chaosCommand(c), scaleCommand(c))
	return command
}

// resultsDir returns an empty directory for an experiment's files: the given one, or a new temporary one.
func resultsDir(path, experiment string) (string, error) {
	if path == "" {
		return os.MkdirTemp("", "kmst-"+experiment+"-")
	}
	if err := os.MkdirAll(path, 0o755); err != nil {
		return "", console.InFile(path, err)
	}
	entries, err := os.ReadDir(path)
	if err == nil && len(entries) > 0 {
		err = errors.New("is not empty, and results are never overwritten")
	}
	if err != nil {
		return "", console.InFile(path, err)
	}
	return path, nil
}
