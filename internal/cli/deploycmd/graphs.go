package deploycmd

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

// Graphs is the command kmst graphs.
func Graphs(c console.Console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:   "graphs",
		Short: "List the stored graphs",
		Long: `List the stored graphs, each with its clock and the number of its latest swap or
change. A graph that the deployment does not build unasked is marked as suspended.`,
		Example: `  kmst graphs
  kmst graphs --server a:7460 --credential-file kmst.credential --json`,
		Args: cmdline.TakesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			return f.WithDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				graphs, err := d.Graphs(ctx)
				if err != nil {
					return err
				}
				if f.json {
					return console.WriteOutput(c.Out, graphsJSON(graphs))
				}
				return console.WriteOutput(c.Out, graphsText(graphs))
			})
		},
	}
	f.register(command)
	return command
}

func graphObject(dst []byte, kind string, g kmst.GraphInfo) printing.Object {
	return printing.NewObject(dst, kind).Text("name", g.Name).Number("t", g.T).Count("vertices", g.Vertices).Count("edges", g.Edges)
}

func graphsJSON(graphs []kmst.GraphInfo) (text []byte) {
	for _, g := range graphs {
		record := graphObject(text, "graph", g).Sequence(g.Sequence)
		if g.Suspended != "" {
			record = record.Text("suspended", g.Suspended)
		}
		text = record.Close()
	}
	return text
}

func graphsText(graphs []kmst.GraphInfo) []byte {
	rows := [][]string{{"NAME", "TIME", "VERTICES", "EDGES", "SEQ"}}
	var notes []byte
	for _, g := range graphs {
		row := []string{g.Name, string(printing.AppendFloat(nil, g.T)), printing.Grouped(g.Vertices), printing.Grouped(g.Edges), strconv.FormatUint(g.Sequence, 10)}
		if g.Suspended != "" {
			row = append(row, "suspended")
			notes = fmt.Appendf(notes, "\n%s is suspended: %s\n", g.Name, g.Suspended)
			notes = fmt.Appendf(notes, "Any call on it tries to build it again. To delete it: kmst drop %s\n", g.Name)
		}
		rows = append(rows, row)
	}
	return append(printing.Table(rows), notes...)
}

// Drop is the command kmst drop.
func Drop(c console.Console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:     "drop NAME",
		Short:   "Delete a stored graph",
		Example: "  kmst drop islands",
		Args:    cmdline.Takes("graph's NAME", 1),
		RunE: func(command *cobra.Command, args []string) error {
			name := args[0]
			if err := cmdline.CheckGraphName(name); err != nil {
				return cmdline.Misuse(err)
			}
			return f.WithDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				if err := d.Drop(ctx, name); err != nil {
					return err
				}
				if f.json {
					return console.WriteOutput(c.Out, printing.NewObject(nil, "drop").Text("name", name).Close())
				}
				return console.WriteOutput(c.Out, fmt.Appendf(nil, "Dropped %s\n", name))
			})
		},
	}
	f.register(command)
	return command
}
