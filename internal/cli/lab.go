package cli

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"
)

func labCommand(c console) *cobra.Command {
	command := &cobra.Command{
		Use:   "lab",
		Short: "Run fault and scaling experiments on real nodes",
		Example: `  kmst lab chaos --nodes 5 --duration 2m
  kmst lab scale --nodes 1,2,4 --edges 100k`,
		Args: takesNothing,
		RunE: func(*cobra.Command, []string) error {
			return usagef("lab needs an experiment: chaos or scale")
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
		return "", inFile(path, err)
	}
	entries, err := os.ReadDir(path)
	if err == nil && len(entries) > 0 {
		err = errors.New("is not empty, and results are never overwritten")
	}
	if err != nil {
		return "", inFile(path, err)
	}
	return path, nil
}

// durationFlag is a duration with a lower bound.
type durationFlag struct {
	d     *time.Duration
	least time.Duration
}

func (f durationFlag) Type() string   { return "duration" }
func (f durationFlag) String() string { return f.d.String() }

func (f durationFlag) Set(text string) (err error) {
	if *f.d, err = time.ParseDuration(text); err != nil || *f.d < f.least {
		return fmt.Errorf("it must be a duration such as 90s or 5m, at least %v", f.least)
	}
	return nil
}
