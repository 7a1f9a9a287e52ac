package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/deploycmd"
	"github.com/kinetic-mst/kmst/internal/cli/framecmd"
	"github.com/kinetic-mst/kmst/internal/cli/graphcmd"
	"github.com/kinetic-mst/kmst/internal/cli/labcmd"
	"github.com/kinetic-mst/kmst/internal/cli/probecmd"
	"github.com/kinetic-mst/kmst/internal/cli/questioncmd"
)

func rootCommand(c console.Console) *cobra.Command {
	root := &cobra.Command{
		Use:   "kmst",
		Short: "The exact minimum spanning forest of a graph whose weights move with time",
		Long: `kmst keeps the exact minimum spanning forest of a graph whose edges weigh
W + SLOPE·t, while time advances and edges come and go.

A GRAPH is an edge list (U V [W [SLOPE]] on each line), a table (CSV, TSV,
xlsx or Parquet), a matrix of distances, or a file in a format such as GraphML,
GML, DOT, JSON or DIMACS, compressed or not. Its content tells which, and the
help of --format lists them all. "-" reads it from standard input.

A flag can be set by a variable, such as KMST_SECRET_FILE for --secret-file,
unless its help says otherwise. A flag that is given wins.`,
		Example: `  kmst forest examples/islands.csv --at 10
  kmst sweep examples/islands.csv --report islands.html
  kmst run examples/islands.csv --ops examples/islands.ops --json`,
		Version:       version(),
		SilenceErrors: true, SilenceUsage: true,
	}
	root.SetOut(c.Out)
	root.SetErr(c.Err)
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, command := range commands {
			command.GroupID = title
			root.AddCommand(command)
		}
	}
	slow := c.WithProgress()
	group("Graphs:", graphcmd.Forest(slow), graphcmd.Sweep(slow), graphcmd.Run(slow), graphcmd.Groups(slow), questioncmd.Tradeoff(slow),
		questioncmd.WhatIf(c), questioncmd.Sensitivity(c), probecmd.Uncertain(c), graphcmd.Inspect(c), labcmd.Gen(c))
	group("Samples over time:", framecmd.Series(slow), framecmd.Track(slow))
	group("Deployments:", deploycmd.Node(c, version()), deploycmd.Keygen(c), deploycmd.Status(c), deploycmd.Ready(c), deploycmd.Remove(c),
		deploycmd.Graphs(c), deploycmd.Drop(c), deploycmd.Watch(c), deploycmd.Backup(c), deploycmd.Restore(c))
	group("Experiments:", labcmd.Bench(c, version()), labcmd.Lab(c))
	root.AddCommand(versionCommand(c))
	addCompletionCommand(root)

	// Left alone, cobra's help command succeeds on a topic that it does not know.
	root.InitDefaultHelpCmd()
	help := subcommand(root, "help")
	help.Example = "  kmst help sweep\n  kmst help gen updates"
	help.Args = func(_ *cobra.Command, topic []string) error {
		_, _, err := root.Find(topic)
		return err
	}
	return root
}

func subcommand(root *cobra.Command, name string) *cobra.Command {
	for _, command := range root.Commands() {
		if command.Name() == name {
			return command
		}
	}
	return nil
}

// commandFirst moves the command ahead of any flags. Cobra would take it for the
// value of a flag that needs none, as in "kmst --json sweep".
func commandFirst(root *cobra.Command, args []string) []string {
	if len(args) == 0 || !strings.HasPrefix(args[0], "--") {
		return args
	}
	for i := 1; i < len(args) && args[i-1] != "--"; i++ {
		if subcommand(root, args[i]) != nil && !needsValue(root, args[i-1]) {
			return slices.Concat(args[i:i+1], args[:i], args[i+1:])
		}
	}
	return args
}

// needsValue reports whether arg is a flag, of any command, whose value comes next.
func needsValue(root *cobra.Command, arg string) bool {
	name, isFlag := strings.CutPrefix(arg, "--")
	return isFlag && slices.ContainsFunc(root.Commands(), func(command *cobra.Command) bool {
		flag := command.Flag(name)
		return flag != nil && flag.NoOptDefVal == ""
	})
}
