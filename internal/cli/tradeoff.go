package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

type tradeoffFlags struct {
	json, ratio bool
	budget      float64
	options     kmst.Options
	columns     kmst.ReadOptions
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
  kmst tradeoff examples/cables.csv --weight price --slope latency --budget 30`,
		Args: takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			budgeted := c.origin(command, "budget") != ""
			if budgeted && f.ratio {
				return usagef("give --budget or --ratio, not both")
			}
			if err := cmp.Or(checkColumns(f.columns), refuseFlags(command, "makes a slope, and no second cost; give --slope", "end-weight")); err != nil {
				return err
			}
			in, err := c.open(args[0])
			if err != nil {
				return err
			}
			defer in.close()
			f.columns.Warn, f.columns.EndWeight = c.warn, ""
			out := newPrinter(c, f.json)
			return cmp.Or(f.answer(command.Context(), embeddedSource(in, f.columns), budgeted, out), out.flush())
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(timeFlag{t: &f.budget}, "budget", "give the best corner whose second cost is within `B`, and a bound on any forest's")
	flags.Lookup("budget").DefValue = ""
	flags.BoolVar(&f.ratio, "ratio", false, "give the forest with the least first cost per second cost")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	registerColumns(command, &f.columns)
	_ = flags.MarkHidden("end-weight") // it exists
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

func (f *tradeoffFlags) answer(ctx context.Context, source *kmst.Source, budgeted bool, out *printer) error {
	show := func(c choice) error {
		return out.print(func(dst []byte) []byte { return out.style.corner(dst, c) }, c.Cost1/2+c.Cost2/2)
	}
	if f.ratio {
		corner, forest, err := kmst.BestRatio(ctx, source, f.options)
		if err != nil {
			return err
		}
		return show(choice{corner, "ratio", corner.Cost1 / corner.Cost2, forest})
	}
	curve, err := kmst.Tradeoff(ctx, source, f.options)
	if err != nil {
		return err
	}
	if budgeted {
		i, bound, found := curve.Within(f.budget)
		if !found {
			return fmt.Errorf("no forest is within the budget %v; the best second cost is %v", f.budget, curve.Corners[len(curve.Corners)-1].Cost2)
		}
		return show(choice{curve.Corners[i], "bound", bound, curve.Forest(i)})
	}
	for _, corner := range curve.Corners {
		if err := show(choice{Corner: corner}); err != nil {
			return err
		}
	}
	return nil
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
