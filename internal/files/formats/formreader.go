package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// formReader reads the rows of one file.
type formReader struct {
	*textFile
	form      *rowForm
	records   recordReader
	decimal   decimalMark
	spellings spellings

	width              int // of the header; 0 without one
	required, optional []int
	rows               int
}

// openRows leaves the file at its first line that is neither blank nor a comment.
func openRows(r io.Reader, file string, opts *Options) (*textFile, error) {
	f, xml, err := openWhole(r, file, *cmp.Or(opts, &Options{}))
	if err != nil {
		return nil, err
	} else if xml {
		return nil, f.errorAt(1, errors.New("XML files are not read here; save the rows as CSV"))
	}
	return f, f.skipToRows()
}

// read passes each row to add, which may keep the numbers but not the slice of names.
func (f *rowForm) read(g *textFile, add func(names []string, numbers []float64, line int) error) error {
	start := g.lines.preview()
	t, err := f.sniff(start)
	if err := cmp.Or(f.checkFormat(start.text), err); err != nil {
		return g.errorAt(start.number+1, err)
	}
	r := formReader{textFile: g, form: f, records: recordReader{lines: g.lines, delimiter: t.delimiter, passed: g.passComment}, decimal: newDecimalMark(&g.opts)}
	if err = r.records.skipTitles(g, t.titles, t.named); err == nil && t.named {
		err = r.readHeader()
	}
	r.records.lookAhead(r.foresee)
	for err == nil {
		if err = r.records.next(); err == nil {
			err = r.addRow(add)
		}
	}
	if !errors.Is(err, io.EOF) {
		return g.errorAt(r.records.line, err)
	}
	if g.reportSkipped(); r.rows == 0 {
		g.warnOfEmptiness(t.named)
	}
	return r.decimal.finish(g, t.delimiter)
}

func (f *rowForm) checkFormat(text string) error {
	if markedFormat(text) != "" || strings.HasPrefix(text, "%") {
		return fmt.Errorf("this is a file of exact weights, and the form here is: %s", f.text)
	}
	return checkForeign(text)
}

func (r *formReader) readHeader() (err error) {
	if err := r.records.next(); err != nil {
		return err
	}
	h := newHeader(r.records.cells)
	if r.required, r.optional, err = r.form.columns(h); err != nil {
		return fmt.Errorf("%w; without a header, the form is: %s", err, r.form.text)
	}
	r.width, r.records.hashData = len(h.names), r.records.delimiter != spaces
	// One of these may hold true values, or a third coordinate, under an unusual name.
	var ignored []string
	for i, name := range h.names {
		if h.folded[i] != "" {
			ignored = append(ignored, name)
		}
	}
	if ignored != nil {
		r.warn(r.records.line, "columns that are ignored: "+showAll(ignored))
	}
	return nil
}

// arrange returns a row in the order of the form.
func (r *formReader) arrange(row []string) ([]string, error) {
	if row = trimEmpty(row); r.width == 0 {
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
	if len(trimEmpty(cells)) <= len(r.required) {
		cells = cells[:len(r.required)]
	}
	return cells, nil
}

func (r *formReader) foresee(row []string, line int) {
	cells, _ := r.arrange(row) // the error comes when the row is read
	for _, cell := range cells[min(r.form.names, len(cells)):] {
		r.decimal.foresee(strings.TrimSpace(cell), line)
	}
}

func (r *formReader) addRow(add func(names []string, numbers []float64, line int) error) error {
	line := r.records.line
	if isTotals(r.records.cells) && r.records.delimiter != spaces && r.records.isLast() {
		r.warn(line, skippedTotals+"; if it is data, move it up")
		return nil
	}
	r.records.warnOfHash(r.textFile, "data")
	cells, err := r.arrange(r.records.cells)
	if err != nil {
		return err
	}
	labels := r.form.labels(len(cells))
	if labels == nil {
		return fmt.Errorf("%s; the form is: %s", counted(len(cells), "field", "fields"), r.form.text)
	}
	numbers, err := r.numbers(cells, labels)
	if err != nil && r.records.delimiter == spaces {
		return r.reject(line, err)
	} else if err != nil {
		return r.rejectCells(line, r.records.cells, err)
	}
	if r.rows++; r.records.delimiter != spaces {
		for i, name := range cells[:r.form.names] {
			cells[i] = r.spellings.unify(r.textFile, name, line)
		}
	}
	return add(cells[:r.form.names], numbers, line)
}

// numbers reads those of a row. Its error is that of an invalid row.
func (r *formReader) numbers(cells, labels []string) (numbers []float64, err error) {
	if slices.Contains(cells[:r.form.names], "") {
		return nil, errEmptyName
	}
	numbers = make([]float64, len(labels))
	for i, cell := range cells[r.form.names:] {
		switch cell = strings.TrimSpace(cell); {
		case cell == "":
			err = errEmptyCell
		case r.records.delimiter == spaces:
			numbers[i], err = r.opts.number(cell)
		default:
			numbers[i], err = r.decimal.parse(cell, r.records.line)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", labels[i], err)
		}
	}
	return numbers, nil
}
