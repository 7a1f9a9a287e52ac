package matrices

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// reader fills a matrix from rows of text.
type reader struct {
	Layout
	file    *text.File
	source  *rowReader
	parser  entryParser
	matrix  matrix
	entries []float64

	columns      int // as the header or the count gives them; 0 without either
	columnLabels []string
	index        columnIndex
	// rowLabels are by vertex. A vertex without a row has "".
	rowLabels []string
	height    int // counts the rows
}

// Read passes the matrix in the rest of f to the sink.
func (l Layout) Read(f *text.File, sink model.Sink) error {
	r := &reader{Layout: l, file: f, source: newRowReader(f.Lines, l.delimiter), parser: newEntryParser(f), columns: l.count}
	if err := r.source.records.SkipTitles(f, l.titles, l.header); err != nil {
		return f.ErrorAt(r.source.records.Line, err)
	}
	if err := r.readRows(); !errors.Is(err, io.EOF) {
		return f.ErrorAt(r.source.line, err)
	}
	if err := r.parser.decimal.Finish(f, l.delimiter); err != nil {
		return err
	}
	names, err := r.names()
	if err != nil {
		return f.ErrorAt(0, err)
	}
	r.warnOfTotals(names)
	f.Describe("layout", l.String(), "")
	c := converter{matrix: &r.matrix, file: f, names: names, sink: sink, distances: l.IsPHYLIP()}
	return c.convert()
}

// readRows returns io.EOF if all goes well.
func (r *reader) readRows() error {
	if r.count > 0 {
		if err := r.source.next(); err != nil {
			return err
		}
	}
	r.source.style, r.source.margin = r.style, r.margin
	if r.header {
		if err := r.readHeader(); err != nil {
			return err
		}
	}
	r.source.records.LookAhead(r.settleMark)
	for {
		if err := r.source.next(); err != nil {
			return err
		}
		if err := r.addRow(r.cut(r.source.cells)); err != nil {
			return err
		}
	}
}

func (r *reader) settleMark(row []string, line int) {
	_, cells := r.cut(row[min(r.margin, len(row)-1):])
	for _, cell := range cells {
		r.parser.decimal.Settle(cell, line)
	}
}

func (r *reader) readHeader() error {
	if err := r.source.next(); err != nil {
		return err
	}
	r.columnLabels = r.labelling.columnLabels(r.source.cells)
	r.columns, r.index = len(r.columnLabels), newColumnIndex(r.columnLabels)
	if r.count > 0 && r.count != r.columns {
		return fmt.Errorf("the line above declares %d vertices, but the header has %d labels", r.count, r.columns)
	}
	if r.labelsInDoubt {
		r.file.Warn(r.source.line, "the first row and column are read as labels; if they are entries of the matrix, write 0 in the first cell, and otherwise a word such as id")
	}
	return checkLabels(r.columnLabels, "column")
}

func (r *reader) addRow(label string, cells []string) error {
	vertex, err := r.vertexOf(label)
	if err != nil {
		return err
	}
	first, width := r.extent(r.height, r.columns)
	if len(cells) < width || len(tables.TrimEmpty(cells)) > width || first < 0 {
		return fmt.Errorf("this row of the matrix has %s, and should have %d", text.Counted(len(cells), "entry", "entries"), max(width, 0))
	}
	if r.columns > 0 && first+width > r.columns {
		return r.tooManyRows(r.columns)
	}
	if r.labelsInDoubt && !r.header && r.height == 0 {
		r.file.Warn(r.source.line, "the first row and column are read as entries; if they are labels, write a word such as id in the first cell, and otherwise 0")
	}
	labelCells := r.margin + len(r.source.cells) - len(cells)
	r.entries = r.entries[:0]
	for i, cell := range cells[:width] {
		entry, err := r.parser.parse(cell, r.source.line, labelCells+i)
		if err != nil {
			return err
		}
		r.entries = append(r.entries, entry)
	}
	r.matrix.setRow(vertex, span{first: first, entries: r.entries, line: r.source.line})
	for len(r.rowLabels) <= vertex {
		r.rowLabels = append(r.rowLabels, "")
	}
	r.rowLabels[vertex] = strings.Clone(label)
	r.height++
	return nil
}

// vertexOf returns the vertex of the next row. A label that no column has is a new vertex.
func (r *reader) vertexOf(label string) (int, error) {
	if r.stub && label == "" {
		return 0, errors.New("this row of the matrix has no label")
	}
	if !r.byLabel {
		vertex := r.firstVertex() + r.height
		if size := r.size(); size > 0 && vertex >= size {
			return 0, r.tooManyRows(size)
		}
		return vertex, nil
	}
	vertex, known := r.index.find(label)
	switch {
	case !known && r.height >= 2*r.columns:
		return 0, r.tooManyRows(r.columns)
	case !known:
		vertex = max(r.columns, len(r.rowLabels))
		r.index.exact[strings.Clone(label)] = vertex
	case r.matrix.hasRow(vertex):
		return 0, fmt.Errorf("%s labels both this row and that on line %d", text.Quote(label), r.matrix.rows[vertex].line)
	}
	return vertex, nil
}

// size returns the number of vertices, or 0 if only the last row will show it.
func (r *reader) size() int {
	if r.columns > 0 || r.shape == lower {
		return r.columns
	}
	first, width := r.extent(0, 0)
	return first + width
}

// warnOfTotals spots the last row and column of a pivot table, which pandas calls All. A variable
// among correlations may have such a name too, but then its entry on the diagonal is like the others.
func (r *reader) warnOfTotals(names []string) {
	last := len(names) - 1
	if last < 1 || !tables.IsTotals(names[last:]) && names[last] != "All" {
		return
	}
	usual := r.matrix.at(0, 0)
	if !isWeight(usual) {
		usual = 0
	}
	if sum := r.matrix.at(last, last); isWeight(sum) && float32(sum) > float32(usual) {
		r.file.Warn(r.matrix.rows[last].line, "the row and column "+text.Quote(names[last])+" look like totals, but are read as a vertex; remove them, or else rename the vertex")
	}
}

func (r *reader) tooManyRows(columns int) error {
	return fmt.Errorf("the matrix has more rows than its %s", text.Counted(columns, "column", "columns"))
}

// names checks that no row is missing, and returns the names of the vertices.
func (r *reader) names() ([]string, error) {
	if r.byLabel {
		return r.namesByLabel(), nil
	}
	size, rows := r.size(), len(r.rowLabels)
	switch {
	case size == 0, r.columns == 0 && rows == size-1 && r.isEmptyColumn(rows):
		size = rows
	case rows == size-1 && r.matrix.lower == 0 && (r.header && !all(r.columnLabels, text.IsDigits) || !r.header && !r.stub):
		// The last row of an upper triangle has nothing after the diagonal.
	case rows < size:
		return nil, fmt.Errorf("the matrix has %s but only %s", text.Counted(size, "column", "columns"), text.Counted(r.height, "row", "rows"))
	}
	switch {
	case r.header && (!r.stub || rows < size || !all(r.columnLabels, text.IsDigits)):
		return r.columnLabels, nil
	case r.stub:
		return r.rowLabels, checkLabels(r.rowLabels, "row")
	}
	return numbersFrom(0, size), nil
}

// isEmptyColumn spots the column that a delimiter at the end of each row makes.
func (r *reader) isEmptyColumn(j int) bool {
	for i := range r.matrix.rows {
		if r.matrix.at(i, j) != noEdge {
			return false
		}
	}
	return r.shape == square
}

// namesByLabel prefers the spelling of the rows, which R leaves alone. It warns of labels
// that only one side has, except for those that a triangle without its diagonal leaves out.
func (r *reader) namesByLabel() []string {
	names := slices.Clone(r.columnLabels)
	var lone []string
	for vertex, label := range r.rowLabels {
		switch {
		case vertex >= r.columns:
			names, lone = append(names, label), append(lone, label)
		case label != "":
			names[vertex] = label
		}
	}
	loneRows := len(lone)
	for vertex, label := range r.columnLabels {
		if !r.matrix.hasRow(vertex) {
			lone = append(lone, label)
		}
	}
	if loneRows > 1 || len(lone)-loneRows > 1 || len(lone) > 0 && r.hasBothSides() {
		r.file.Warn(0, "some labels of the matrix have only a row or only a column, and are read as vertices all the same: "+text.QuoteAll(lone))
	}
	return names
}

// hasBothSides reports whether the file has two weights for some pair of columns.
func (r *reader) hasBothSides() bool {
	for j := range r.columns {
		for i := range j {
			if upper, lower := r.matrix.pair(i, j); r.shape == square && isWeight(upper) && isWeight(lower) && upper != 0 && lower != 0 {
				return true
			}
		}
	}
	return false
}

func checkLabels(labels []string, of string) error {
	seen := make(map[string]int, len(labels))
	for i, label := range labels {
		if label == "" {
			return fmt.Errorf("%s %d of the matrix has no label", of, i+1)
		}
		if first, repeated := seen[label]; repeated {
			return fmt.Errorf("%ss %d and %d of the matrix are both labelled %s; rename one", of, first+1, i+1, text.Quote(label))
		}
		seen[label] = i
	}
	return nil
}
