package graphcmd

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

type inspectFlags struct {
	json, ops bool
	first     int
	reading   kmst.ReadOptions
	stream    kmst.RunOptions
}

// Inspect is the command kmst inspect.
func Inspect(c console.Console) *cobra.Command {
	f := inspectFlags{first: 5}
	command := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show how a file is read, and the flags that would change it",
		Long: `Show how a file is read: its format, the role of each column, its first edges,
and any doubts, with the flags that would change them. Nothing is computed.

FILE is read as a GRAPH. If that fails and it is a file of operations, it is
shown as kmst run --ops would read it. The status is 1 if it cannot be read.`,
		Example: `  kmst inspect examples/islands.csv
  kmst inspect examples/cables.csv --weight price --json
  kmst inspect --ops examples/contacts.txt`,
		Args: cmdline.Takes("FILE", 1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := cmp.Or(loading.CheckColumns(f.reading), checkStream(f.stream)); err != nil {
				return err
			}
			found, err := f.inspect(command.Context(), c, args[0])
			if found == nil {
				return err
			}
			return cmp.Or(found.print(c.Out, f.json), err)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	flags.Var(cmdline.Count(&f.first, 0), "first", "show the first `N` edges or operations")
	loading.RegisterColumns(command, &f.reading)
	flags.BoolVar(&f.ops, "ops", false, "read FILE as operations, as kmst run does")
	cmdline.IgnoreVariable(command, "ops")
	registerStreamLayout(command, &f.stream)
	return command
}

// inspect returns what was understood of a file, and why the reading stopped if it failed.
// It returns nil if the file cannot be opened.
func (f *inspectFlags) inspect(ctx context.Context, c console.Console, path string) (*inspection, error) {
	in, err := c.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	if f.ops || f.stream.Format != "" || f.stream.Columns != "" {
		return f.asStream(ctx, in)
	}
	graph, failure := f.asGraph(ctx, in)
	if _, regular := in.Size(); failure == nil || !regular || c.IsStandardInput(in) || f.reading.Format != "" || f.reading.Strict {
		return graph, failure
	}
	again, err := c.Open(path)
	if err != nil {
		return graph, failure
	}
	defer again.Close()
	// Only a reading beyond doubt should hide why the file is no graph.
	strict := *f
	strict.reading.Strict = true
	if stream, err := strict.asStream(ctx, again); err == nil && stream.OperationCount > 0 {
		return stream, nil
	}
	return graph, failure
}

func (f *inspectFlags) asGraph(ctx context.Context, in *console.Input) (*inspection, error) {
	n, opts := &inspection{File: in.Name, Kind: kindGraph}, text.Options(f.reading)
	opts.Warn = n.warn
	found, err := graphs.Inspect(ctx, in.Interruptible(ctx), in.Name, opts, f.first)
	n.Facts, n.Columns, n.Vertices, n.Rows = found.Facts, found.Columns, found.Vertices, found.Rows
	for _, e := range found.First {
		n.Edges = append(n.Edges, inspectedEdge{e.U, e.V, e.W, e.Slope})
	}
	return n.end(err), err
}

func (f *inspectFlags) asStream(ctx context.Context, in *console.Input) (*inspection, error) {
	n := &inspection{File: in.Name, Kind: kindStream}
	opts := streams.Options{Text: text.Options(f.reading), Format: f.stream.Format, Columns: f.stream.Columns}
	_, opts.Whole = in.Size()
	opts.Text.Warn = n.warn
	found, err := streams.Inspect(in.Interruptible(ctx), in.Name, opts, f.first)
	n.Facts, n.Columns, n.Operations, n.OperationCount = found.Facts, found.Columns, found.First, found.Operations
	return n.end(err), err
}
