package graphs

import (
	"errors"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// beginRows is called at the start of a list or a table. It returns the preview by which the reading will be judged.
func (g *graphFile) beginRows(format string, delimiter byte) text.Lines {
	g.judged, g.startDoubted = true, g.DoubtedLine() > g.Lines.Number()
	g.Describe("format", format, "--format")
	g.Describe("delimiter", tables.DelimiterName(delimiter), "")
	return g.Lines.Preview()
}

// newReading samples the rows of a preview that lie below a line.
func (g *graphFile) newReading(start text.Lines, delimiter byte, below int) doubts.Reading {
	s, _ := tables.TakeRows(start, delimiter, doubts.SampleRows) // without rows there is nothing to doubt
	s.Rows = slices.DeleteFunc(s.Rows, func(r tables.Row) bool {
		return r.Line <= below || slices.Contains(r.Cells, "") && tables.IsTotals(r.Cells)
	})
	o := &g.Options
	return doubts.Reading{Sample: s, Text: start.Unread(), Unweighted: o.Weight == text.NoColumn || o.RandomWeights != nil, NumericNames: o.NumericNames}
}

// positionalReading is the reading of rows U V [W [SLOPE]], after so many empty cells.
func (g *graphFile) positionalReading(start text.Lines, delimiter byte, below, margin int) doubts.Reading {
	r := g.newReading(start, delimiter, below)
	r.Roles = doubts.Roles{Source: margin, Target: margin + 1, Weight: margin + 2, Slope: margin + 3}
	if g.Options.Weight == text.NoColumn {
		r.Weight = tables.Absent
	}
	if g.Options.Slope == text.NoColumn {
		r.Slope = tables.Absent
	}
	if len(r.Rows) > 0 {
		g.listCells = len(r.Rows[0].Cells)
	}
	if g.Options.Format == formatEdgeList {
		r.Header = positionalNames // to name that format is to say what each column is
		return r
	}
	r.Guessed, r.Comment = true, tables.CommentedHeader(g.LastComment, delimiter, g.listCells)
	return r
}

// judge raises the doubts about a reading that has ended. If it has failed, judge returns the
// failure, with its likely cause in place of advice that would not help.
func (g *graphFile) judge(r doubts.Reading, failure error) error {
	switch {
	case g.Options.Trust || g.startDoubted:
		return failure
	case failure != nil:
		r.Edges = 0
		return g.explain(r, failure)
	}
	r.Graph = g.sink
	for _, doubt := range doubts.Judge(r) {
		g.Warn(doubt.Line, doubt.Message)
	}
	return nil
}

func (g *graphFile) explain(r doubts.Reading, failure error) error {
	placed, ok := errors.AsType[*text.Error](failure)
	if !ok || len(r.Rows) == 0 {
		return failure
	}
	doubt, found := doubts.Layout(r)
	switch {
	case found && placed.Line <= r.Rows[len(r.Rows)-1].Line:
		return text.Advise(text.WithoutAdvice(failure), doubt.Message)
	case found:
		g.Warn(doubt.Line, doubt.Message)
	case r.Weight != tables.Absent && placed.Line == r.Rows[0].Line:
		return adviseOnWeights(r, failure)
	}
	return failure
}

// adviseOnWeights replaces the advice to skip invalid rows, where that would leave none of the sample.
func adviseOnWeights(r doubts.Reading, failure error) error {
	weights, advice := tables.NewColumn(r.Rows, r.Weight), ""
	isEmpty := len(r.Rows) > 1 && weights.All(tables.Empty) && errors.Is(failure, tables.ErrEmptyCell)
	switch {
	case isEmpty && r.Header != nil:
		advice = "the rows just below have none either; if the edges have no weights, give --weight none"
	case isEmpty:
		advice = "the rows just below have none either; if the weights are in another column, choose it by number with --weight"
	case len(r.Rows) > 2 && weights.All(tables.Word, tables.Symbol, tables.Date):
		advice = "the rows below have no plain number there either"
	default:
		return failure
	}
	return text.Advise(text.WithoutAdvice(failure), advice)
}
