package rowform

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// reader reads the rows of one file.
type reader struct {
	*text.File
	form      *Form
	records   tables.Records
	decimal   text.DecimalMark
	spellings tables.Spellings

	width              int // the number of columns in the header; 0 without one
	required, optional []int
	rows               int
}

// Open opens a file at its first line that is neither blank nor a comment. opts may be nil.
func Open(r io.Reader, file string, opts *text.Options) (*text.File, error) {
	f, xml, err := text.OpenWhole(r, file, *cmp.Or(opts, &text.Options{}))
	if err != nil {
		return nil, err
	} else if xml {
		return nil, f.ErrorAt(1, errors.New("XML files are not read here; save the rows as CSV"))
	}
	return f, f.SkipToRows()
}

// Read passes each row to add, which may keep the numbers but not the slice of names.
func (f *Form) Read(in *text.File, add func(names []string, numbers []float64, line int) error) error {
	start := in.Lines.Preview()
	t, err := f.sniff(start)
	if err := cmp.Or(f.checkFormat(start.Unread()), err); err != nil {
		return in.ErrorAt(start.Number()+1, err)
	}
	r := reader{File: in, form: f, records: tables.Records{Lines: in.Lines, Delimiter: t.delimiter, OnComment: in.NoteComment}, decimal: text.NewDecimalMark(&in.Options)}
	err = r.records.SkipTitles(in, t.titles, t.named)
	if err == nil && t.named {
		err = r.readHeader()
	}
	r.records.LookAhead(r.settleMark)
	for err == nil {
		err = r.records.Next()
		if err == nil {
			err = r.addRow(add)
		}
	}
	if !errors.Is(err, io.EOF) {
		return in.ErrorAt(r.records.Line, err)
	}
	in.ReportSkipped()
	if r.rows == 0 {
		in.WarnOfEmptiness(t.named)
	}
	if err := r.decimal.Finish(in, t.delimiter); err != nil {
		return err
	}
	return in.TakeDoubt()
}

func (f *Form) checkFormat(start string) error {
	if graphs.IsMarked(start) || strings.HasPrefix(start, "%") {
		return fmt.Errorf("this is a file of exact weights, and the form here is: %s", f.Usage)
	}
	return text.CheckForeign(start)
}

func (r *reader) readHeader() (err error) {
	if err := r.records.Next(); err != nil {
		return err
	}
	h := tables.NewHeader(r.records.Cells)
	r.required, r.optional, err = r.form.Columns(h)
	if err != nil {
		return fmt.Errorf("%w; without a header, the form is: %s", err, r.form.Usage)
	}
	r.width, r.records.HashIsData = len(h.Names), r.records.Delimiter != tables.Spaces
	// One of these may hold true values, or a third coordinate, under an unusual name.
	if ignored := h.Unused(); ignored != nil {
		r.Warn(r.records.Line, "columns that are ignored: "+text.QuoteAll(ignored))
	}
	return nil
}

// arrange returns a row in the order of the form.
func (r *reader) arrange(row []string) ([]string, error) {
	row = tables.TrimEmpty(row)
	if r.width == 0 {
		return row, nil
	}
	if len(row) > r.width {
		return nil, fmt.Errorf("the row has %d fields, but the header has %d", len(row), r.width)
	}
	cells := make([]string, len(r.required)+len(r.optional))
	for i, column := range slices.Concat(r.required, r.optional) {
		if column < len(row) {
			cells[i] = row[column]
		}
	}
	if len(tables.TrimEmpty(cells)) <= len(r.required) {
		cells = cells[:len(r.required)]
	}
	return cells, nil
}

func (r *reader) settleMark(row []string, line int) {
	cells, _ := r.arrange(row) // the error comes when the row is read
	for _, cell := range cells[min(r.form.Names, len(cells)):] {
		r.decimal.Settle(strings.TrimSpace(cell), line)
	}
}

func (r *reader) addRow(add func(names []string, numbers []float64, line int) error) error {
	line := r.records.Line
	if tables.IsTotals(r.records.Cells) && r.records.Delimiter != tables.Spaces && r.records.IsLast() {
		r.Warn(line, tables.SkippedTotals+"; if it is data, move it up")
		return nil
	}
	r.records.WarnOfHash(r.File, "data")
	cells, err := r.arrange(r.records.Cells)
	if err != nil {
		return err
	}
	labels := r.form.labels(len(cells))
	if labels == nil {
		return text.WrongForm(len(cells), r.form.Usage)
	}
	numbers, err := r.numbers(cells, labels)
	if err != nil && r.records.Delimiter == tables.Spaces {
		return r.Reject(line, err)
	} else if err != nil {
		return tables.RejectCells(r.File, line, r.records.Cells, err)
	}
	r.rows++
	if r.records.Delimiter != tables.Spaces {
		for i, name := range cells[:r.form.Names] {
			cells[i] = r.spellings.Unify(r.File, name, line)
		}
	}
	return add(cells[:r.form.Names], numbers, line)
}

// numbers reads the numbers of a row. An error means that the row is invalid, and may be
// skipped.
func (r *reader) numbers(cells, labels []string) (numbers []float64, err error) {
	if slices.Contains(cells[:r.form.Names], "") {
		return nil, text.ErrEmptyName
	}
	numbers = make([]float64, len(labels))
	for i, cell := range cells[r.form.Names:] {
		cell = strings.TrimSpace(cell)
		switch {
		case cell == "":
			err = tables.ErrEmptyCell
		case r.records.Delimiter == tables.Spaces:
			numbers[i], err = r.Options.ParseNumber(cell)
		default:
			numbers[i], err = r.decimal.Parse(cell, r.records.Line)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", labels[i], err)
		}
	}
	return numbers, nil
}
