package questioncmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// The forest of a graph with fewer edges than this is shown unasked.
const fewEdges = 50

const whatIfHelp = `  U V W [SLOPE] [key=K]   the edge has this weight, or is new
  del U V [key=K]         the edge is gone`

// WhatIf is the command kmst whatif.
func WhatIf(c console.Console) *cobra.Command {
	var f analysisFlags
	var forest, keepGoing bool
	opsPath := "-"
	command := &cobra.Command{
		Use:   "whatif GRAPH",
		Short: "Say what single changes would do to the forest",
		Long: "Judge each line of standard input against the original graph, which never\nchanges:\n\n" + whatIfHelp +
			"\n\nA blank line ends the run. The forest of a graph with under 50 edges comes first.",
		Example: `  kmst whatif examples/islands.csv
  printf 'Harbour Saltmarsh 30\ndel Harbour Northcliff\n' | kmst whatif examples/islands.csv --json`,
		Args: cmdline.Takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			if args[0] == "-" && opsPath == "-" {
				return cmdline.Usagef("the graph and the changes cannot both come from standard input; give --ops FILE")
			}
			in, err := c.Open(opsPath)
			if err != nil {
				return err
			}
			defer in.Close()
			analysis, err := analyze(c, command, &f, args[0])
			if err != nil {
				return err
			}
			out, summary := newAnswerPrinter(c, f.json), analysis.Summary()
			if !f.json {
				out.Start(summary)
			}
			if forest || !f.json && summary.Edges < fewEdges {
				_ = out.Record(analysis.Forest()) // the error is kept
			}
			return out.judge(command.Context(), analysis, in, f.columns.Encoding, keepGoing)
		},
	}
	f.register(command)
	command.Flags().Var(cmdline.Text(&opsPath, nil), "ops", "read the changes from `FILE`")
	command.Flags().BoolVar(&forest, "forest", false, "list the forest first, whatever its size, and also with --json")
	command.Flags().BoolVar(&keepGoing, "keep-going", false, "report a bad line and go on, as at a terminal")
	return command
}

// judge answers each line, and writes the answers whenever no more input is waiting.
func (p answerPrinter) judge(ctx context.Context, analysis *kmst.Analysis, in *console.Input, encoding string, keepGoing bool) (outcome error) {
	terminal, t := console.IsTerminal(in.Reader), analysis.Summary().T
	if terminal && p.Flush() == nil {
		fmt.Fprintf(p.Err, "Type changes, and a blank line to end:\n%s\n", whatIfHelp)
	}
	reader := streams.NewWhatIfReader(in.Interruptible(ctx), in.Name, text.Options{Encoding: encoding, Warn: p.Warn})
	for ctx.Err() == nil {
		if !reader.Buffered() && p.Flush() != nil {
			break
		}
		op, line, err := reader.Next()
		var o kmst.Outcome
		if err == nil {
			if o, err = analysis.WhatIf(loading.PublicOp(op)); err != nil {
				err = &text.Error{File: in.Name, Line: line, Err: err}
			}
		}
		switch _, placed := errors.AsType[*text.Error](err); {
		case err == nil:
			_ = p.Print(func(dst []byte) []byte { return p.style.outcome(dst, o, line, t) }, o.Weight) // the next flush has the error
		case errors.Is(err, io.EOF):
			return cmp.Or(p.Flush(), outcome)
		case !placed || !keepGoing && !terminal:
			return cmp.Or(p.Flush(), err)
		default:
			_ = p.Flush()
			p.Complain(err)
			if !terminal {
				outcome = console.ErrReported
			}
		}
	}
	return cmp.Or(p.Flush(), ctx.Err())
}

func (jsonAnswers) outcome(dst []byte, o kmst.Outcome, line int, t float64) []byte {
	names := func(e *kmst.Edge) []kmst.Name {
		if e == nil {
			return nil
		}
		return []kmst.Name{e.Name()}
	}
	return printing.NewObject(dst, "change").Count("line", line).Number("t", t).Exchange(names(o.Out), names(o.In)).Number("weight", o.Weight).
		Weight("out_weight", o.Out, t).Weight("in_weight", o.In, t).Close()
}

func weighedText(e *kmst.Edge, t float64) string {
	return printing.EdgeText(e.Name()) + " (" + printing.WeightText(printing.WeightAt(e, t)) + ")"
}

func (textAnswers) outcome(dst []byte, o kmst.Outcome, line int, t float64) []byte {
	what := "no change"
	switch {
	case o.Out != nil && o.In != nil:
		what = weighedText(o.Out, t) + " leaves, " + weighedText(o.In, t) + " enters"
	case o.Out != nil:
		what = weighedText(o.Out, t) + " leaves, and nothing replaces it"
	case o.In != nil:
		what = weighedText(o.In, t) + " enters"
	}
	return fmt.Appendf(dst, "  line %d: %s; weight %s\n", line, what, printing.WeightText(o.Weight))
}
