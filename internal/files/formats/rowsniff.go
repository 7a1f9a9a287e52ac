package formats

import (
	"fmt"
	"slices"
	"strings"
)

// sniff finds the delimiter, and any header. Where nothing fits, it gives the
// reading whose error will say the most.
func (f *rowForm) sniff(start lineReader) (table, error) {
	var best *sample
	fallback, most, widest, titles := table{delimiter: spaces}, 0, 1, 0
	for _, delimiter := range []byte{'\t', ';', ',', spaces} {
		s, ok := takeSample(start, delimiter)
		if !ok || s.keepsOtherDelimiter() {
			continue
		}
		if t, ok := f.findHeader(s); ok {
			return t, nil
		}
		t, cells := f.firstRow(s)
		if len(cells) > widest {
			fallback, widest = t, len(cells)
		}
		s = s.below(t.titles)
		switch n := f.fitting(s); {
		case n > most:
			best, most, titles = &s, n, t.titles
		case n > 0 && n == most:
			if err := best.conflict(s, n); err != nil {
				return table{}, err
			}
		}
	}
	if best != nil {
		return table{delimiter: best.delimiter, titles: titles}, nil
	}
	return fallback, nil
}

// findHeader looks for a row that names the columns, below any rows that are not data.
func (f *rowForm) findHeader(s sample) (table, bool) {
	for i, r := range s.rows[:min(maxTitles+1, len(s.rows))] {
		if _, _, err := f.columns(newHeader(r.cells)); err == nil && !slices.ContainsFunc(r.cells, looksNumeric) {
			return table{delimiter: s.delimiter, titles: i, named: true}, true
		}
		if f.fitting(s.below(i)) > 0 {
			break
		}
	}
	return table{}, false
}

// firstRow looks past titles, and takes a full row without a number for a faulty header.
func (f *rowForm) firstRow(s sample) (table, []string) {
	t := table{delimiter: s.delimiter}
	for s.delimiter != spaces && t.titles < min(maxTitles, len(s.rows)) && s.isTitle(t.titles) && !f.isListRow(s.rows[t.titles].raw) {
		t.titles++
	}
	cells := s.rows[t.titles].cells
	t.named = len(cells) >= f.names+len(f.numbers[0]) && !slices.ContainsFunc(cells, looksNumeric)
	return t, cells
}

// isListRow reports whether a line has numbers where the form has them, when it is split at spaces.
func (f *rowForm) isListRow(line string) bool {
	words := strings.Fields(line)
	return len(words) > f.names+1 && looksNumeric(words[len(words)-1]) && looksNumeric(words[len(words)-2])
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
