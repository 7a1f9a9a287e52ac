package rowform

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// sniff finds the delimiter, and any header. Where nothing fits, it gives the
// reading whose error will say the most.
func (f *Form) sniff(start text.Lines) (shape, error) {
	var best *tables.Sample
	fallback, most, widest, titles := shape{delimiter: tables.Spaces}, 0, 1, 0
	for _, delimiter := range []byte(tables.Delimiters) {
		s, ok := tables.TakeSample(start, delimiter)
		if !ok || s.KeepsOtherDelimiter() {
			continue
		}
		if t, ok := f.findHeader(s); ok {
			return t, nil
		}
		t, cells := f.firstRow(s)
		if len(cells) > widest {
			fallback, widest = t, len(cells)
		}
		s = s.Below(t.titles)
		switch n := f.fitting(s); {
		case n > most:
			best, most, titles = &s, n, t.titles
		case n > 0 && n == most:
			if err := checkAmbiguity(*best, s, n); err != nil {
				return shape{}, err
			}
		}
	}
	if best != nil {
		return shape{delimiter: best.Delimiter, titles: titles}, nil
	}
	return fallback, nil
}

// findHeader looks for a row that names the columns, below any rows that are not data.
func (f *Form) findHeader(s tables.Sample) (shape, bool) {
	for i, r := range s.Rows[:min(tables.MaxTitles+1, len(s.Rows))] {
		if _, _, err := f.Columns(tables.NewHeader(r.Cells)); err == nil && !slices.ContainsFunc(r.Cells, text.LooksNumeric) {
			return shape{delimiter: s.Delimiter, titles: i, named: true}, true
		}
		if f.fitting(s.Below(i)) > 0 {
			break
		}
	}
	return shape{}, false
}

// firstRow looks past titles, and takes a full row without a number for a faulty header.
func (f *Form) firstRow(s tables.Sample) (shape, []string) {
	t := shape{delimiter: s.Delimiter}
	for s.Delimiter != tables.Spaces && t.titles < min(tables.MaxTitles, len(s.Rows)) && s.IsTitle(t.titles) && !f.isListRow(s.Rows[t.titles].Raw) {
		t.titles++
	}
	cells := s.Rows[t.titles].Cells
	t.named = len(cells) >= f.Names+len(f.Numbers[0]) && !slices.ContainsFunc(cells, text.LooksNumeric)
	return t, cells
}

// isListRow reports whether a line has numbers where the form has them, when it is split at spaces.
func (f *Form) isListRow(line string) bool {
	words := strings.Fields(line)
	return len(words) > f.Names+1 && text.LooksNumeric(words[len(words)-1]) && text.LooksNumeric(words[len(words)-2])
}

// fitting counts the rows at the start of s that have the form. An empty number
// fits, so that it is refused rather than taken for white space.
func (f *Form) fitting(s tables.Sample) int {
	isWord := func(cell string) bool { return cell != "" && !text.LooksNumeric(cell) }
	for i, r := range s.Rows {
		if f.labels(len(r.Cells)) == nil || slices.Contains(r.Cells[:f.Names], "") || slices.ContainsFunc(r.Cells[f.Names:], isWord) ||
			s.Delimiter != tables.Spaces && r.HasListSyntax() {
			return i
		}
	}
	return len(s.Rows)
}

// checkAmbiguity refuses a row such as "pier 1<tab>2<tab>3<tab>4", in which a later
// delimiter that fits as well finds more fields.
func checkAmbiguity(s, later tables.Sample, rows int) error {
	for i, r := range s.Rows[:rows] {
		if len(later.Rows[i].Cells) > len(r.Cells) {
			return fmt.Errorf("the row %s could have %d fields or %d; add a header, or put names in double quotes",
				text.Quote(r.Raw), len(r.Cells), len(later.Rows[i].Cells))
		}
	}
	return nil
}

// shape is how the rows of one file are laid out.
type shape struct {
	delimiter byte
	titles    int  // rows above the header, or above the first row
	named     bool // there is a header
}
