package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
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

func runCommand(c console) *cobra.Command {
	var f graphFlags
	var opsPath string
	var keepGoing bool
	var stream streams.Options
	command := &cobra.Command{
		Use:   "run [GRAPH]",
		Short: "Apply updates and queries, from a file, a pipe or the keyboard",
		Long:  "Apply operations, one a line, to a graph or to an empty one:\n\n" + operationsHelp + "\n\n" + streamsHelp + "\n\n" + storedHelp("--from"),
		Example: `  kmst run examples/islands.csv --ops examples/islands.ops
  printf 'add a b 1\nadd b c 2 -1\nadd a c 0.5\nadvance 5\n' | kmst run --json
  kmst run --ops examples/contacts.txt --expire 1m --random-weights 1
  echo weight | kmst run --server 127.0.0.1:7460 --graph islands`,
		Args: takes("GRAPH", 0),
		RunE: func(command *cobra.Command, args []string) error {
			path := optional(args)
			switch {
			case opsPath == "":
				return usagef("--ops needs a FILE, and was given an empty argument")
			case path == "-" && opsPath == "-":
				return usagef("the graph and the operations cannot both come from standard input; give --ops FILE")
			}
			in, err := c.open(opsPath)
			if err != nil {
				return err
			}
			defer in.close()
			f.opsBytes, _ = in.size()
			return c.withReplay(command, &f, path, func(ctx context.Context, s *session, graph *replay) error {
				if stream.Text = text.Options(f.columns); graph != nil {
					// How the GRAPH is laid out says nothing of the operations.
					stream.Edges, stream.Text.SkipLines, stream.Text.Decimal = graph.edges, 0, ""
				}
				return s.run(ctx, in, stream, keepGoing)
			})
		},
	}
	command.Flags().StringVar(&opsPath, "ops", "-", "read the operations from `FILE`")
	registerStream(command, &stream)
	f.registerClock(command, "from", "the time `T0` to start at")
	command.Flags().BoolVar(&keepGoing, "keep-going", false, "report a bad line and go on, as at a terminal")
	f.report.register(command)
	f.register(command)
	return command
}

// run applies the operations of an input as they come.
func (s *session) run(ctx context.Context, in *input, stream streams.Options, keepGoing bool) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	first, err := s.graph.Summary(ctx)
	if err != nil {
		return err
	}
	stream.Graph = model.Summary(first)
	terminal := isTerminal(in.Reader)
	if terminal {
		fmt.Fprintf(s.err, "Type operations, and Ctrl-D to end:\n%s\n", operationsHelp)
	}
	source := startFeed(ctx, in, stream)
	var outcome error
	// badLine reports a line, or returns its error if that must end the run.
	badLine := func(err error) error {
		if source.tolerates(err) {
			return nil
		}
		if _, placed := errors.AsType[*text.Error](err); !placed || !keepGoing && !terminal {
			return err
		}
		if !terminal {
			outcome = errReported
		}
		flushed := s.out.flush()
		s.complain(err)
		return flushed
	}

	for b := range source.batches(ctx) {
		s.warnAll(b.warnings)
		if err := s.apply(ctx, in.name, b, badLine); err != nil {
			return err
		}
		if b.err != nil {
			if err := badLine(b.err); err != nil {
				return err
			}
		}
		if err := s.out.flush(); err != nil {
			return err
		}
	}
	if ctx.Err() == nil {
		s.warnAll(source.lastWarnings())
	}
	return errors.Join(ctx.Err(), outcome)
}

// apply runs the operations of a batch, and tells badLine of each that is refused.
//
// If more follow, it stops after the window that passes the middle. The rest
// might make only a short window, which costs nearly as much as a full one.
func (s *session) apply(ctx context.Context, file string, b *batch, badLine func(error) error) error {
	enough := len(b.ops)
	if b.followed && s.report == nil { // a report's window may end between an operation and its question
		enough = (len(b.ops) + 1) / 2
	}
	// A call costs as much as it is offered, however soon it stops. Offering twice
	// what the last one took keeps a batch full of refusals from being quadratic.
	for offer := len(b.ops); b.done < enough; {
		taken, err := s.streamPast(ctx, enough-b.done, b.lines[b.done:], b.ops[b.done:min(b.done+offer, len(b.ops))])
		if stopped, ok := errors.AsType[*kmst.OpError](err); ok {
			placed := &text.Error{File: file, Line: b.lines[b.done+stopped.Index], Err: stopped.Err}
			if errors.Is(err, kmst.ErrUnavailable) {
				placed.Err = fmt.Errorf("%w; this line and later ones may or may not have been applied", stopped.Err)
			}
			if !isRefusal(err) {
				return placed
			}
			taken, err = stopped.Index+1, badLine(placed)
		}
		if err != nil {
			return err
		}
		b.done, offer = b.done+taken, 2*taken
	}
	return nil
}

// isRefusal tells the fault of an operation from a failure of the run.
func isRefusal(err error) bool {
	for _, cause := range []error{kmst.ErrEdgeExists, kmst.ErrNoEdge, kmst.ErrNoVertex, kmst.ErrPast, kmst.ErrInvalid} {
		if errors.Is(err, cause) {
			return true
		}
	}
	return false
}
