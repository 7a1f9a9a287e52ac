// Package cli is the kmst command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/progress"
)

// The exit statuses. The last two are a shell's for SIGINT and SIGPIPE.
const (
	exitDone        = 0
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
	exitBrokenPipe  = 141
)

// console is what a run has of its process.
type console struct {
	in       io.Reader
	stdin    *os.File // what in is at first, if that is a file
	out, err io.Writer
	getenv   func(name string) string
	shutdown *shutdown
	progress *progress.Line // nil unless it is shown
}

// Main runs the command line and returns the exit status.
func Main(args []string) int {
	c := console{in: os.Stdin, out: os.Stdout, err: os.Stderr, getenv: os.Getenv, shutdown: new(shutdown)}
	return c.shutdown.supervise(func(ctx context.Context) int { return execute(ctx, args, c) })
}

// usageError is a fault of the command line rather than of the input.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported ends a run whose faults have been printed already.
var errReported = errors.New("some lines were skipped")

func execute(ctx context.Context, args []string, c console) int {
	c.stdin, _ = c.in.(*os.File)
	root := rootCommand(c)
	if len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		teachCompletions(root)
	}
	root.SetArgs(commandFirst(root, args))
	started := false // cobra's own errors, which come before this, are all of usage
	root.PersistentPreRunE = func(command *cobra.Command, _ []string) error {
		started = true
		return c.readEnvironment(command)
	}

	command, err := root.ExecuteContextC(ctx)
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return exitDone
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		return c.shutdown.status()
	case misused || !started:
		fmt.Fprintf(c.err, "kmst: %v\nRun '%s --help' for usage.\n", err, command.CommandPath())
		return exitUsage
	case isBrokenPipe(err):
		return exitBrokenPipe
	case ctx.Err() != nil && !c.shutdown.expected.Load():
		return exitInterrupted
	case !errors.Is(err, errReported):
		c.complain(err)
	}
	return exitFailure
}

// isBrokenPipe reports whether the reader of the output has gone.
func isBrokenPipe(err error) bool {
	failed, ok := errors.AsType[*fs.PathError](err)
	return ok && errors.Is(failed, syscall.EPIPE)
}
