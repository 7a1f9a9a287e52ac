package questioncmd

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/cli/reporting"
)

type tradeoffFlags struct {
	json, ratio bool
	budget      float64
	options     kmst.Options
	columns     kmst.ReadOptions
	report      reporting.Flags
}

// Tradeoff is the command kmst tradeoff.
func Tradeoff(c console.Console) *cobra.Command {
	var f tradeoffFlags
	command := &cobra.Command{
		Use:   "tradeoff GRAPH",
		Short: "Find the trade-off between two costs",
		Long: `Take the two numbers of each edge as two costs, such as price and latency, and
list the corners of their trade-off: the totals of the forests that are best for
some mix of the two. --weight and --slope choose the columns.`,
		Example: `  kmst tradeoff examples/cables.csv --weight price --slope latency
  kmst tradeoff examples/cables.csv --weight price --slope latency --budget 30
  kmst tradeoff examples/cables.csv --weight price --slope latency --report cables.html`,
		Args: cmdline.Takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			budgeted := cmdline.Origin(c, command, "budget") != ""
			if budgeted && f.ratio {
				return cmdline.Usagef("give --budget or --ratio, not both")
			}
			if err := cmp.Or(loading.CheckColumns(f.columns), cmdline.RefuseFlags(command, "makes a slope, and no second cost; give --slope", "end-weight")); err != nil {
				return err
			}
			if f.ratio {
				f.report.Path = ""
				if err := cmdline.RefuseFlags(command, "draws the curve, and the forest of --ratio need not be on it", "report"); err != nil {
					return err
				}
			}
			return f.run(command, c, args[0], budgeted)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(cmdline.Time(&f.budget), "budget", "give the best corner whose second cost is within `B`, and a bound on any forest's")
	flags.Lookup("budget").DefValue = ""
	flags.BoolVar(&f.ratio, "ratio", false, "give the forest with the least first cost per second cost")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	f.report.Register(command)
	loading.RegisterColumns(command, &f.columns)
	_ = flags.MarkHidden("end-weight") // it exists
	flags.Lookup("weight").Usage = "the `COLUMN` of the first cost"
	flags.Lookup("slope").Usage = "the `COLUMN` of the second cost"
	loading.RegisterMaximum(command, &f.options)
	loading.RegisterClusterSize(command, &f.options)
	flags.Var(cmdline.Count(&f.options.Batch, 1), "batch", "put at most `N` swaps in a window (default: adaptive)")
	return command
}

// choice is a corner, with the figure for which it was chosen if it was.
type choice struct {
	kmst.Corner
	reason string // "", "bound" or "ratio"
	figure float64
	forest []kmst.Edge
}

func (f *tradeoffFlags) run(command *cobra.Command, c console.Console, path string, budgeted bool) error {
	in, err := c.Open(path)
	if err != nil {
		return err
	}
	defer in.Close()
	f.columns.Warn, f.columns.EndWeight = c.Warn, ""
	report, err := reporting.New(c, command, f.report, in, f.columns)
	if err != nil {
		return err
	}
	ctx, out := command.Context(), newAnswerPrinter(c, f.json)
	source := loading.EmbeddedSource(in, 0, f.columns, append(report.Taps(), c.ShowLoading(ctx, in, "Tracing the trade-off"))...)
	defer c.Progress.Hide()
	if f.ratio {
		corner, forest, err := kmst.BestRatio(ctx, source, f.options)
		if err != nil {
			return err
		}
		return out.corners([]choice{{corner, "ratio", corner.Cost1 / corner.Cost2, forest}})
	}
	curve, err := kmst.Tradeoff(ctx, source, f.options)
	if err != nil {
		return err
	}
	if f.columns.Slope == "" && lacksSecondCost(curve) {
		c.Warn(in.Name + ": the second costs are 0; choose their column with --slope, or give each edge a second number")
	}
	choices, first, err := f.choose(curve, budgeted)
	if err := report.Retrace(ctx, f.options, curve.Corners, first); err != nil {
		return err
	}
	if report != nil {
		defer console.SurvivePipe()()
	}
	return report.Finish(ctx, cmp.Or(err, out.corners(choices)))
}

// lacksSecondCost spots the curve of a file in which no column was taken for the second cost.
func lacksSecondCost(curve *kmst.Curve) bool {
	if len(curve.Corners) != 1 {
		return false
	}
	forest := curve.Forest(0)
	return len(forest) > 0 && !slices.ContainsFunc(forest, func(e kmst.Edge) bool { return e.Slope != 0 })
}

// choose returns the corners to print, and the index of the first.
func (f *tradeoffFlags) choose(curve *kmst.Curve, budgeted bool) (choices []choice, first int, err error) {
	if !budgeted {
		for _, corner := range curve.Corners {
			choices = append(choices, choice{Corner: corner})
		}
		return choices, 0, nil
	}
	i, bound, found := curve.Within(f.budget)
	if !found {
		return nil, 0, fmt.Errorf("no forest is within the budget %v; the best second cost is %v", f.budget, curve.Corners[len(curve.Corners)-1].Cost2)
	}
	return []choice{{curve.Corners[i], "bound", bound, curve.Forest(i)}}, i, nil
}

func (p answerPrinter) corners(choices []choice) error {
	for _, c := range choices {
		if err := p.Print(func(dst []byte) []byte { return p.style.corner(dst, c) }, c.Cost1/2+c.Cost2/2); err != nil {
			return err
		}
	}
	return p.Flush()
}

func (jsonAnswers) corner(dst []byte, c choice) []byte {
	o := printing.NewObject(dst, "corner").Number("cost1", c.Cost1).Number("cost2", c.Cost2)
	if c.reason == "" {
		return o.Close()
	}
	return printing.AppendForestJSON(o.Number(c.reason, c.figure).Close(), kmst.Forest{Edges: c.forest})
}

func (textAnswers) corner(dst []byte, c choice) []byte {
	dst = fmt.Appendf(dst, "First cost %s, second cost %s", printing.WeightText(c.Cost1), printing.WeightText(c.Cost2))
	switch {
	case c.reason == "ratio":
		dst = fmt.Appendf(dst, ", ratio %s", printing.WeightText(c.figure))
	case c.reason == "bound" && c.figure == c.Cost1:
		dst = append(dst, "; no forest within the budget is better"...)
	case c.reason == "bound":
		dst = fmt.Appendf(dst, "; no forest within the budget has a first cost better than %s", printing.WeightText(c.figure))
	}
	var rows [][]string
	for _, e := range c.forest {
		rows = append(rows, []string{"", printing.EdgeText(e.Name()), printing.WeightText(e.W), printing.WeightText(e.Slope)})
	}
	return append(append(dst, '\n'), printing.Table(rows)...)
}
