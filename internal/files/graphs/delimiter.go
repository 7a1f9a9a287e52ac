package graphs

import (
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// findDelimiter chooses a sample for a file whose first row does not name the ends, and
// reports whether the file is a table. Of the delimiters that fit, one that gives an edge
// wins, and then the one with the most cells.
func findDelimiter(samples []sample, opts *text.Options) (sample, bool) {
	var best *sample
	for i := range samples {
		if s := &samples[i]; s.fits(opts) && (best == nil || s.score() > best.score()) {
			best = s
		}
	}
	if best != nil {
		return *best, true
	}
	// A format that was asked for is read as that, and gets to say what is wrong.
	return samples[len(samples)-1], opts.Format == formatCSV || opts.Format == formatTSV
}

// offersBars reports whether a sample that was cut at | is worth weighing against the others.
// A bar is also common inside names, as in gi|1234, so it gives way to any delimiter that makes
// edges of all the rows, unless it alone finds weights, or those edges have a bar for an end.
func (s sample) offersBars(others []sample) bool {
	return !slices.ContainsFunc(others, func(other sample) bool {
		if other.KeepsOtherDelimiter() || !other.all(tables.IsEdge) {
			return false
		}
		barsInBoth := func(cells []string) bool { return strings.Contains(cells[0], "|") && strings.Contains(cells[1], "|") }
		return !s.all(tables.IsWeightedEdge) || other.all(barsInBoth) || other.Delimiter != ',' && other.all(tables.IsWeightedEdge)
	})
}

// score ranks any first row that is an edge above any that is not, and then by its cells.
func (s sample) score() int {
	cells := s.Rows[0].Cells
	if tables.IsEdge(cells) {
		return text.MaxLineBytes + len(cells)
	}
	return len(cells)
}

// hasUnusualHeader reports whether the first row is words where an edge would
// have numbers, or holds a name that opts asks for.
func (s sample) hasUnusualHeader(opts *text.Options) bool {
	first := s.Rows[0].Cells
	if len(first) < 2 || slices.ContainsFunc(first, text.LooksNumeric) || len(first) > 2 && tables.NewColumn(s.Rows, 2).All(tables.Date) {
		return false
	}
	h := tables.NewHeader(first)
	if h.Matches(opts.Source) != nil || h.Matches(opts.Target) != nil {
		return true
	}
	return len(first) > 2 && (namesNumbers(h) || h.Matches(opts.Weight) != nil ||
		s.Delimiter != tables.Spaces && len(s.Rows) > 1 && !s.endsRecur() && first[len(first)-1] != "")
}

// fits reports whether the delimiter explains the sample better than an edge list does.
func (s sample) fits(opts *text.Options) bool {
	switch {
	case s.Rows[0].Width < 2 || s.KeepsOtherDelimiter():
		return false
	case s.Delimiter == tables.Spaces:
		return s.hasUnusualHeader(opts) || choosesByNumber(opts)
	case s.Delimiter == '\t':
		return s.hasUnusualHeader(opts) || s.isTabular()
	}
	return s.Delimiter == '|' || !isListRowDespite(s.Rows[0].Raw, string(s.Delimiter))
}

// isListRowDespite reports whether a line with a comma or semicolon is a row of
// an edge list: the mark is quoted, in a comment, or part of a weighted row.
func isListRowDespite(line, mark string) bool {
	fields, err := text.SplitFields(nil, line)
	if err != nil || len(fields) < 2 {
		return false
	}
	marked := func(f text.Field) bool { return !f.Quoted && strings.Contains(f.Text, mark) }
	if !slices.ContainsFunc(fields, marked) {
		return true
	}
	texts := text.AppendTexts(nil, fields)
	// "(0,0) (0,1) 5" and "a b 1,5" are list rows, but "New York,Route 2,3" is not.
	return tables.IsWeightedEdge(texts) && !tables.IsPadded(texts) &&
		(!slices.ContainsFunc(fields[:2], marked) || !slices.ContainsFunc(fields[2:], marked))
}

// isTabular tells rows cut by single tabs, whose names may hold spaces and whose
// cells may be empty, from an edge list that happens to use tabs.
func (s sample) isTabular() bool {
	if first := s.Rows[0]; isFullEdge(first) && len(first.Cells) > 2 && listFields(first) == 0 && !first.HasListSyntax() {
		return true
	}
	anyFull, allList, allMixed, margin := false, true, true, s.margin()
	for _, r := range s.Rows {
		if r.Width != s.Rows[0].Width || r.HasListSyntax() {
			return false
		}
		n := listFields(r)
		if n == 0 {
			r.Cells = r.Cells[margin:] // tabs that only indent a list are no empty column
		}
		anyFull, allList, allMixed = anyFull || isFullEdge(r), allList && n > 0, allMixed && n > len(r.Cells)
	}
	// With one tab to a row, "a<tab>b 1" is a weighted edge.
	return anyFull && !allMixed && (s.Rows[0].Width > 2 || !allList)
}

func isFullEdge(r tables.Row) bool { return tables.IsEdge(r.Cells) && !slices.Contains(r.Cells, "") }

// listFields counts the fields of r as a row of an edge list, or is 0 if it is none.
func listFields(r tables.Row) int {
	fields, err := text.SplitFields(nil, r.Raw)
	if err != nil || !tables.IsEdge(text.AppendTexts(nil, fields)) {
		return 0
	}
	return len(fields)
}
