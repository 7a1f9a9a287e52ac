package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

type tradeoffFlags struct {
	json, ratio bool
	budget      float64
	options     kmst.Options
	columns     kmst.ReadOptions
	report      reportFlags
}

func tradeoffCommand(c console) *cobra.Command {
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
		Args: takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			budgeted := c.origin(command, "budget") != ""
			if budgeted && f.ratio {
				return usagef("give --budget or --ratio, not both")
			}
			if err := cmp.Or(checkColumns(f.columns), refuseFlags(command, "makes a slope, and no second cost; give --slope", "end-weight")); err != nil {
				return err
			}
			if f.ratio {
				f.report.path = ""
				if err := refuseFlags(command, "draws the curve, and the forest of --ratio need not be on it", "report"); err != nil {
					return err
				}
			}
			return f.run(command, c, args[0], budgeted)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(timeFlag{t: &f.budget}, "budget", "give the best corner whose second cost is within `B`, and a bound on any forest's")
	flags.Lookup("budget").DefValue = ""
	flags.BoolVar(&f.ratio, "ratio", false, "give the forest with the least first cost per second cost")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	f.report.register(command)
	registerColumns(command, &f.columns)
	_ = flags.MarkHidden("end-weight") // it exists
	flags.Lookup("weight").Usage = "the `COLUMN` of the first cost"
	flags.Lookup("slope").Usage = "the `COLUMN` of the second cost"
	registerMaximum(command, &f.options)
	registerClusterSize(command, &f.options)
	flags.Var(countFlag{&f.options.Batch, 1}, "batch", "put at most `N` swaps in a window (default: adaptive)")
	return command
}

// choice is a corner, with the figure for which it was chosen if it was.
type choice struct {
	kmst.Corner
	reason string // "", "bound" or "ratio"
	figure float64
	forest []kmst.Edge
}

func (f *tradeoffFlags) run(command *cobra.Command, c console, path string, budgeted bool) error {
	in, err := c.open(path)
	if err != nil {
		return err
	}
	defer in.close()
	f.columns.Warn, f.columns.EndWeight = c.warn, ""
	report, err := c.newReporter(command, f.report, in, f.columns)
	if err != nil {
		return err
	}
	ctx, out := command.Context(), newPrinter(c, f.json)
	source := embeddedSource(in, 0, f.columns, append(report.taps(), c.showLoading(ctx, in, "Tracing the trade-off"))...)
	defer c.progress.Hide()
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
		c.warn(in.name + ": the second costs are 0; choose their column with --slope, or give each edge a second number")
	}
	choices, first, err := f.choose(curve, budgeted)
	if err := report.retrace(ctx, f.options, curve.Corners, first); err != nil {
		return err
	}
	if report != nil {
		defer survivePipe()()
	}
	return report.finish(ctx, cmp.Or(err, out.corners(choices)))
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

func (p *printer) corners(choices []choice) error {
	for _, c := range choices {
		if err := p.print(func(dst []byte) []byte { return p.style.corner(dst, c) }, c.Cost1/2+c.Cost2/2); err != nil {
			return err
		}
	}
	return p.flush()
}

func (s jsonStyle) corner(dst []byte, c choice) []byte {
	o := newObject(dst, "corner").number("cost1", c.Cost1).number("cost2", c.Cost2)
	if c.reason == "" {
		return o.close()
	}
	return s.record(o.number(c.reason, c.figure).close(), kmst.Forest{Edges: c.forest}, 0)
}

func (textStyle) corner(dst []byte, c choice) []byte {
	dst = fmt.Appendf(dst, "First cost %s, second cost %s", weightText(c.Cost1), weightText(c.Cost2))
	switch {
	case c.reason == "ratio":
		dst = fmt.Appendf(dst, ", ratio %s", weightText(c.figure))
	case c.reason == "bound" && c.figure == c.Cost1:
		dst = append(dst, "; no forest within the budget is better"...)
	case c.reason == "bound":
		dst = fmt.Appendf(dst, "; no forest within the budget has a first cost better than %s", weightText(c.figure))
	}
	var rows [][]string
	for _, e := range c.forest {
		rows = append(rows, []string{"", edgeText(e.Name()), weightText(e.W), weightText(e.Slope)})
	}
	return append(append(dst, '\n'), table(rows)...)
}
