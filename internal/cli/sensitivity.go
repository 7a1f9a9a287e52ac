package cli

import (
	"cmp"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

func sensitivityCommand(c console) *cobra.Command {
	var f analysisFlags
	command := &cobra.Command{
		Use:   "sensitivity GRAPH",
		Short: "Say how far each edge's weight can move before the forest changes",
		Long: `For every edge, give the weight at which the forest would change if only that
edge moved, and the edge that would then trade places with it. An edge of the
forest may rise to its limit, and any other may fall to it. A bridge has none.`,
		Example: "  kmst sensitivity examples/islands.csv --at 10",
		Args:    takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			analysis, err := c.analyze(command, &f, args[0])
			if err != nil {
				return err
			}
			out, summary := newPrinter(c, f.json), analysis.Summary()
			out.start(summary)
			for s := range analysis.Sensitivities() {
				err := out.print(func(dst []byte) []byte { return out.style.sensitivity(dst, s, f.options) }, weightAt(&s.Edge, summary.T))
				if err := cmp.Or(err, command.Context().Err()); err != nil {
					return cmp.Or(out.flush(), err)
				}
			}
			out.end(summary)
			return out.flush()
		},
	}
	f.register(command)
	return command
}

// margin is the distance to the limit, between weights that are each rounded.
func margin(s kmst.Sensitivity, t float64) float64 {
	if s.Rival == nil {
		return math.Inf(1)
	}
	return math.Abs(weightAt(s.Rival, t) - weightAt(&s.Edge, t))
}

func (jsonStyle) sensitivity(dst []byte, s kmst.Sensitivity, options kmst.Options) []byte {
	t := options.From
	o := object(appendJSONEdge(newObject(dst, "sensitivity").key("edge"), s.Edge.Name())).weight("weight", &s.Edge, t).
		truth("in_forest", s.InForest).truth("bridge", s.InForest && s.Rival == nil).weight("limit", s.Rival, t).number("margin", margin(s, t))
	if s.Rival == nil {
		return o.null("swap").close()
	}
	return object(appendJSONEdge(o.key("swap"), s.Rival.Name())).close()
}

func (textStyle) sensitivity(dst []byte, s kmst.Sensitivity, options kmst.Options) []byte {
	t, move := options.From, "fall"
	if s.InForest != options.Maximum {
		move = "rise"
	}
	edge := weighedText(&s.Edge, t)
	switch {
	case s.Rival == nil && s.InForest:
		return fmt.Appendf(dst, "  in   %s is a bridge, and stays at any weight\n", edge)
	case s.Rival == nil:
		return fmt.Appendf(dst, "  out  %s is a loop, and never enters\n", edge)
	case s.InForest:
		return fmt.Appendf(dst, "  in   %s can %s by %s; then %s replaces it\n", edge, move, weightText(margin(s, t)), weighedText(s.Rival, t))
	}
	return fmt.Appendf(dst, "  out  %s can %s by %s; then it replaces %s\n", edge, move, weightText(margin(s, t)), weighedText(s.Rival, t))
}
