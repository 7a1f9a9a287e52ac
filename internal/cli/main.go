package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// Main runs the command line and returns the exit status.
func Main(args []string) int {
	c := console.Console{In: os.Stdin, Out: os.Stdout, Err: os.Stderr, Getenv: os.Getenv, Shutdown: new(console.Shutdown)}
	return c.Shutdown.Supervise(func(ctx context.Context) int { return execute(ctx, args, c) })
}

func execute(ctx context.Context, args []string, c console.Console) int {
	c.Stdin, _ = c.In.(*os.File)
	root := rootCommand(c)
	if len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		teachCompletions(root)
	}
	root.SetArgs(commandFirst(root, args))
	started := false // cobra's own errors, which come before this, are all of usage
	root.PersistentPreRunE = func(command *cobra.Command, _ []string) error {
		started = true
		return cmdline.ReadEnvironment(c, command)
	}

	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return console.ExitDone
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		return c.Shutdown.Status()
	case cmdline.IsMisuse(err) || !started:
		fmt.Fprintf(c.Err, "kmst: %v\nRun '%s --help' for usage.\n", err, command.CommandPath())
		return console.ExitUsage
	case isBrokenPipe(err):
		return console.ExitBrokenPipe
	case ctx.Err() != nil && !c.Shutdown.Expected.Load():
		return console.ExitInterrupted
	case !errors.Is(err, console.ErrReported):
		c.Complain(err)
	}
	return console.ExitFailure
}

// isBrokenPipe reports whether the reader of the output has gone.
func isBrokenPipe(err error) bool {
	failed, ok := errors.AsType[*fs.PathError](err)
	return ok && errors.Is(failed, syscall.EPIPE)
}
