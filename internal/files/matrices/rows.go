package matrices

import (
	"errors"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// labelStyle is the way in which a row's label is set off from its entries.
type labelStyle int

const (
	// asCell is a label that is a cell like any other, or no label.
	asCell labelStyle = iota
	// asWords is PHYLIP's relaxed form: the label is the words before the first entry.
	asWords
	// asTenColumns is PHYLIP's strict form: the label is the first ten characters.
	asTenColumns
)

const (
	strictLabelBytes = 10
	// maxRowEntries is as many as the longest line can hold, and bounds a row that runs over several.
	maxRowEntries = text.MaxLineBytes / 2
)

// rowReader cuts lines into the rows of a matrix. In either of PHYLIP's styles, a row
// goes on in the lines below it that are indented and start with an entry.
type rowReader struct {
	records tables.Records
	style   labelStyle
	margin  int      // empty cells at the start of each row, which are dropped
	cells   []string // good until the next row
	raw     string   // the row's first line
	line    int      // its number, or that of an error
	fields  []text.Field
}

func newRowReader(lines *text.Lines, delimiter byte) *rowReader {
	return &rowReader{records: tables.Records{Lines: lines, Delimiter: delimiter}}
}

// next moves to the next row, or returns io.EOF.
func (r *rowReader) next() error {
	err := r.records.Next()
	r.cells, r.raw, r.line = r.records.Cells, r.records.Raw, r.records.Line
	if err != nil {
		return err
	}
	if marginOf(r.cells) < r.margin {
		return errors.New("this row has a cell to the left of the matrix")
	}
	r.cells = r.cells[r.margin:]
	if r.style == asCell {
		return nil
	}
	if err := r.cutLabel(); err != nil {
		return err
	}
	for r.continues() {
		if err := r.records.Next(); err != nil {
			r.line = r.records.Line
			return err
		}
		r.cells = append(r.cells, r.records.Cells...)
		if len(r.cells) > maxRowEntries {
			return errors.New("the row is too long")
		}
	}
	return nil
}

// cutLabel makes the label one cell. The cells are then the reader's own, and outlast the record.
func (r *rowReader) cutLabel() (err error) {
	if r.style == asWords {
		words := 1
		for words < len(r.cells) && !isEntry(r.cells[words]) {
			words++
		}
		r.cells = slices.Concat([]string{strings.Join(r.cells[:words], " ")}, r.cells[words:])
		return nil
	}
	label, rest := r.raw, ""
	for i := range r.raw {
		if i >= strictLabelBytes {
			label, rest = r.raw[:i], r.raw[i:]
			break
		}
	}
	r.fields, err = text.SplitFields(r.fields, rest)
	r.cells = text.AppendTexts([]string{strings.TrimSpace(label)}, r.fields)
	return err
}

func (r *rowReader) continues() bool {
	line, err := r.records.Lines.Peek()
	rest := text.TrimIndent(line)
	return err == nil && rest != line && text.HasFields(rest) && isEntry(text.VisiblePrefix(rest))
}

// marginOf counts the empty cells at the start of a row that has others.
func marginOf(cells []string) int {
	return max(0, slices.IndexFunc(cells, func(cell string) bool { return cell != "" }))
}
