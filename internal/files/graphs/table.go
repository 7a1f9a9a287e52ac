package graphs

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// table is a file of delimited rows, or of any rows under named columns.
type table struct {
	delimiter byte
	titles    int // rows above the header
	named     bool
	comment   []string // the header, if it is behind a # and so has been passed already
	margin    int      // empty columns to the left of rows without a header
}

// tableReader reads the rows of a table.
type tableReader struct {
	*graphFile
	table
	records    tables.Records
	start      text.Lines // a preview from the first title or row
	aboveEdges int        // the last line of the titles and the header
	rows       int
}

// readTable reads a table, and then judges it.
func (g *graphFile) readTable(t table) error {
	format := map[byte]string{'\t': formatTSV, tables.Spaces: formatEdgeList, ',': formatCSV, ';': formatCSV, '|': formatCSV}[t.delimiter]
	r := &tableReader{graphFile: g, table: t, start: g.beginRows(format, t.delimiter)}
	r.records = tables.Records{Lines: g.Lines, Delimiter: t.delimiter, OnComment: g.NoteComment}
	if err := r.readLayout(); err != nil {
		return g.ErrorAt(r.records.Line, err)
	}
	err := r.readAll()
	return g.judge(r.reading(), err)
}

func (r *tableReader) readAll() error {
	l, records := r.layout, &r.records
	l.delimiter = r.delimiter
	// RFC 4180 has no comments, and exporters do not quote a name like #tag.
	records.HashIsData = r.named && r.comment == nil && r.delimiter != tables.Spaces
	if !r.named {
		l.settleMark(records.Cells, records.Line)
	}
	records.LookAhead(l.settleMark)
	if !r.named {
		if err := r.addRow(); err != nil {
			return err
		}
	}
	for {
		err := records.Next()
		if errors.Is(err, io.EOF) {
			return l.decimal.Finish(r.File, r.delimiter)
		}
		if err != nil {
			return r.ErrorAt(records.Line, err)
		}
		if r.named && l.isHeader(records.Cells) {
			r.Warn(records.Line, "skipped a repeat of the header")
			continue
		}
		records.WarnOfHash(r.File, "edges")
		if err := r.addRow(); err != nil {
			return err
		}
	}
}

func (r *tableReader) addRow() error {
	r.rows++
	return r.addCells(r.records.Cells, r.records.Line)
}

// readLayout leaves the records at the header, or at the first row if there is none.
func (r *tableReader) readLayout() (err error) {
	if r.comment != nil {
		r.Describe("header", "in the comment above the rows", "")
		return r.useHeader(r.comment)
	}
	if err := r.records.SkipTitles(r.File, r.titles, r.named); err != nil {
		return err
	}
	if err := r.records.Next(); err != nil {
		return err
	}
	switch {
	case r.named:
		r.aboveEdges = r.records.Line
		r.Describe("header", fmt.Sprintf("line %d", r.records.Line), "--skip-lines")
		return r.useHeader(r.headerNames())
	case choosesByNumber(&r.Options):
		r.layout, err = numberedLayout(r.columnsInUse(), r.Options)
		return err
	}
	r.layout = positionalLayout(r.margin, r.columnsInUse(), &r.Options)
	return requireNoColumns(&r.Options)
}

// columnsInUse counts the cells of the first row. Empty ones at its end count only if
// a row just below fills them, since a spreadsheet may pad every row.
func (r *tableReader) columnsInUse() int {
	cells := len(tables.TrimEmpty(r.records.Cells))
	if cells == len(r.records.Cells) {
		return cells
	}
	s, _ := tables.TakeSample(r.start, r.delimiter)
	for _, row := range s.Rows {
		cells = max(cells, len(row.Cells))
	}
	return min(cells, len(r.records.Cells))
}

// headerNames returns the cells of the header, after a name for any column of row labels that it leaves out.
func (r *tableReader) headerNames() []string {
	s, _ := tables.TakeSample(r.start, r.delimiter)
	if len(s.Rows) > r.titles && s.Below(r.titles).HasRowNames() {
		return slices.Concat([]string{""}, r.records.Cells)
	}
	return r.records.Cells
}

// useHeader gives the columns their roles. If it cannot find the ends, its error suggests some.
func (r *tableReader) useHeader(names []string) (err error) {
	h := tables.NewHeader(names)
	first, _ := tables.TakeSample(r.start, r.delimiter)
	first.Rows = slices.DeleteFunc(first.Rows, func(row tables.Row) bool { return row.Line <= r.aboveEdges })
	r.layout, err = namedLayout(h, &r.Options, weightNames)
	switch {
	case errors.Is(err, errEnds):
		if advice := doubts.AdviceOnEnds(h.Names, first); advice != "" {
			return text.Advise(text.WithoutAdvice(err), advice)
		}
	case err == nil && !r.Options.Trust && len(first.Rows) > 0:
		r.layout.watch = doubts.NewWatch(h.Names, r.layout.roles(), first.Rows[0], "")
	}
	return err
}

// reading describes how the table was read.
func (r *tableReader) reading() (reading doubts.Reading) {
	if r.named || choosesByNumber(&r.Options) {
		reading = r.newReading(r.start, r.delimiter, r.aboveEdges)
		reading.Roles = r.layout.roles()
	} else {
		reading = r.positionalReading(r.start, r.delimiter, 0, r.margin)
	}
	if r.named {
		reading.Header = r.layout.names
	}
	reading.Edges = r.rows
	return reading
}

func (l *layout) roles() doubts.Roles {
	return doubts.Roles{Source: l.source, Target: l.target, Weight: l.weight, Slope: l.slope}
}
