package formats

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

const (
	maxTitles = 10
	// A first row is doubted for being unlike the others only if there are this many.
	enoughRows = 3
)

// below is the sample without its first n rows.
func (s sample) below(n int) sample { return sample{s.delimiter, s.rows[n:]} }

// headsTitles reports whether the rows above a header can be titles and notes. Under
// a header that could not be an edge, any row that is not one can.
func (s sample) headsTitles(above []row) bool {
	h := newHeader(s.rows[0].cells)
	plain := len(h.names) > 2 && (!h.usualEnds().vertexLike || h.namesNumbers())
	return !slices.ContainsFunc(above, func(r row) bool {
		return (len(r.cells) > 1 || s.delimiter == spaces) && (!plain || isWeightedEdge(r.cells))
	})
}

// titles counts the lines of text at the top of a file that has no usual header.
func (s sample) titles(opts *Options) int {
	n := 0
	for n < min(maxTitles, len(s.rows)) && s.isTitle(n) {
		n++
	}
	if n == 0 || len(s.rows)-n < 2 {
		return 0
	}
	rest := s.below(n)
	if s.delimiter == spaces && slices.ContainsFunc(rest.rows, func(r row) bool { return !isEdge(r.cells) && !isDigits(r.raw) }) ||
		s.delimiter != spaces && !rest.fits(opts) {
		return 0
	}
	return n
}

// isTitle reports whether row i is words that are no edge, nor likely to be a faulty one.
func (s sample) isTitle(i int) bool {
	r := s.rows[i]
	words := strings.Fields(r.raw)
	if !strings.ContainsFunc(r.raw, unicode.IsLetter) || isWeightedEdge(words) || i+1 == len(s.rows) || s.below(i+1).mentions(words[:min(2, len(words))]) {
		return false
	}
	next := s.rows[i+1]
	if s.delimiter != spaces {
		return len(r.cells) == 1
	}
	apart := next.line > r.line+1
	return !isEdge(r.cells) && (apart || len(r.cells) == 1 || len(r.cells) != len(next.cells) && !slices.ContainsFunc(r.cells[min(2, len(r.cells)):], looksNumeric))
}

// hasColumnsAt reports whether semicolons or tabs split both a line and the next row. Such a
// line is no title, though it looks like one to the comma if the rows have decimal commas.
func (s sample) hasColumnsAt(line int) bool {
	i := slices.IndexFunc(s.rows, func(r row) bool { return r.line == line })
	return (s.delimiter == ';' || s.delimiter == '\t') && i >= 0 && i+1 < len(s.rows) && len(s.rows[i].cells) > 1 && len(s.rows[i+1].cells) > 1
}

// mentions reports whether any of the names is an end in some row.
func (s sample) mentions(names []string) bool {
	return slices.ContainsFunc(s.rows, func(r row) bool {
		return slices.ContainsFunc(r.cells[:min(2, len(r.cells))], func(end string) bool { return slices.Contains(names, end) })
	})
}

// startsOddly reports whether the first row of a list is words, and unlike the rows below.
func (s sample) startsOddly() bool {
	first, rest := s.rows[0], s.below(1)
	if len(rest.rows) < enoughRows || !strings.ContainsFunc(first.cells[0], unicode.IsLetter) || rest.mentions(first.cells[:min(2, len(first.cells))]) {
		return false
	}
	return s.laterEndsAreIntegers() ||
		!isWeightedEdge(first.cells) && !slices.ContainsFunc(rest.rows, func(r row) bool { return !isWeightedEdge(r.cells) })
}

// readDoubting reads a file whose first row may be a title, and says so.
func (g *graphFile) readDoubting(first row, read func() error) error {
	advice := fmt.Sprintf("if %s is a title, give --skip-lines %d", show(first.raw), first.line)
	if err := read(); err != nil {
		return advise(err, advice)
	}
	g.warn(first.line, "the first row is read as an edge; "+advice)
	return nil
}

// skipTitles passes over n records, with a warning for each.
func (r *recordReader) skipTitles(f *textFile, n int, named bool) error {
	above := "the first row"
	if named {
		above = "the header"
	}
	for range n {
		if err := r.next(); err != nil {
			return err
		}
		if !isSeparatorLine(r.raw) {
			f.warn(r.line, fmt.Sprintf("skipped %s above %s", show(r.raw), above))
		}
	}
	return nil
}

// isSeparatorLine spots the line that tells Excel the delimiter.
func isSeparatorLine(line string) bool {
	const prefix = "sep="
	return len(line) == len(prefix)+1 && strings.EqualFold(line[:len(prefix)], prefix)
}

// isYear spots the number that ends many a title, and names many a column.
func isYear(s string) bool { return len(s) == 4 && isDigits(s) && s >= "1900" && s < "2200" }
