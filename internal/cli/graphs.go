package cli

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

func graphsCommand(c console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:   "graphs",
		Short: "List the stored graphs",
		Long: `List the stored graphs, each with its clock and the number of its latest swap or
change. A graph that the deployment does not build unasked is marked as suspended.`,
		Example: `  kmst graphs
  kmst graphs --server a:7460 --credential-file kmst.credential --json`,
		Args: takesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			return f.withDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				graphs, err := d.Graphs(ctx)
				if err != nil {
					return err
				}
				if f.json {
					return writeOutput(c.out, graphsJSON(graphs))
				}
				return writeOutput(c.out, graphsText(graphs))
			})
		},
	}
	f.register(command)
	return command
}

func graphObject(dst []byte, kind string, g kmst.GraphInfo) object {
	return newObject(dst, kind).text("name", g.Name).number("t", g.T).count("vertices", g.Vertices).count("edges", g.Edges)
}

func graphsJSON(graphs []kmst.GraphInfo) (text []byte) {
	for _, g := range graphs {
		record := graphObject(text, "graph", g).sequence(g.Sequence)
		if g.Suspended != "" {
			record = record.text("suspended", g.Suspended)
		}
		text = record.close()
	}
	return text
}

func graphsText(graphs []kmst.GraphInfo) []byte {
	rows := [][]string{{"NAME", "TIME", "VERTICES", "EDGES", "SEQ"}}
	var notes []byte
	for _, g := range graphs {
		row := []string{g.Name, string(appendFloat(nil, g.T)), grouped(g.Vertices), grouped(g.Edges), strconv.FormatUint(g.Sequence, 10)}
		if g.Suspended != "" {
			row = append(row, "suspended")
			notes = fmt.Appendf(notes, "\n%s is suspended: %s\n", g.Name, g.Suspended)
			notes = fmt.Appendf(notes, "Any call on it tries to build it again. To delete it: kmst drop %s\n", g.Name)
		}
		rows = append(rows, row)
	}
	return append(table(rows), notes...)
}

func dropCommand(c console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:     "drop NAME",
		Short:   "Delete a stored graph",
		Example: "  kmst drop islands",
		Args:    takes("graph's NAME", 1),
		RunE: func(command *cobra.Command, args []string) error {
			name := args[0]
			if err := checkGraphName(name); err != nil {
				return usageError{err}
			}
			return f.withDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				if err := d.Drop(ctx, name); err != nil {
					return err
				}
				if f.json {
					return writeOutput(c.out, newObject(nil, "drop").text("name", name).close())
				}
				return writeOutput(c.out, fmt.Appendf(nil, "Dropped %s\n", name))
			})
		},
	}
	f.register(command)
	return command
}
