package formats

import (
	"errors"
	"io"
	"slices"
	"strings"
)

const sampleRows = 64

// row is a record from the start of a file.
type row struct {
	raw   string
	cells []string // without the empty ones at the end
	width int      // with them
	line  int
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
				s.rows = append(s.rows, row{r.raw, append(r.cells, ""), len(r.cells) + 1, r.line})
			}
			break
		}
		s.rows = append(s.rows, row{r.raw, slices.Clone(trimEmpty(r.cells)), len(r.cells), r.line})
	}
	return s, len(s.rows) > 0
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
	case !ends.complete(), ends.vertexLike && looksNumeric(first[0]): // 1,A,B,5 is an edge with an id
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
func (s sample) endsRecur() bool { return s.below(1).mentions(s.rows[0].cells[:2]) }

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
