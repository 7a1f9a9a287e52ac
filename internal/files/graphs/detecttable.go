package graphs

import (
	"errors"
	"slices"
	"strings"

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
	start := g.Lines.Preview()
	samples := takeSamples(start, g.Options.Format)
	if len(samples) == 0 {
		return g.readEdgeList()
	}
	if t, ok := findHeader(samples, &g.Options); ok {
		return g.readTable(t)
	}
	if t, ok := findCommentedHeader(g.LastComment, start, samples, &g.Options); ok {
		return g.readTable(t)
	}
	if delimiter, n := findTitles(samples, &g.Options); n > 0 {
		return g.readBelowTitles(delimiter, n)
	}
	if read := detectEmptyColumn(g, samples[0]); read != nil {
		return read()
	}
	if s, ok := findDelimiter(samples, &g.Options); ok {
		return g.readTable(table{delimiter: s.Delimiter, named: s.hasUnusualHeader(&g.Options), margin: s.margin()})
	}
	return g.readEdgeList()
}

// takeSamples splits the start of a file by each delimiter that the format allows.
func takeSamples(start text.Lines, format string) (samples []sample) {
	delimiters := map[string]string{"": tables.Delimiters, formatCSV: ";|,", formatTSV: "\t", formatEdgeList: " "}[format]
	for _, delimiter := range []byte(delimiters) {
		if delimiter == '|' && !strings.Contains(start.Unread(), "|") {
			continue
		}
		if s, ok := tables.TakeSample(start, delimiter); ok {
			samples = append(samples, sample{s})
		}
	}
	bars := slices.IndexFunc(samples, func(s sample) bool { return s.Delimiter == '|' })
	if bars < 0 {
		return samples
	}
	if others := slices.Delete(slices.Clone(samples), bars, bars+1); !samples[bars].offersBars(others) {
		return others
	}
	return samples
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
		return func() error { return g.readTable(table{delimiter: '\t'}) }
	case column > 1 || len(first.Cells) > 2 && text.LooksNumeric(first.Cells[2]) && !text.LooksNumeric(first.Cells[0]):
		return g.refusal(errors.New("a column is empty in every row; give --format edgelist if the tabs only line up the fields, " +
			"or choose columns by number, as in --weight 4"))
	}
	g.Warn(first.Line, "two tabs after the first name are read as one, not as an empty column; --format edgelist confirms that")
	return g.readEdgeList
}

// margin counts the columns on the left that are empty in every row.
func (s sample) margin() int {
	margin := len(s.Rows[0].Cells)
	for _, r := range s.Rows {
		margin = min(margin, max(0, slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })))
	}
	return margin
}
