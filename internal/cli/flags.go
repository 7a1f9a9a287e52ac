package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

// graphFlags are shared by the commands that answer about a graph.
type graphFlags struct {
	json, stats bool
	options     kmst.Options
	columns     kmst.ReadOptions
	server      serverFlags
	report      reportFlags
	name        string // of the stored graph

	clockFlag string   // the name of the flag that sets options.From
	to        *float64 // where a sweep stops

	opsBytes int64 // the size of the file that --ops names, if known
}

func (f *graphFlags) registerClock(command *cobra.Command, flag, usage string) {
	f.clockFlag = flag
	command.Flags().Var(timeFlag{t: &f.options.From}, flag, usage+" (default: 0, or a stored graph's clock)")
}

func (f *graphFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	flags.BoolVar(&f.options.Quiet, "quiet", false, "leave out swaps and changes")
	registerColumns(command, &f.columns)
	flags.BoolVar(&f.stats, "stats", false, "end with a JSON line about the engine, on standard error")
	registerMaximum(command, &f.options)
	registerEngine(command, &f.options)
	flags.Var(countFlag{&f.options.Batch, 1}, "batch", "put at most `N` updates and swaps in a window (default: adaptive)")
	f.server.register(command, "run on the deployment with nodes at `HOST:PORT,...`, instead of in this process")
	flags.Var(textFlag{&f.name, checkGraphName}, "graph", "the `NAME` of a stored graph, which a GRAPH file creates (default: a temporary one)")
}

func (f *graphFlags) isRemote() bool { return len(f.server.addresses) > 0 }

// isStored reports whether a run with the GRAPH at path, or with none for "", takes up a graph that exists.
func (f *graphFlags) isStored(path string) bool { return path == "" && f.isRemote() && f.name != "" }

// check refuses flags that contradict one another, or that would have no effect.
func (f *graphFlags) check(command *cobra.Command, path string) error {
	faults := []error{checkColumns(f.columns), checkEngine(command, &f.options)}
	if engine := f.options.Engine; engine != kmst.Clusters && f.isRemote() {
		faults = append(faults, usagef("a deployment has only the default engine, clusters, and not %s", engine))
	} else if engine != kmst.Clusters && f.to != nil {
		faults = append(faults, usagef("the engine %s works at one fixed time; a sweep needs the default engine, clusters", engine))
	}
	if !f.isRemote() {
		faults = append(faults, refuseFlags(command, "needs --server", "graph", "credential-file", "secret-file", "patience"))
	}
	if path == "" {
		faults = append(faults, refuseColumns(command))
	}
	if f.isStored(path) {
		faults = append(faults, refuseFlags(command, "was fixed when the stored graph was created", "cluster-size", "batch", "maximum"))
	}
	return cmp.Or(faults...)
}

// graphPath is the GRAPH of a command that needs a file or a stored graph, and "" for the latter.
func (f *graphFlags) graphPath(command *cobra.Command, args []string) (string, error) {
	if len(args) == 0 && !f.isStored("") {
		return "", usagef("%s needs a GRAPH, or --server and --graph", command.Name())
	}
	return optional(args), nil
}

// takes accepts one argument, which is called what, or none if least is 0.
func takes(what string, least int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usagef("%s needs a %s", command.Name(), what)
		case len(args) > 1:
			return usagef("unexpected argument %q", args[1])
		case slices.Contains(args, ""):
			return usagef("%s needs a %s, and was given an empty argument", command.Name(), what)
		}
		return nil
	}
}

func takesNothing(_ *cobra.Command, args []string) error {
	if len(args) > 0 {
		return usagef("unexpected argument %q", args[0])
	}
	return nil
}

// optional is the one argument, or "".
func optional(args []string) string {
	if len(args) == 0 {
		return ""
	}
	return args[0]
}
