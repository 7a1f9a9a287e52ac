package graphcmd

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
)

const operationsHelp = `  add U V W [SLOPE] [key=K]   insert an edge
  set U V W [SLOPE] [key=K]   change an edge, or insert it
  del U V [key=K]             delete an edge
  vertex V                    add a vertex
  delvertex V                 delete a vertex with its edges
  advance T                   move the clock forward; inf stops at the last swap
  weight                      report the forest's total weight
  forest                      list the forest
  next                        show the next swap, without moving the clock
  bottleneck U V              find the heaviest edge on the path from U to V`

// Run is the command kmst run.
func Run(c console.Console) *cobra.Command {
	var f graphFlags
	var opsPath string
	var keepGoing bool
	var stream kmst.RunOptions
	command := &cobra.Command{
		Use:   "run [GRAPH]",
		Short: "Apply updates and queries, from a file, a pipe or the keyboard",
		Long:  "Apply operations, one a line, to a graph or to an empty one:\n\n" + operationsHelp + "\n\n" + streamsHelp + "\n\n" + storedHelp("--from"),
		Example: `  kmst run examples/islands.csv --ops examples/islands.ops
  printf 'add a b 1\nadd b c 2 -1\nadd a c 0.5\nadvance 5\n' | kmst run --json
  kmst run --ops examples/contacts.txt --expire 1m --random-weights 1
  echo weight | kmst run --server 127.0.0.1:7460 --graph islands`,
		Args: cmdline.Takes("GRAPH", 0),
		RunE: func(command *cobra.Command, args []string) error {
			path := cmdline.Optional(args)
			switch {
			case opsPath == "":
				return cmdline.Usagef("--ops needs a FILE, and was given an empty argument")
			case path == "-" && opsPath == "-":
				return cmdline.Usagef("the graph and the operations cannot both come from standard input; give --ops FILE")
			}
			if err := checkStream(stream); err != nil {
				return err
			}
			in, err := c.Open(opsPath)
			if err != nil {
				return err
			}
			defer in.Close()
			f.opsBytes, _ = in.Size()
			return withReplay(c, command, &f, path, func(ctx context.Context, s *session, again *replay) error {
				stream.Text, stream.Source = f.columns, again.source()
				if again != nil {
					// How the GRAPH is laid out says nothing of the operations.
					stream.Text.SkipLines, stream.Text.Decimal = 0, ""
				}
				return s.run(ctx, in, stream, keepGoing)
			})
		},
	}
	command.Flags().StringVar(&opsPath, "ops", "-", "read the operations from `FILE`")
	registerStream(command, &stream)
	f.registerClock(command, "from", "the time `T0` to start at")
	command.Flags().BoolVar(&keepGoing, "keep-going", false, "report a bad line and go on, as at a terminal")
	f.registerSwaps(command, "swaps and changes")
	f.report.Register(command)
	f.register(command)
	return command
}

// run applies the operations of an input as they come.
func (s *session) run(ctx context.Context, in *console.Input, options kmst.RunOptions, keepGoing bool) error {
	terminal := console.IsTerminal(in.Reader)
	if terminal {
		fmt.Fprintf(s.Err, "Type operations, and Ctrl-D to end:\n%s\n", operationsHelp)
	}
	_, options.Whole = in.Size()
	options.Text.Warn = s.Warn
	options.Answered = func(operations int) error {
		s.taken.Store(int64(operations))
		return s.flush()
	}
	skipped := false
	if keepGoing || terminal {
		options.BadLine = func(bad *kmst.ParseError) error {
			skipped = true
			flushed := s.flush()
			s.Complain(bad)
			return flushed
		}
	}
	if err := s.print(s.graph.Run(ctx, in, in.Name, options)); err != nil {
		return err
	}
	if skipped && !terminal {
		return console.ErrReported
	}
	return nil
}
