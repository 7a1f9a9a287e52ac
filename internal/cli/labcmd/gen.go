package labcmd

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Gen is the command kmst gen.
func Gen(c console.Console) *cobra.Command {
	var spec workload.Spec
	shapes := strings.Join(workload.Shapes(), "|")
	command := &cobra.Command{
		Use:   "gen " + shapes,
		Short: "Write a random graph, updates for one, points, or a series of costs",
		Long: `Write a random graph as an edge list. The weights of each edge at t = 0 and at
t = 1 are independent and uniform between 0 and 1.

  random   edges between random pairs
  grid     a square lattice
  chain    a light path with random chords, so that tree paths are long
  dense    all pairs, or as many as --edges
  hub      a star, with random edges up to --edges`,
		Example: `  kmst gen random --vertices 250000 --edges 1000000 > random.txt
  kmst gen updates random.txt --count 10000 --step 0.0001 > random.ops`,
		Args: cmdline.Takes("shape ("+shapes+") or the word updates, radios, points or series", 1), ValidArgs: workload.Shapes(),
		RunE: func(command *cobra.Command, args []string) error {
			spec.Shape = args[0]
			edges, err := workload.Graph(spec)
			if err != nil {
				return cmdline.Misuse(err)
			}
			return writeLines(command.Context(), c, edges, appendEdge)
		},
	}
	command.Flags().Var(cmdline.Count(&spec.Vertices, 0), "vertices", "the number `N` of vertices (default: to suit the shape and --edges)")
	command.Flags().Var(cmdline.Count(&spec.Edges, 0), "edges", "the number `M` of edges (default: to suit the shape and --vertices)")
	command.PersistentFlags().Uint64Var(&spec.Seed, "seed", 1, "the same `SEED` gives the same output")
	command.AddCommand(genUpdatesCommand(c, &spec.Seed), genRadiosCommand(c, &spec.Seed), genPointsCommand(c, &spec.Seed), genSeriesCommand(c, &spec.Seed))
	return command
}

func genUpdatesCommand(c console.Console, seed *uint64) *cobra.Command {
	stream := workload.Stream{Count: 1000}
	var columns kmst.ReadOptions
	command := &cobra.Command{
		Use:     "updates GRAPH",
		Short:   "Write operations that delete, restore and reweigh a graph's edges",
		Example: "  kmst gen updates examples/islands.csv --count 20 --step 0.5 --query | kmst run examples/islands.csv",
		Args:    cmdline.Takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := loading.CheckColumns(columns); err != nil {
				return err
			}
			in, err := c.Open(args[0])
			if err != nil {
				return err
			}
			defer in.Close()
			columns.Warn = c.Warn
			var edges []model.Edge
			_, err = graph.Scan(command.Context(), func(sink model.Sink) error {
				return graphs.Read(in, in.Name, text.Options(columns), sink)
			}, func(r model.Row, names []string) error {
				edges = append(edges, r.Named(names))
				return nil
			})
			if err != nil {
				return err
			}
			if len(edges) == 0 {
				return &text.Error{File: in.Name, Err: errors.New("the graph has no edges to update")}
			}
			stream.Seed = *seed
			ops, err := workload.Updates(edges, stream)
			if err != nil {
				return cmdline.Misuse(err)
			}
			return writeLines(command.Context(), c, ops, appendOp)
		},
	}
	command.Flags().Var(cmdline.Count(&stream.Count, 0), "count", "the number `N` of updates")
	command.Flags().Var(cmdline.Time(&stream.Step), "step", "advance the clock by `DT` after each update")
	command.Flags().BoolVar(&stream.Query, "query", false, "ask for the weight after each update")
	loading.RegisterColumns(command, &columns)
	return command
}

func writeLines[T any](ctx context.Context, c console.Console, items iter.Seq[T], format func([]byte, T) []byte) error {
	out := bufio.NewWriterSize(c.Out, printing.BufferSize)
	for item := range items {
		if _, err := out.Write(append(format(out.AvailableBuffer(), item), '\n')); err != nil || ctx.Err() != nil {
			break
		}
	}
	if err := out.Flush(); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return ctx.Err()
}

func appendEnds(dst []byte, n model.Name) []byte {
	return text.AppendName(append(text.AppendName(dst, n.U), ' '), n.V)
}

func appendEdge(dst []byte, e model.Edge) []byte {
	return printing.AppendFloat(append(printing.AppendFloat(append(appendEnds(dst, e.Name), ' '), e.W), ' '), e.Slope)
}

// appendOp writes the operations that a stream of updates has.
func appendOp(dst []byte, op model.Op) []byte {
	switch op.Kind {
	case model.OpAdd:
		dst = appendEdge(append(dst, "add "...), op.Edge)
	case model.OpSet:
		dst = appendEdge(append(dst, "set "...), op.Edge)
	case model.OpDelete:
		dst = appendEnds(append(dst, "del "...), op.Name)
	case model.OpAdvance:
		dst = printing.AppendFloat(append(dst, "advance "...), op.T)
	default:
		dst = append(dst, "weight"...)
	}
	if op.Key != "" {
		dst = text.AppendName(append(dst, " key="...), op.Key)
	}
	return dst
}
