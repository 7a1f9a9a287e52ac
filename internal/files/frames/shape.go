package frames

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
)

// shape is how the rows of one table are laid out.
type shape struct {
	delimiter byte
	titles    int      // rows above the header, or above the first row
	header    []string // the row that names the columns, as written; nil if no row does
	rows      []tables.Row
	layout    *layout
}

// A chooser gives the columns their roles. It returns a layout even with an error, to say whether the row was a header.
type chooser func(c *choice) (*layout, error)

// findShape examines a preview of a table from its first row. It takes the first row that names
// the columns needed. Failing that, it takes the reading whose error will say the most.
func findShape(f *text.File, choose chooser) (shape, error) {
	var samples []tables.Sample
	for _, delimiter := range []byte(tables.Delimiters) {
		if s, ok := tables.TakeSample(f.Lines.Preview(), delimiter); ok && !s.KeepsOtherDelimiter() && isDivided(s) {
			samples = append(samples, s)
		}
	}
	for _, s := range samples {
		for titles := range min(tables.MaxTitles+1, len(s.Rows)) {
			found, err := shapeUnder(s.Rows[titles].Cells, s.Below(titles+1), &f.Options, choose)
			if err == nil {
				found.titles, found.header = titles, s.Rows[titles].Cells
				return found, nil
			}
			// Only titles are passed over, and not data or a faulty header.
			if cells := s.Rows[titles].Cells; countNumbers(cells) > 1 || titles+1 < len(s.Rows) && isFullRow(cells, s.Rows[titles+1].Cells) {
				break
			}
		}
	}
	if err := text.CheckForeign(f.Lines.PreviewText()); err != nil {
		return shape{}, f.ErrorNext(err)
	}
	if len(samples) == 0 {
		return shape{}, f.ErrorNext(errors.New("this is not a table; its cells must be parted by commas, semicolons, tabs or spaces"))
	}
	return shapeWithoutHeader(f, samples[0], choose)
}

// isFullRow reports whether a row fills all the columns of the next, which a title or a heading over several columns does not.
func isFullRow(cells, next []string) bool {
	return len(cells) > 2 && len(cells) >= len(next) && !slices.Contains(cells[1:], "")
}

// isDivided reports whether the delimiter cuts the last row of a sample, or most of its rows.
func isDivided(s tables.Sample) bool {
	divided := 0
	for _, r := range s.Rows {
		if r.Width > 1 {
			divided++
		}
	}
	return 2*divided > len(s.Rows) || len(s.Rows) <= 2*tables.MaxTitles && s.Rows[len(s.Rows)-1].Width > 1 && divided > 1
}

func countNumbers(cells []string) (count int) {
	for _, cell := range cells {
		if text.LooksNumeric(cell) || times.Looks(cell) {
			count++
		}
	}
	return count
}

var errNotHeader = errors.New("the row does not name the columns")

// shapeUnder returns the shape of the rows below a header, or the reason why it cannot be theirs.
func shapeUnder(header []string, below tables.Sample, opts *text.Options, choose chooser) (shape, error) {
	if hasRowNames(header, below.Rows) {
		header = append([]string{""}, header...)
	}
	l, err := choose(&choice{Header: tables.NewHeader(header), opts: opts, below: below, named: true})
	if countNumbers(header) > 0 && !l.isNamedDespiteNumbers {
		err = errNotHeader
	}
	return shape{delimiter: below.Delimiter, rows: below.Rows, layout: l}, err
}

// hasRowNames spots the column of row numbers that R writes without a name above it.
func hasRowNames(header []string, rows []tables.Row) bool {
	for i, r := range rows {
		if r.Width != len(header)+1 || !text.IsDigits(r.Cells[0]) || i > 0 && r.Cells[0] == rows[i-1].Cells[0] {
			return false
		}
	}
	return len(rows) > 0 && countNumbers(header) == 0 && strings.HasPrefix(rows[0].Raw, `"`)
}

// shapeWithoutHeader is for a table in which no row names the columns needed. The names may
// be in a comment, or else the options must choose the columns by number.
func shapeWithoutHeader(f *text.File, s tables.Sample, choose chooser) (shape, error) {
	titles := 0
	for titles < min(tables.MaxTitles, len(s.Rows)-1) && len(s.Rows[titles].Cells) == 1 && countNumbers(s.Rows[titles].Cells) == 0 {
		titles++
	}
	s = s.Below(titles)
	first := s.Rows[0]
	if _, err := shapeUnder(first.Cells, s.Below(1), &f.Options, choose); err != nil && !errors.Is(err, errNotHeader) {
		return shape{}, f.ErrorAt(first.Line, err)
	}

	splitter := tables.NewLineSplitter(s.Delimiter)
	if fields, err := splitter.Split(strings.TrimLeft(f.Comment, "# \t")); err == nil && len(fields) == len(first.Cells) {
		if found, err := shapeUnder(text.AppendTexts(nil, fields), s, &f.Options, choose); err == nil {
			found.titles = titles
			return found, nil
		}
	}

	numbers := make([]string, len(first.Cells))
	for i := range numbers {
		if first.Cells[i] != "" || slices.ContainsFunc(s.Rows, func(r tables.Row) bool { return i < len(r.Cells) && r.Cells[i] != "" }) {
			numbers[i] = strconv.Itoa(i + 1)
		}
	}
	l, err := choose(&choice{Header: tables.NewHeader(numbers), opts: &f.Options, below: s})
	return shape{delimiter: s.Delimiter, titles: titles, rows: s.Rows, layout: l}, f.ErrorAt(first.Line, err)
}
