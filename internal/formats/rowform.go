package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// rowForm describes a file whose rows are some names and then some numbers.
type rowForm struct {
	text  string
	names int
	// numbers holds the labels of the numbers, for each length that a row may have.
	numbers [][]string
	// columns finds the cells of a row under a header, in the order of the form.
	// A row has all of the optional ones or none.
	columns func(h *header) (required, optional []int, err error)
}

// labels is nil if no row has so many cells.
func (f *rowForm) labels(cells int) []string {
	for _, labels := range f.numbers {
		if f.names+len(labels) == cells {
			return labels
		}
	}
	return nil
}

// find returns a column for each list of usual names, or absent.
func (h *header) find(usual ...[]string) ([]int, error) {
	columns := make([]int, len(usual))
	for i, names := range usual {
		var err error
		if columns[i], err = h.recognise(names[0], names); err != nil {
			return nil, fmt.Errorf("more than one of the columns %s could be %s; rename one", showAll(h.names), show(names[0]))
		}
	}
	return columns, nil
}

// require is find for columns that must be there.
func (h *header) require(usual ...[]string) ([]int, error) {
	columns, err := h.find(usual...)
	if i := slices.Index(columns, absent); i >= 0 {
		return nil, fmt.Errorf("no column is named %s; the columns are %s", show(usual[i][0]), showAll(h.names))
	}
	return columns, err
}

// formReader reads the rows of one file.
type formReader struct {
	*graphFile
	form    *rowForm
	records recordReader
	decimal decimalMark

	width              int // of the header; 0 without one
	required, optional []int
}

// openRows leaves the file at its first line that is neither blank nor a comment.
func openRows(r io.Reader, file string, warn func(string)) (*graphFile, error) {
	g := &graphFile{name: file, opts: Options{Warn: warn}}
	if err := g.open(r); err != nil {
		return nil, err
	}
	for line, ok := g.next(); ok; line, ok = g.next() {
		if hasFields(line) {
			g.lines.unread(line)
			break
		}
	}
	return g, g.err
}

// read passes each row to add, which may keep the numbers but not the slice of names.
func (f *rowForm) read(g *graphFile, add func(names []string, numbers []float64, line int) error) error {
	start := g.lines.preview(previewBytes)
	if refuse := detectForeign(g, start); refuse != nil {
		return refuse()
	}
	t, err := f.sniff(start)
	if err != nil {
		return g.errorAt(start.number+1, err)
	}
	r := formReader{graphFile: g, form: f, records: recordReader{lines: g.lines, delimiter: t.delimiter}}
	if t.named {
		if err := r.readHeader(t.titles); err != nil {
			return g.errorAt(r.records.line, err)
		}
	}
	for warned := false; ; {
		err := r.records.next()
		if errors.Is(err, io.EOF) {
			return r.decimal.finish(g, t.delimiter)
		}
		if err == nil {
			err = r.addRow(add)
		}
		if err != nil {
			return g.errorAt(r.records.line, err)
		}
		if !warned && !hasFields(r.records.raw) {
			warned = true
			g.warn(r.records.line, fmt.Sprintf(`rows that start like %s are read as data; start a comment with "# "`, show(r.records.cells[0])))
		}
	}
}

func (r *formReader) readHeader(titles int) (err error) {
	for i := range titles + 1 {
		if err := r.records.next(); err != nil {
			return err
		}
		if i < titles {
			r.warn(r.records.line, fmt.Sprintf("skipped %s above the header", show(r.records.raw)))
		}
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

// cells returns the current row in the order of the form.
func (r *formReader) cells() ([]string, error) {
	row := trimEmpty(r.records.cells)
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
	if len(trimEmpty(cells)) <= len(r.required) {
		cells = cells[:len(r.required)]
	}
	return cells, nil
}

func (r *formReader) addRow(add func(names []string, numbers []float64, line int) error) error {
	cells, err := r.cells()
	if err != nil {
		return err
	}
	labels := r.form.labels(len(cells))
	if labels == nil {
		return fmt.Errorf("%s; the form is: %s", counted(len(cells), "field", "fields"), r.form.text)
	}
	names, numbers := cells[:r.form.names], make([]float64, len(labels))
	if slices.Contains(names, "") {
		return errEmptyName
	}
	for i, cell := range cells[len(names):] {
		if numbers[i], err = r.number(strings.TrimSpace(cell)); err != nil {
			return fmt.Errorf("%s: %w", labels[i], err)
		}
	}
	return add(names, numbers, r.records.line)
}

func (r *formReader) number(cell string) (float64, error) {
	switch {
	case cell == "":
		return 0, errors.New("empty cell where a number is needed")
	case r.records.delimiter == spaces:
		return ParseNumber(cell)
	}
	return r.decimal.parse(cell, r.records.line)
}
