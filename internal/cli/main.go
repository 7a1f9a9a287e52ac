// Package cli is the kmst command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// The exit statuses.
const (
	exitDone        = 0
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// console is the standard streams of a run.
type console struct {
	in       io.Reader
	out, err io.Writer
}

// Main runs the command line and returns the exit status.
func Main(args []string) int {
	if os.Getenv("GOGC") == "" {
		// The heap is nearly all flat arrays, so collecting often costs little and saves much memory.
		debug.SetGCPercent(35)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	status := make(chan int, 1)
	go func() { status <- execute(ctx, args, console{os.Stdin, os.Stdout, os.Stderr}) }()
	select {
	case s := <-status:
		return s
	case <-ctx.Done():
	}
	// A run notices the signal between windows and writes out what it has. One
	// that is blocked on a stream, or deep in a large window, is not waited for.
	const grace = 500 * time.Millisecond
	select {
	case s := <-status:
		return s
	case <-time.After(grace):
		return exitInterrupted
	}
}

// usageError is a fault of the command line rather than of the input.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported ends a run whose faults have been printed already.
var errReported = errors.New("some lines were skipped")

func execute(ctx context.Context, args []string, c console) int {
	root := &cobra.Command{
		Use:   "kmst",
		Short: "The exact minimum spanning forest of a graph whose weights move with time",
		Long: `kmst keeps the exact minimum spanning forest of a graph whose edges weigh
W + SLOPE·t, while time advances and edges come and go.

A GRAPH is an edge list (U V [W [SLOPE]] on each line), a CSV or TSV table or a
TNTP network. "-" reads it from standard input.`,
		SilenceErrors: true, SilenceUsage: true,
	}
	root.AddCommand(forestCommand(c), sweepCommand(c), runCommand(c), genCommand(c))
	root.SetArgs(args)
	root.SetOut(c.out)
	root.SetErr(c.err)
	started := false // cobra's own errors, which come before this, are all of usage
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }

	command, err := root.ExecuteContextC(ctx)
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return exitDone
	case ctx.Err() != nil:
		return exitInterrupted
	case misused || !started:
		fmt.Fprintf(c.err, "kmst: %v\nRun '%s --help' for usage.\n", err, command.CommandPath())
		return exitUsage
	case !errors.Is(err, errReported):
		c.complain(err)
	}
	return exitFailure
}
