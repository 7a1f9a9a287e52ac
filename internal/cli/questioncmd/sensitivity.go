package questioncmd

import (
	"cmp"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

// Sensitivity is the command kmst sensitivity.
func Sensitivity(c console.Console) *cobra.Command {
	var f analysisFlags
	command := &cobra.Command{
		Use:   "sensitivity GRAPH",
		Short: "Say how far each edge's weight can move before the forest changes",
		Long: `For every edge, give the weight at which the forest would change if only that
edge moved, and the edge that would then trade places with it. An edge of the
forest may rise to its limit, and any other may fall to it. A bridge has none.`,
		Example: "  kmst sensitivity examples/islands.csv --at 10",
		Args:    cmdline.Takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			analysis, err := analyze(c, command, &f, args[0])
			if err != nil {
				return err
			}
			out, summary := newAnswerPrinter(c, f.json), analysis.Summary()
			out.Start(summary)
			for s := range analysis.Sensitivities() {
				err := out.Print(func(dst []byte) []byte { return out.style.sensitivity(dst, s, f.options) }, printing.WeightAt(&s.Edge, summary.T))
				if err := cmp.Or(err, command.Context().Err()); err != nil {
					return cmp.Or(out.Flush(), err)
				}
			}
			out.End(summary)
			return out.Flush()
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
	return math.Abs(printing.WeightAt(s.Rival, t) - printing.WeightAt(&s.Edge, t))
}

func (jsonAnswers) sensitivity(dst []byte, s kmst.Sensitivity, options kmst.Options) []byte {
	t := options.From
	o := printing.Object(printing.AppendJSONEdge(printing.NewObject(dst, "sensitivity").Key("edge"), s.Edge.Name())).Weight("weight", &s.Edge, t).
		Truth("in_forest", s.InForest).Truth("bridge", s.InForest && s.Rival == nil).Weight("limit", s.Rival, t).Number("margin", margin(s, t))
	if s.Rival == nil {
		return o.Null("swap").Close()
	}
	return printing.Object(printing.AppendJSONEdge(o.Key("swap"), s.Rival.Name())).Close()
}

func (textAnswers) sensitivity(dst []byte, s kmst.Sensitivity, options kmst.Options) []byte {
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
		return fmt.Appendf(dst, "  in   %s can %s by %s; then %s replaces it\n", edge, move, printing.WeightText(margin(s, t)), weighedText(s.Rival, t))
	}
	return fmt.Appendf(dst, "  out  %s can %s by %s; then it replaces %s\n", edge, move, printing.WeightText(margin(s, t)), weighedText(s.Rival, t))
}
