package graphcmd

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/cli/saving"
	"github.com/kinetic-mst/kmst/internal/files/export"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// The flags that choose what kmst groups answers. A run has exactly one.
const (
	byThreshold = "threshold"
	byCount     = "count"
	asLinkage   = "linkage"
)

type groupsFlags struct {
	graphFlags
	threshold      float64
	count          int
	linkage        bool
	output, labels string
}

// Groups is the command kmst groups.
func Groups(c console.Console) *cobra.Command {
	f := groupsFlags{graphFlags: graphFlags{options: kmst.Options{Lazy: true}, asksOnlyForest: true}}
	command := &cobra.Command{
		Use:   "groups [GRAPH]",
		Short: "Cluster the vertices by single linkage",
		Long: `Cluster the vertices by single linkage: cut the heaviest edges out of the
minimum spanning forest, and list the pieces. Give one of --threshold, --count
and --linkage. With --maximum, weights are similarities, and the lightest go.

With --server, --graph NAME takes up a stored graph, or with GRAPH creates it.
A later --at first advances its clock, for all its clients. A GRAPH without
--graph is always clustered in this process.`,
		Example: `  kmst groups examples/islands.csv --threshold 10
  kmst groups examples/islands.csv --count 2 --at 10 --output groups.csv
  kmst groups examples/islands.csv --linkage --labels leaves.csv > linkage.txt
  kmst groups --count 3 --json --server 127.0.0.1:7460 --graph islands`,
		Args: cmdline.Takes("GRAPH", 0),
		RunE: func(command *cobra.Command, args []string) error {
			path, err := f.graphPath(command, args)
			if err != nil {
				return err
			}
			if f.output == "" && f.labels == "" {
				f.showLabels()
			}
			return f.run(c, command, path)
		},
	}
	flags := command.Flags()
	flags.Var(cmdline.TimeOrInf(&f.threshold), byThreshold, "keep the edges that weigh at most `X`, or with --maximum at least X")
	flags.Lookup(byThreshold).DefValue = ""
	flags.Var(cmdline.Count(&f.count, 1), byCount, "cut the forest into `K` groups")
	flags.BoolVar(&f.linkage, asLinkage, false, "print every merge, as the matrix that SciPy's dendrogram takes")
	flags.Var(cmdline.Text(&f.output, nil), "output", "also save the groups or the matrix in `FILE`, as CSV; with -, print that and nothing else")
	flags.Var(cmdline.Text(&f.labels, nil), "labels", "save the names of the linkage's leaves in `FILE`, as CSV")
	f.registerClock(command, "at", "the time `T`")
	f.register(command)
	_ = flags.MarkHidden("quiet") // it exists, and there are no swaps to leave out
	return command
}

// question is the one of the three flags that is set. The command line wins over the variables.
func (f *groupsFlags) question(c console.Console, command *cobra.Command) (string, error) {
	set := slices.DeleteFunc([]string{byThreshold, byCount, asLinkage}, func(flag string) bool {
		return cmdline.Origin(c, command, flag) == "" || flag == asLinkage && !f.linkage
	})
	if slices.ContainsFunc(set, command.Flags().Changed) {
		set = slices.DeleteFunc(set, func(flag string) bool { return !command.Flags().Changed(flag) })
	}
	if len(set) != 1 {
		return "", cmdline.Usagef("give exactly one of --threshold X, --count K and --linkage")
	}
	if set[0] != asLinkage {
		return set[0], cmdline.RefuseFlags(command, "needs --linkage", "labels")
	}
	return asLinkage, nil
}

func (f *groupsFlags) run(c console.Console, command *cobra.Command, path string) error {
	question, err := f.question(c, command)
	if err != nil {
		return err
	}
	if question != asLinkage {
		f.labels = ""
	}
	saveAnswer, err := optionalSaver(c, command, "output", f.output)
	if err != nil {
		return err
	}
	saveLabels, err := optionalSaver(c, command, "labels", f.labels)
	if err != nil {
		return err
	}
	if f.output == "-" || f.labels == "-" {
		c.Out = io.Discard
	}
	f.needsVertices = true
	return withSession(c, command, &f.graphFlags, path, func(s *session) error {
		if f.isRemote() && !f.runsRemotely() {
			s.Warn("--server is not used without --graph, so GRAPH is clustered in this process; give --graph NAME to store it on the deployment")
		}
		hierarchy, err := s.graph.Hierarchy(command.Context())
		if err != nil {
			return err
		}
		s.Progress.Hide()
		if question == asLinkage {
			return s.printLinkage(hierarchy, f.json, saveAnswer, saveLabels)
		}
		groups, err := f.cut(c, hierarchy, question)
		if err != nil {
			return err
		}
		if err := saveAnswer(func(w io.Writer) error { return export.WriteGroups(w, groups) }); err != nil {
			return err
		}
		return s.printGroups(groups, hierarchy.T, f.json)
	})
}

// optionalSaver is saver, or for no path a function that saves nothing.
func optionalSaver(c console.Console, command *cobra.Command, flag, path string) (saving.Func, error) {
	if path == "" {
		return func(func(io.Writer) error) error { return nil }, nil
	}
	return saving.Saver(c, command, flag)
}

// cut returns the groups by threshold or by count, and warns of a count that cannot be had.
func (f *groupsFlags) cut(c console.Console, hierarchy *kmst.Hierarchy, question string) ([][]string, error) {
	if question == byThreshold {
		return hierarchy.Within(f.threshold)
	}
	groups := hierarchy.Split(f.count)
	switch found := len(groups); {
	case found > f.count:
		c.Warn(fmt.Sprintf("--count %d is too few: no edge joins the graph's %s components, so each is a group", f.count, printing.Grouped(found)))
	case found < f.count:
		c.Warn(fmt.Sprintf("--count %d is too many: the graph has only %s", f.count, printing.Counted(found, "vertex", "vertices")))
	}
	return groups, nil
}

func (s *session) printGroups(groups [][]string, t float64, json bool) error {
	appendGroup := appendGroupJSON
	if !json {
		appendGroup = appendGroupText
		title := fmt.Sprintf("%s at %s\n", printing.Counted(len(groups), "group", "groups"), printing.TimeText(t))
		if err := s.out.Print(func(dst []byte) []byte { return append(dst, title...) }, 0); err != nil {
			return err
		}
	}
	for i, members := range groups {
		if err := s.out.Print(func(dst []byte) []byte { return appendGroup(dst, i+1, members) }, 0); err != nil {
			return err
		}
	}
	return s.out.Flush()
}

func appendGroupJSON(dst []byte, number int, members []string) []byte {
	return printing.NewObject(dst, "group").Count("group", number).Texts("vertices", members).Close()
}

func appendGroupText(dst []byte, number int, members []string) []byte {
	dst = fmt.Appendf(dst, "  group %d, %s:", number, printing.Counted(len(members), "vertex", "vertices"))
	for _, name := range members {
		dst = text.AppendName(append(dst, ' '), name)
	}
	return append(dst, '\n')
}
