package cmdline

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
)

// usageError is a fault of the command line rather than of the input.
type usageError struct{ error }

// Misuse marks err as a fault of the command line, which has an exit status of its own.
func Misuse(err error) error { return usageError{err} }

// IsMisuse reports whether err is a fault of the command line.
func IsMisuse(err error) bool {
	_, misused := errors.AsType[usageError](err)
	return misused
}

// Usagef is [Misuse] of a formatted error.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Takes accepts one argument, which is called what, or none if least is 0.
func Takes(what string, least int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return Usagef("%s needs a %s", command.Name(), what)
		case len(args) > 1:
			return Usagef("unexpected argument %q", args[1])
		case slices.Contains(args, ""):
			return Usagef("%s needs a %s, and was given an empty argument", command.Name(), what)
		}
		return nil
	}
}

// TakesNothing refuses any argument.
func TakesNothing(_ *cobra.Command, args []string) error {
	if len(args) > 0 {
		return Usagef("unexpected argument %q", args[0])
	}
	return nil
}

// Optional is the one argument, or "".
func Optional(args []string) string {
	if len(args) == 0 {
		return ""
	}
	return args[0]
}

// RefuseFlags fails if one of the flags is on the command line. Their variables
// are let pass, because an environment is shared by runs of many kinds.
func RefuseFlags(command *cobra.Command, reason string, flags ...string) error {
	for _, flag := range flags {
		if command.Flags().Changed(flag) {
			return Usagef("--%s %s", flag, reason)
		}
	}
	return nil
}
