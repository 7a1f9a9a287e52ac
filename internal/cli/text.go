package cli

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/formats"
	"github.com/kinetic-mst/kmst/internal/model"
)

// textStyle writes for a person. Times are in full, so that they can be typed
// back; weights are rounded to the digits that mean something.
type textStyle struct{}

func timeText(t float64) string { return "t = " + string(appendFloat(nil, t)) }

func weightText(x float64) string {
	if !model.Finite(x) {
		return "out of range"
	}
	const digits = 12
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64); err == nil && math.Abs(x) < 1e12 {
		x = rounded
	}
	return string(appendFloat(nil, x))
}

func grouped(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return grouped(n) + " " + many
}

func edgeText(n kmst.Name) string {
	text := formats.AppendName(append(formats.AppendName(nil, n.U), " – "...), n.V)
	if n.Key != "" {
		text = append(formats.AppendName(append(text, " (key "...), n.Key), ')')
	}
	return string(text)
}

func edgesText(names []kmst.Name) string {
	texts := make([]string, len(names))
	for i, n := range names {
		texts[i] = edgeText(n)
	}
	return strings.Join(texts, ", ")
}

func exchangeText(out, in []kmst.Name) string {
	verb := func(subject []kmst.Name, stem string) string {
		if len(subject) == 1 {
			stem += "s"
		}
		return edgesText(subject) + " " + stem
	}
	switch {
	case len(out) == 0:
		return verb(in, "enter")
	case len(in) == 0:
		return verb(out, "leave")
	}
	return verb(in, "replace") + " " + edgesText(out)
}

func components(n int) string { return counted(n, "component", "components") }

func (textStyle) start(dst []byte, s kmst.Summary) []byte {
	return fmt.Appendf(dst, "Start at %s: %s, %s, %s, weight %s\n", timeText(s.T),
		counted(s.Vertices, "vertex", "vertices"), counted(s.Edges, "edge", "edges"), components(s.Components), weightText(s.Weight))
}

func (textStyle) end(dst []byte, s kmst.Summary) []byte {
	return fmt.Appendf(dst, "End at %s: %s, %s, weight %s\n", timeText(s.T), counted(s.Swaps, "swap", "swaps"), components(s.Components), weightText(s.Weight))
}

func (textStyle) record(dst []byte, r kmst.Record, line int) []byte {
	switch r := r.(type) {
	case kmst.Swap:
		return fmt.Appendf(dst, "  %s: %s, weight %s\n", timeText(r.T), exchangeText(r.Out, r.In), weightText(r.Weight))
	case kmst.Change:
		return fmt.Appendf(dst, "  line %d: %s, weight %s\n", line, exchangeText(r.Out, r.In), weightText(r.Weight))
	case kmst.Total:
		return fmt.Appendf(dst, "Weight at %s: %s, slope %s, %s\n", timeText(r.T), weightText(r.Weight), weightText(r.Slope), components(r.Components))
	case kmst.Forest:
		return appendForestText(dst, r)
	case kmst.Next:
		if !r.Found {
			return append(dst, "Next swap: none\n"...)
		}
		return fmt.Appendf(dst, "Next swap at %s: %s\n", timeText(r.T), exchangeText(r.Out, r.In))
	case kmst.Bottleneck:
		if !r.Found {
			return append(dst, "Bottleneck: none, as no path of edges joins them\n"...)
		}
		return fmt.Appendf(dst, "Bottleneck: %s, weight %s\n", edgeText(r.Edge), weightText(r.Weight))
	}
	return dst
}

func (textStyle) event(dst []byte, e kmst.Event) []byte {
	switch r := e.Record.(type) {
	case kmst.Swap:
		return fmt.Appendf(dst, "#%d swap at %s: %s, weight %s\n", e.Sequence, timeText(r.T), exchangeText(r.Out, r.In), weightText(r.Weight))
	case kmst.Change:
		return fmt.Appendf(dst, "#%d change at %s: %s, weight %s\n", e.Sequence, timeText(r.T), exchangeText(r.Out, r.In), weightText(r.Weight))
	}
	return dst
}

// table lines up rows of cells in columns.
func table(rows [][]string) []byte {
	var text bytes.Buffer
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	_ = columns.Flush() // a buffer cannot fail
	return text.Bytes()
}

// appendForestText lists the edges with their present weights in a column.
func appendForestText(dst []byte, f kmst.Forest) []byte {
	const widest = 48
	dst = fmt.Appendf(dst, "Forest at %s: %s\n", timeText(f.T), counted(len(f.Edges), "edge", "edges"))
	texts, width := make([]string, len(f.Edges)), 0
	for i, e := range f.Edges {
		texts[i] = edgeText(e.Name())
		width = max(width, min(utf8.RuneCountInString(texts[i]), widest))
	}
	for i, e := range f.Edges {
		dst = fmt.Appendf(dst, "  %-*s  %s\n", width, texts[i], weightText(weightAt(&e, f.T)))
	}
	return dst
}
