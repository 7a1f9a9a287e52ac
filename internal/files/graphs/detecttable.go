package graphs

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// These formats are all rows of cells. Naming one narrows the choice of delimiter.
const (
	formatEdgeList = "edgelist"
	formatCSV      = "csv"
	formatTSV      = "tsv"
)

// readRows reads a table, or a plain edge list if the file is no table.
func (g *graphFile) readRows() error {
	if read := detectTable(g, g.Lines.Preview()); read != nil {
		return read()
	}
	return g.readEdgeList()
}

// takeSamples splits the start of a file by each delimiter that the format allows.
func takeSamples(start text.Lines, format string) (samples []sample) {
	delimiters := map[string]string{"": "\t;, ", formatCSV: ";,", formatTSV: "\t", formatEdgeList: " "}[format]
	for _, delimiter := range []byte(delimiters) {
		if s, ok := tables.TakeSample(start, delimiter); ok {
			samples = append(samples, sample{s})
		}
	}
	return samples
}

// detectTable claims delimited files, files with named columns, and lists that need a word of warning.
func detectTable(g *graphFile, start text.Lines) func() error {
	samples := takeSamples(start, g.Options.Format)
	if len(samples) == 0 {
		return nil
	}
	guessing := g.Options.Format == "" && !choosesColumns(&g.Options)
	if guessing && slices.ContainsFunc(samples, sample.isMatrix) {
		return g.refusal(errors.New("this looks like a matrix, with a row and a column for each vertex; list its edges instead, one to a row, as in from,to,weight"))
	}
	if t, ok := findHeader(samples, &g.Options); ok {
		return func() error { return t.read(g) }
	}
	if delimiter, n := findTitles(samples, &g.Options); n > 0 {
		return func() error { return g.readBelowTitles(delimiter, n) }
	}
	if read := detectEmptyColumn(g, samples[0]); read != nil {
		return read
	}
	s, read := samples[len(samples)-1], g.readEdgeList
	if best, ok := findDelimiter(samples, &g.Options); ok {
		t := best.asTable(&g.Options)
		s = best
		read = func() error { return t.read(g) }
		if t.named || t.doubtful {
			return read
		}
	}
	if !guessing {
		return read
	}
	s.warnOfTimes(g)
	if s.isBareMatrix() {
		g.Warn(s.Rows[0].Line, "this looks like a matrix of distances, but each row is read as one edge; list a matrix's edges instead, or confirm with --format")
	}
	if s.startsOddly() {
		return func() error { return g.readDoubtfulFirstRow(s.Rows[0], read) }
	}
	return read
}

// findHeader looks for a row that names both ends, perhaps below titles.
func findHeader(samples []sample, opts *text.Options) (table, bool) {
	for _, s := range samples {
		for titles := range min(tables.MaxTitles+1, len(s.Rows)) {
			if rest := s.without(titles); !rest.KeepsOtherDelimiter() && rest.allowsTitles(s.Rows[:titles]) && rest.namesEnds(opts) {
				return table{delimiter: s.Delimiter, titles: titles, named: true}, true
			}
		}
	}
	return table{}, false
}

// detectEmptyColumn deals with two tabs at the same place in every row, which may
// enclose an empty cell or may only line up a list.
func detectEmptyColumn(g *graphFile, s sample) func() error {
	if s.Delimiter != '\t' || g.Options.Format != "" || s.margin() > 0 {
		return nil
	}
	first := s.Rows[0]
	column := slices.Index(first.Cells, "")
	if column < 0 || slices.ContainsFunc(s.Rows, func(r tables.Row) bool { return len(r.Cells) != len(first.Cells) || r.Cells[column] != "" }) {
		return nil
	}
	switch {
	case choosesByNumber(&g.Options):
		return func() error { return table{delimiter: '\t'}.read(g) }
	case column > 1 || len(first.Cells) > 2 && text.LooksNumeric(first.Cells[2]) && !text.LooksNumeric(first.Cells[0]):
		return g.refusal(errors.New("a column is empty in every row; give --format edgelist if the tabs only line up the fields, " +
			"or choose columns by number, as in --weight 4"))
	}
	g.Warn(first.Line, "two tabs after the first name are read as one, not as an empty column; --format edgelist confirms that")
	return g.readEdgeList
}

// isMatrix reports whether the rows below the first start with its labels, in order, and go on with numbers.
func (s sample) isMatrix() bool {
	if s.Delimiter == tables.Spaces || len(s.Rows) < 3 || len(s.Rows) > len(s.Rows[0].Cells) {
		return false
	}
	corner, labels := s.Rows[0].Cells[0], s.Rows[0].Cells[1:]
	if corner != "" && slices.ContainsFunc(labels, text.LooksNumeric) || namesNumbers(tables.NewHeader(labels)) {
		return false
	}
	for i, r := range s.Rows[1:] {
		if r.Cells[0] != labels[i] || len(r.Cells) > 1 && !slices.ContainsFunc(r.Cells[1:], text.LooksNumeric) {
			return false
		}
	}
	return true
}

// isBareMatrix reports whether the rows are a symmetric square with zeros on the diagonal.
// One of three or four rows is also a valid list of edges.
func (s sample) isBareMatrix() bool {
	if len(s.Rows) < 3 || slices.ContainsFunc(s.Rows, func(r tables.Row) bool { return len(r.Cells) != len(s.Rows) }) {
		return false
	}
	for i, r := range s.Rows {
		for j, cell := range r.Cells {
			if !text.LooksNumeric(cell) || cell != s.Rows[j].Cells[i] || i == j && strings.Trim(cell, "0.,") != "" {
				return false
			}
		}
	}
	return true
}

// margin counts the columns on the left that are empty in every row.
func (s sample) margin() int {
	margin := len(s.Rows[0].Cells)
	for _, r := range s.Rows {
		margin = min(margin, max(0, slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })))
	}
	return margin
}

// warnOfTimes warns if the last number of every row looks like the time of an event.
func (s sample) warnOfTimes(g *graphFile) {
	if len(s.Rows) <= enoughRows || slices.ContainsFunc(s.Rows, func(r tables.Row) bool {
		return !tables.IsWeightedEdge(r.Cells) || !text.IsUnixTime(r.Cells[len(r.Cells)-1])
	}) {
		return
	}
	role := positionalNames[len(s.Rows[0].Cells)-1]
	g.Warn(s.Rows[0].Line, fmt.Sprintf("the last column looks like Unix times, and is read as the %s; if this is a stream of events, %s", role, streams.AdviceRun))
}
