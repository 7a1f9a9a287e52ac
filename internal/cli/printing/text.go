package printing

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// textStyle writes for a person. Times are in full, so that they can be typed
// back; weights are rounded to the digits that mean something.
type textStyle struct{}

// TimeText is "t = T", with every digit of the time.
func TimeText(t float64) string { return "t = " + string(AppendFloat(nil, t)) }

// WeightText is a weight, rounded to the digits that mean something.
func WeightText(x float64) string { return string(appendWeight(nil, x)) }

func appendWeight(dst []byte, x float64) []byte {
	const digits = 12
	switch size := math.Abs(x); {
	case x == 0:
		return append(dst, '0')
	case !model.Finite(x):
		return append(dst, "out of range"...)
	case size >= 1e-4 && size < 1e11: // where this form has no exponent
		return text.AppendRounded(dst, x, digits)
	case size < 1e12:
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // a small number cannot overflow
	}
	return AppendFloat(dst, x)
}

// Grouped writes a count with commas between its thousands.
func Grouped(n int) string { return string(appendGrouped(nil, n)) }

func appendGrouped(dst []byte, n int) []byte {
	if n < 1000 {
		return strconv.AppendInt(dst, int64(n), 10)
	}
	dst = appendGrouped(dst, n/1000)
	return append(dst, ',', byte('0'+n/100%10), byte('0'+n/10%10), byte('0'+n%10))
}

// Counted writes a count with its noun.
func Counted(n int, one, many string) string { return string(appendCounted(nil, n, one, many)) }

func appendCounted(dst []byte, n int, one, many string) []byte {
	dst = append(appendGrouped(dst, n), ' ')
	if n == 1 {
		return append(dst, one...)
	}
	return append(dst, many...)
}

// EdgeText names an edge by its ends and any key.
func EdgeText(n kmst.Name) string { return string(appendEdge(nil, n)) }

func appendEdge(dst []byte, n kmst.Name) []byte {
	dst = text.AppendName(append(text.AppendName(dst, n.U), " – "...), n.V)
	if n.Key != "" {
		dst = append(text.AppendName(append(dst, " (key "...), n.Key), ')')
	}
	return dst
}

func appendEdges(dst []byte, names ...kmst.Name) []byte {
	for i, n := range names {
		if i > 0 {
			dst = append(dst, ", "...)
		}
		dst = appendEdge(dst, n)
	}
	return dst
}

func exchangeText(out, in []kmst.Name) string { return string(AppendExchange(nil, out, in)) }

// AppendExchange says which edges enter the forest, and which leave it.
func AppendExchange(dst []byte, out, in []kmst.Name) []byte {
	clause := func(subject []kmst.Name, verb string) []byte {
		dst = append(appendEdges(dst, subject...), verb...)
		if len(subject) == 1 {
			return append(dst, 's')
		}
		return dst
	}
	switch {
	case len(out) == 0:
		return clause(in, " enter")
	case len(in) == 0:
		return clause(out, " leave")
	}
	return appendEdges(append(clause(in, " replace"), ' '), out...)
}

// appendOutcome ends the line of a swap or a change. These and totals are many, and so do without fmt.
func appendOutcome(dst []byte, out, in []kmst.Name, weight float64) []byte {
	return append(appendWeight(append(AppendExchange(append(dst, ": "...), out, in), ", weight "...), weight), '\n')
}

func components(n int) string { return string(appendComponents(nil, n)) }

func appendComponents(dst []byte, n int) []byte {
	return appendCounted(dst, n, "component", "components")
}

func (textStyle) start(dst []byte, s kmst.Summary) []byte {
	return fmt.Appendf(dst, "Start at %s: %s, %s, %s, weight %s\n", TimeText(s.T),
		Counted(s.Vertices, "vertex", "vertices"), Counted(s.Edges, "edge", "edges"), components(s.Components), WeightText(s.Weight))
}

func (textStyle) end(dst []byte, s kmst.Summary) []byte {
	return fmt.Appendf(dst, "End at %s: %s, %s, weight %s\n", TimeText(s.T), Counted(s.Swaps, "swap", "swaps"), components(s.Components), WeightText(s.Weight))
}

func (textStyle) total(dst []byte, t kmst.Total) []byte {
	dst = AppendFloat(append(dst, "Weight at t = "...), t.T)
	dst = appendWeight(append(dst, ": "...), t.Weight)
	dst = appendWeight(append(dst, ", slope "...), t.Slope)
	dst = appendComponents(append(dst, ", "...), t.Components)
	return append(dst, '\n')
}

func (textStyle) record(dst []byte, r kmst.Record, line int) []byte {
	switch r := r.(type) {
	case kmst.Swap:
		return appendOutcome(AppendFloat(append(dst, "  t = "...), r.T), r.Out, r.In, r.Weight)
	case kmst.Change:
		return appendOutcome(strconv.AppendInt(append(dst, "  line "...), int64(line), 10), r.Out, r.In, r.Weight)
	case kmst.Forest:
		return appendForestText(dst, r)
	case kmst.Next:
		if !r.Found {
			return append(dst, "Next swap: none\n"...)
		}
		return fmt.Appendf(dst, "Next swap at %s: %s\n", TimeText(r.T), exchangeText(r.Out, r.In))
	case kmst.Bottleneck:
		if !r.Found {
			return append(dst, "Bottleneck: none, as no path of edges joins them\n"...)
		}
		return fmt.Appendf(dst, "Bottleneck: %s, weight %s\n", EdgeText(r.Edge), WeightText(r.Weight))
	}
	return dst
}

func (textStyle) event(dst []byte, e kmst.Event) []byte {
	switch r := e.Record.(type) {
	case kmst.Swap:
		return appendOutcome(fmt.Appendf(dst, "#%d swap at %s", e.Sequence, TimeText(r.T)), r.Out, r.In, r.Weight)
	case kmst.Change:
		return appendOutcome(fmt.Appendf(dst, "#%d change at %s", e.Sequence, TimeText(r.T)), r.Out, r.In, r.Weight)
	}
	return dst
}

// Table lines up rows of cells in columns.
func Table(rows [][]string) []byte {
	var text bytes.Buffer
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	_ = columns.Flush() // a buffer cannot fail
	return text.Bytes()
}

// WeightAt is the weight of an edge at the time t, rounded once.
func WeightAt(e *kmst.Edge, t float64) float64 { return math.FMA(e.Slope, t, e.W) }
