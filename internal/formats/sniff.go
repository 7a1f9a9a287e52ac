package formats

import (
	"errors"
	"io"
	"slices"
	"strings"
)

const (
	sampleRows = 64
	maxTitles  = 4
)

// row is a record from the start of a file.
type row struct {
	raw   string
	cells []string // without the empty ones at the end
	width int      // with them
}

// sample is the start of a file as one delimiter splits it.
type sample struct {
	delimiter byte
	rows      []row // never empty
}

// takeSample reports false if there is no first row to speak of. It keeps the
// cells before an error, so that the reader of that format gets to report it.
func takeSample(start lineReader, delimiter byte) (sample, bool) {
	s := sample{delimiter: delimiter}
	r := recordReader{lines: &start, delimiter: delimiter}
	for len(s.rows) < sampleRows {
		err := r.next()
		if errors.Is(err, io.EOF) || isLineFault(err) {
			break
		}
		if err != nil {
			if len(s.rows) == 0 && len(r.cells) > 0 {
				s.rows = append(s.rows, row{r.raw, append(r.cells, ""), len(r.cells) + 1})
			}
			break
		}
		s.rows = append(s.rows, row{r.raw, slices.Clone(trimEmpty(r.cells)), len(r.cells)})
	}
	return s, len(s.rows) > 0
}

// detectTable claims delimited files and files with named columns.
func detectTable(g *graphFile, start lineReader) func() error {
	var samples []sample
	for _, delimiter := range []byte{'\t', ';', ',', spaces} {
		if s, ok := takeSample(start, delimiter); ok {
			samples = append(samples, s)
		}
	}
	t, ok := findHeader(samples, &g.opts)
	if !ok {
		t, ok = findDelimiter(samples, &g.opts)
	}
	if !ok {
		return nil
	}
	return func() error { return t.read(g) }
}

// findHeader looks for a row that names both ends, perhaps below a title.
func findHeader(samples []sample, opts *Options) (table, bool) {
	for _, s := range samples {
		titles := 0
		for s.delimiter != spaces && titles < min(maxTitles, len(s.rows)-1) && len(s.rows[titles].cells) == 1 {
			titles++
		}
		s.rows = s.rows[titles:]
		if !s.keepsOtherDelimiter() && s.namesEnds(opts) {
			return table{delimiter: s.delimiter, titles: titles, named: true}, true
		}
	}
	return table{}, false
}

// namesEnds reports whether the first row is a header with both end columns.
func (s sample) namesEnds(opts *Options) bool {
	first := s.rows[0].cells
	h := newHeader(first)
	ends := h.usualEnds()
	chosen := func(name string) bool { return h.matches(name) != nil && !looksNumeric(name) }
	switch {
	case len(first) < 2:
		return false
	case chosen(opts.Source) && (chosen(opts.Target) || ends.target != ""), chosen(opts.Target) && ends.source != "":
		return true
	case !ends.complete():
		return false
	case isWeightedEdge(first):
		// As in from,to,2020,2021, which only a choice of column sets apart from an edge.
		return !ends.vertexLike && opts.choosesColumns()
	case !ends.vertexLike || h.namesNumbers() || chosen(opts.Weight):
		return true
	case len(s.rows) == 1 || s.endsRecur():
		return false
	case s.delimiter == spaces && len(first) == 2 && ends.source == "a":
		// "a b" is everyone's first edge, whatever follows it.
		return false
	}
	return s.laterEndsAreIntegers() && (len(first) > 2 || len(s.rows[1].cells) == 2) ||
		len(first) > 2 && s.delimiter != spaces && !looksNumeric(first[2])
}

func (h *header) namesNumbers() bool {
	return slices.ContainsFunc(weightNames, h.has) || slices.ContainsFunc(slopeNames, h.has)
}

// isWeightedEdge reports whether cells have the shape U V W [SLOPE].
func isWeightedEdge(cells []string) bool {
	return (len(cells) == 3 || len(cells) == 4 && looksNumeric(cells[3])) && looksNumeric(cells[2])
}

func isEdge(cells []string) bool { return len(cells) == 2 || isWeightedEdge(cells) }

// endsRecur reports whether either of the first two cells is a vertex later on.
func (s sample) endsRecur() bool {
	first := s.rows[0].cells
	return slices.ContainsFunc(s.rows[1:], func(r row) bool {
		ends := r.cells[:min(2, len(r.cells))]
		return slices.Contains(ends, first[0]) || slices.Contains(ends, first[1])
	})
}

func (s sample) laterEndsAreIntegers() bool {
	return len(s.rows) > 1 && !slices.ContainsFunc(s.rows[1:], func(r row) bool {
		return len(r.cells) < 2 || !isDigits(r.cells[0]) || !isDigits(r.cells[1])
	})
}

// keepsOtherDelimiter spots the white space in "a, b, 1", which is only padding.
func (s sample) keepsOtherDelimiter() bool {
	return isSpace(s.delimiter) && !strings.Contains(s.rows[0].raw, `"`) && isPadded(s.rows[0].cells)
}

func isPadded(cells []string) bool {
	return slices.ContainsFunc(cells[:min(2, len(cells))], func(cell string) bool { return strings.Trim(cell, ",;") != cell })
}

// findDelimiter deals with a first row that does not name the ends. Of the
// delimiters that fit, one that gives an edge wins, and then the most cells.
func findDelimiter(samples []sample, opts *Options) (table, bool) {
	var best *sample
	for i := range samples {
		if s := &samples[i]; s.fits(opts) && (best == nil || s.score() > best.score()) {
			best = s
		}
	}
	if best == nil {
		return table{}, false
	}
	t := table{delimiter: best.delimiter, named: best.hasUnusualHeader(opts)}
	if first := best.rows[0].cells; !t.named && len(first) >= 2 {
		ends := newHeader(first).usualEnds()
		t.doubtful = len(best.rows) > 1 && !best.endsRecur() &&
			(ends.complete() && (len(first) == 2 || !ends.vertexLike) ||
				len(first) == 2 && !isDigits(first[0]) && !isDigits(first[1]) && best.laterEndsAreIntegers())
	}
	return t, true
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
		return s.hasUnusualHeader(opts)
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
	anyFull, allList, allMixed := false, true, true
	for _, r := range s.rows {
		if r.width != s.rows[0].width || r.hasListSyntax() {
			return false
		}
		n := r.listFields()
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

// hasListSyntax reports a trailing comment or an escape, which only edge lists have.
func (r row) hasListSyntax() bool {
	return strings.Contains(r.raw, " #") || strings.Contains(r.raw, "\t#") ||
		strings.Contains(r.raw, `"`) && strings.Contains(r.raw, `\`)
}
