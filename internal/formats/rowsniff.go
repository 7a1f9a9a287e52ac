package formats

import (
	"fmt"
	"slices"
)

// sniff finds the delimiter, and any header. Where nothing fits, it gives the
// reading whose error will say the most.
func (f *rowForm) sniff(start lineReader) (table, error) {
	var best *sample
	fallback, most, widest := table{delimiter: spaces}, 0, 1
	for _, delimiter := range []byte{'\t', ';', ',', spaces} {
		s, ok := takeSample(start, delimiter)
		if !ok || s.keepsOtherDelimiter() {
			continue
		}
		t, cells := f.firstRow(s)
		if t.named {
			if _, _, err := f.columns(newHeader(cells)); err == nil {
				return t, nil
			}
		}
		if len(cells) > widest {
			fallback, widest = t, len(cells)
		}
		switch n := f.fitting(s); {
		case n > most:
			best, most = &s, n
		case n > 0 && n == most:
			if err := best.conflict(s, n); err != nil {
				return table{}, err
			}
		}
	}
	if best != nil {
		return table{delimiter: best.delimiter}, nil
	}
	return fallback, nil
}

// firstRow looks past titles only for a header, which is a full row without a number.
func (f *rowForm) firstRow(s sample) (table, []string) {
	titles := 0
	for s.delimiter != spaces && titles < min(maxTitles, len(s.rows)-1) && len(s.rows[titles].cells) == 1 {
		titles++
	}
	if cells := s.rows[titles].cells; len(cells) >= f.names+len(f.numbers[0]) && !slices.ContainsFunc(cells, looksNumeric) {
		return table{delimiter: s.delimiter, titles: titles, named: true}, cells
	}
	return table{delimiter: s.delimiter}, s.rows[0].cells
}

// fitting counts the rows at the start of s that have the form. An empty number
// fits, so that it is refused rather than taken for white space.
func (f *rowForm) fitting(s sample) int {
	isWord := func(cell string) bool { return cell != "" && !looksNumeric(cell) }
	for i, r := range s.rows {
		if f.labels(len(r.cells)) == nil || slices.Contains(r.cells[:f.names], "") || slices.ContainsFunc(r.cells[f.names:], isWord) ||
			s.delimiter != spaces && r.hasListSyntax() {
			return i
		}
	}
	return len(s.rows)
}

// conflict refuses a row such as "pier 1<tab>2<tab>3<tab>4", in which a later
// delimiter that fits as well finds more fields.
func (s sample) conflict(later sample, rows int) error {
	for i, r := range s.rows[:rows] {
		if len(later.rows[i].cells) > len(r.cells) {
			return fmt.Errorf("the row %s could have %d fields or %d; add a header, or put names in double quotes",
				show(r.raw), len(r.cells), len(later.rows[i].cells))
		}
	}
	return nil
}
