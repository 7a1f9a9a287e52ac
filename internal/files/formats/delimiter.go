package formats

import (
	"regexp"
	"slices"
	"strings"
)

// findDelimiter deals with a first row that does not name the ends. Of the
// delimiters that fit, one that gives an edge wins, and then the most cells.
func findDelimiter(samples []sample, opts *Options) (sample, bool) {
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

// asTable is for a sample whose first row does not name the ends.
func (s sample) asTable(opts *Options) table {
	t := table{delimiter: s.delimiter, named: s.hasUnusualHeader(opts), margin: s.margin()}
	if first := s.rows[0].cells; !t.named && len(first) >= 2 {
		ends := newHeader(first).usualEnds()
		t.doubtful = len(s.rows) > 1 && !s.endsRecur() &&
			(ends.complete() && (len(first) == 2 || !ends.vertexLike) ||
				len(first) == 2 && !isDigits(first[0]) && !isDigits(first[1]) && s.laterEndsAreIntegers() ||
				len(first) == 2 && s.startsWithNumberedLabels() || s.startsWithYears())
	}
	return t
}

// startsWithYears spots a first row such as Von,Nach,2024,2025 above numbers of another kind.
func (s sample) startsWithYears() bool {
	hasYears := func(r row) bool {
		return len(r.cells) > 2 && !slices.ContainsFunc(r.cells[2:], func(cell string) bool { return !isYear(cell) })
	}
	return hasYears(s.rows[0]) && !looksNumeric(s.rows[0].cells[0]) && !slices.ContainsFunc(s.rows[1:], hasYears)
}

// startsWithNumberedLabels spots a first row such as "Site A,Site B" or "city1,city2" above names of another kind.
func (s sample) startsWithNumberedLabels() bool {
	u, v := fold(s.rows[0].cells[0]), fold(s.rows[0].cells[1])
	stem := u[:max(0, len(u)-1)]
	return len(stem) > 1 && !looksNumeric(stem) && (u == stem+"a" && v == stem+"b" || u == stem+"1" && v == stem+"2") &&
		!slices.ContainsFunc(s.rows[1:], func(r row) bool { return len(r.cells) > 0 && strings.HasPrefix(fold(r.cells[0]), stem) })
}

func (s sample) score() int {
	cells := s.rows[0].cells
	if isEdge(cells) {
		return maxLineBytes + len(cells)
	}
	return len(cells)
}

// hasUnusualHeader reports whether the first row is words where an edge would
// have numbers, or holds a name that opts asks for.
func (s sample) hasUnusualHeader(opts *Options) bool {
	first := s.rows[0].cells
	if len(first) < 2 || slices.ContainsFunc(first, looksNumeric) {
		return false
	}
	h := newHeader(first)
	if h.matches(opts.Source) != nil || h.matches(opts.Target) != nil {
		return true
	}
	return len(first) > 2 && (h.namesNumbers() || h.matches(opts.Weight) != nil ||
		s.delimiter != spaces && len(s.rows) > 1 && !s.endsRecur() && first[len(first)-1] != "")
}

// fits reports whether the delimiter explains the sample better than an edge list does.
func (s sample) fits(opts *Options) bool {
	switch {
	case s.rows[0].width < 2 || s.keepsOtherDelimiter():
		return false
	case s.delimiter == spaces:
		return s.hasUnusualHeader(opts) || opts.choosesByNumber()
	case s.delimiter == '\t':
		return s.hasUnusualHeader(opts) || s.isTabular()
	}
	return !isListRowDespite(s.rows[0].raw, string(s.delimiter))
}

// isListRowDespite reports whether a line with a comma or semicolon is a row of
// an edge list: the mark is quoted, in a comment, or part of a weighted row.
func isListRowDespite(line, mark string) bool {
	fields, err := splitFields(nil, line)
	if err != nil || len(fields) < 2 {
		return false
	}
	marked := func(f field) bool { return !f.quoted && strings.Contains(f.text, mark) }
	if !slices.ContainsFunc(fields, marked) {
		return true
	}
	texts := appendTexts(nil, fields)
	// "(0,0) (0,1) 5" and "a b 1,5" are list rows, but "New York,Route 2,3" is not.
	return isWeightedEdge(texts) && !isPadded(texts) &&
		(!slices.ContainsFunc(fields[:2], marked) || !slices.ContainsFunc(fields[2:], marked))
}

// isTabular tells rows cut by single tabs, whose names may hold spaces and whose
// cells may be empty, from an edge list that happens to use tabs.
func (s sample) isTabular() bool {
	if first := s.rows[0]; first.isFullEdge() && len(first.cells) > 2 && first.listFields() == 0 && !first.hasListSyntax() {
		return true
	}
	anyFull, allList, allMixed, margin := false, true, true, s.margin()
	for _, r := range s.rows {
		if r.width != s.rows[0].width || r.hasListSyntax() {
			return false
		}
		n := r.listFields()
		if n == 0 {
			r.cells = r.cells[margin:] // tabs that only indent a list are no empty column
		}
		anyFull, allList, allMixed = anyFull || r.isFullEdge(), allList && n > 0, allMixed && n > len(r.cells)
	}
	// With one tab to a row, "a<tab>b 1" is a weighted edge.
	return anyFull && !allMixed && (s.rows[0].width > 2 || !allList)
}

func (r row) isFullEdge() bool { return isEdge(r.cells) && !slices.Contains(r.cells, "") }

// listFields counts the fields of r as a row of an edge list, or is 0 if it is none.
func (r row) listFields() int {
	fields, err := splitFields(nil, r.raw)
	if err != nil || !isEdge(appendTexts(nil, fields)) {
		return 0
	}
	return len(fields)
}

// formulaFault is what a spreadsheet saves in place of a number that it could not work out.
var formulaFault = regexp.MustCompile(`#(?:N/A|[A-Z/0]+[!?])`)

// hasListSyntax reports a trailing comment or an escape, which only edge lists have.
func (r row) hasListSyntax() bool {
	raw := formulaFault.ReplaceAllString(r.raw, "")
	return strings.Contains(raw, " #") || strings.Contains(raw, "\t#") ||
		strings.Contains(r.raw, `"`) && strings.Contains(r.raw, `\`)
}
