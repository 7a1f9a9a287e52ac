package frames

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

// sample is what one row of a long table says. Its names are parts of the file's text.
type sample struct {
	names  [3]string // as in [layout]
	t      float64
	values exact.Point
}

// handMadeRows is how many rows are watched for a name that was typed in two ways. That is slow,
// and a longer table comes from a program.
const handMadeRows = 2000

// rowReader turns the rows of a table into samples.
type rowReader struct {
	*text.File
	shape
	records   tables.Records
	decimal   text.DecimalMark
	times     times.Column
	spellings tables.Spellings

	line  int // of the row in hand
	count int // of the rows so far, that one included
	row   sample
	// lastTime is the cell that row.t was read from. Rows come in long runs with the same one.
	lastTime string

	gaps, firstGap int // how many values were left out as missing, and the line of the first
}

func newRowReader(f *text.File, s shape) *rowReader {
	r := &rowReader{File: f, shape: s, decimal: text.NewDecimalMark(&f.Options)}
	r.records = tables.Records{Lines: f.Lines, Delimiter: s.delimiter, OnComment: f.NoteComment}
	r.times = times.Column{Order: f.Options.Dates, Number: func(cell string) (float64, error) { return r.decimal.Parse(cell, r.line) }}
	for _, row := range s.rows {
		for _, column := range slices.Concat(s.layout.values, s.layout.wide) {
			r.decimal.Settle(cellAt(row.Cells, column), row.Line)
		}
	}
	return r
}

// cellAt returns a cell, which is empty if the row ends before it.
func cellAt(cells []string, column int) string {
	if column < len(cells) {
		return cells[column]
	}
	return ""
}

// skipHeader moves on to the first row of data.
func (r *rowReader) skipHeader() error {
	err := r.records.SkipTitles(r.File, r.titles, r.header != nil)
	if err == nil && r.header != nil {
		err = r.records.Next()
	}
	r.line = r.records.Line
	r.records.HashIsData = r.header != nil && r.delimiter != tables.Spaces
	for _, note := range r.layout.notes {
		r.Note(r.line, note)
	}
	return r.ErrorAt(r.line, err)
}

// next moves on to the next row of data, and reports false at the end of the file.
func (r *rowReader) next() (bool, error) {
	for {
		err := r.records.Next()
		switch {
		case errors.Is(err, io.EOF):
			return false, nil
		case err != nil:
			return false, r.ErrorAt(r.records.Line, err)
		case !slices.Equal(tables.TrimEmpty(r.records.Cells), r.header):
			r.records.WarnOfHash(r.File, "samples")
			return true, nil
		}
		r.Warn(r.records.Line, "skipped a repeat of the header")
	}
}

// readLong passes on the sample of each row, in the order of the file.
func (r *rowReader) readLong(add func(*sample) error) error {
	if err := r.skipHeader(); err != nil {
		return err
	}
	quick := newQuickScanner(r.layout, r.delimiter)
	// From a date that fits both orders of day and month, rows wait here until one shows the order.
	var held []tables.Row
	for {
		if held == nil && r.count >= handMadeRows {
			if err := r.readQuickly(quick, add); err != nil {
				return err
			}
		}
		more, err := r.next()
		if err != nil {
			return err
		}
		cells, line := r.records.Cells, r.records.Line
		if more && r.mustWait(cells, held != nil) {
			held = append(held, tables.Row{Cells: slices.Clone(cells), Line: line})
			continue
		}
		for _, row := range held {
			if err := r.readRow(row.Cells, row.Line, add); err != nil {
				return err
			}
		}
		held = nil
		if !more {
			return r.finish("row has no "+r.valueName(), "rows have no "+r.valueName())
		}
		if err := r.readRow(cells, line, add); err != nil {
			return err
		}
	}
}

// mustWait reports whether the order of day and month is unknown, and needed for this row or an earlier one.
func (r *rowReader) mustWait(cells []string, waiting bool) bool {
	if r.layout.time == tables.Absent || r.times.Order != "" || r.times.Numeric() {
		return false
	}
	readable := r.times.Settle(r.timeCell(cells))
	return r.times.Order == "" && (waiting || !readable)
}

func (r *rowReader) timeCell(cells []string) string {
	if r.layout.date != tables.Absent {
		return cellAt(cells, r.layout.date) + " " + cellAt(cells, r.layout.time)
	}
	return cellAt(cells, r.layout.time)
}

func (r *rowReader) valueName() string {
	if len(r.layout.values) > 1 {
		return "position"
	}
	return "cost"
}

func (r *rowReader) readRow(cells []string, line int, add func(*sample) error) error {
	r.line = line
	r.count++
	err := r.checkWidth(cells)
	if err == nil && !slices.ContainsFunc(r.layout.values, func(column int) bool { return !isMissing(cellAt(cells, column)) }) {
		r.noteGap()
		return nil
	}
	if err == nil && r.isTotalOfPoints(cells) {
		r.Warn(line, tables.SkippedTotals)
		return nil
	}
	if err == nil {
		err = r.parseRow(cells)
	}
	if err == nil {
		err = add(&r.row)
	}
	return r.reject(cells, err)
}

// isTotalOfPoints reports whether the row in hand is a spreadsheet's sums below a table of points. Without a
// time to give it away, such a row would pass for one more point.
func (r *rowReader) isTotalOfPoints(cells []string) bool {
	return r.layout.time == tables.Absent && r.count > 1 && tables.IsTotals(cells) && r.records.IsLast()
}

// reject gives the fault of the row in hand its place, or returns nil if there is none or the row is skipped.
func (r *rowReader) reject(cells []string, fault error) error {
	switch {
	case fault == nil:
		return nil
	case tables.IsTotals(cells) && (slices.Contains(cells, "") || r.records.IsLast()):
		r.Warn(r.line, tables.SkippedTotals)
		return nil
	case !errors.Is(fault, times.ErrOrder):
		fault = tables.RejectCells(r.File, r.line, cells, fault)
	}
	return r.ErrorAt(r.line, fault)
}

// checkWidth refuses a row whose cells cannot be matched with the columns. Only between
// delimiters does it show which cells a short row lacks.
func (r *rowReader) checkWidth(cells []string) error {
	l := r.layout
	needed := slices.Max([]int{l.time, l.date, last(l.names), last(l.values), last(l.wide)}) + 1
	if r.delimiter == tables.Spaces {
		needed = len(l.labels)
	}
	if len(cells) < needed || len(tables.TrimEmpty(cells)) > len(l.labels) {
		return fmt.Errorf("the row has %s, and the table %s",
			text.Counted(len(tables.TrimEmpty(cells)), "cell", "cells"), text.Counted(len(l.labels), "column", "columns"))
	}
	return nil
}

// last returns the rightmost of some columns.
func last(columns []int) int {
	if len(columns) == 0 {
		return tables.Absent
	}
	return slices.Max(columns)
}

func (r *rowReader) parseRow(cells []string) error {
	if err := r.parseNames(cells); err != nil {
		return err
	}
	if r.layout.time != tables.Absent {
		if err := r.parseTime(r.timeCell(cells)); err != nil {
			return r.inColumn(r.layout.time, err)
		}
	}
	for i, column := range r.layout.values {
		var err error
		r.row.values[i], err = r.parseNumber(cells, column)
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *rowReader) parseNames(cells []string) error {
	if len(r.layout.names) == 0 {
		r.row.names[0] = strconv.Itoa(r.count)
	}
	for i, column := range r.layout.names {
		name, isKey := tables.Unguard(cells[column]), i == 2
		switch {
		case isKey || text.IsDigits(name):
		case name == "":
			return r.inColumn(column, text.ErrEmptyName)
		case r.count <= handMadeRows || !r.Lines.IsPlain():
			name = r.spellings.Unify(r.File, name, r.line)
		}
		r.row.names[i] = name
	}
	return nil
}

func (r *rowReader) parseTime(cell string) error {
	if cell == "" {
		return errors.New("empty cell where a time is needed")
	}
	if cell == r.lastTime {
		return nil
	}
	t, err := r.times.Parse(cell)
	if err == nil {
		r.row.t, r.lastTime = t, cell
	}
	return err
}

func (r *rowReader) parseNumber(cells []string, column int) (float64, error) {
	if cells[column] == "" {
		return 0, r.inColumn(column, tables.ErrEmptyCell)
	}
	x, err := r.decimal.Parse(cells[column], r.line)
	if err != nil {
		return 0, r.inColumn(column, err)
	}
	return x, nil
}

func (r *rowReader) inColumn(column int, err error) error {
	if name := r.layout.labels[column]; r.layout.named && name != "" {
		return fmt.Errorf("column %s: %w", text.Quote(name), err)
	}
	return fmt.Errorf("column %d: %w", column+1, err)
}

// isMissing reports whether a cell says that nothing was measured.
func isMissing(cell string) bool {
	return cell == "" || cell[0]|0x20 == 'n' && (cell == "NA" || strings.EqualFold(cell, "N/A") || strings.EqualFold(cell, "null"))
}

func (r *rowReader) noteGap() {
	if r.gaps == 0 {
		r.firstGap = r.line
	}
	r.gaps++
}

// finish gives the warnings that wait for the last row. The words describe one gap, and several.
func (r *rowReader) finish(one, many string) error {
	if r.gaps > 0 {
		r.Warn(r.firstGap, text.Counted(r.gaps, one, many)+", starting here; no sample is taken from such a gap")
	}
	if r.times.MayBeDates() {
		r.Note(0, "the times look like dates, but are read as plain numbers, which jump from one month to the next; write dates as 2021-03-20")
	}
	return r.decimal.Finish(r.File, r.delimiter)
}

// description returns what the table has shown of its numbers.
func (r *rowReader) description() frames.Description {
	l := r.layout
	d := frames.Description{Timeless: l.time == tables.Absent && l.wide == nil}
	label := func(column int) string {
		if !l.named || column == tables.Absent {
			return ""
		}
		return strings.Clone(l.labels[column])
	}
	d.Columns.Time = label(l.time) + l.wideWord
	d.Clock = r.times.Form().Named(d.Columns.Time)
	if len(l.values) == 1 {
		d.Columns.Weight = label(l.values[0])
		return d
	}
	for i, column := range l.values {
		d.Columns.Position[i] = label(column)
	}
	if l.axes == axesLatLon {
		slices.Reverse(d.Columns.Position[:2])
	}
	return d
}
