package graphs

import (
	"errors"
	"fmt"
	"io"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// table is a file of delimited rows, or of any rows under named columns.
type table struct {
	delimiter byte
	titles    int // rows above the header
	named     bool
	doubtful  bool // the first row is read as an edge but may be a header
	margin    int  // empty columns to the left of rows without a header
}

func (t table) read(g *graphFile) (err error) {
	r := &tables.Records{Lines: g.Lines, Delimiter: t.delimiter, OnComment: g.NoteComment}
	g.layout, err = t.readLayout(g, r)
	if err != nil {
		return g.ErrorAt(r.Line, err)
	}
	l := g.layout
	l.delimiter = t.delimiter
	// RFC 4180 has no comments, and exporters do not quote a name like #tag.
	r.HashIsData = t.named && t.delimiter != tables.Spaces
	if !t.named {
		l.settleMark(r.Cells, r.Line)
	}
	r.LookAhead(l.settleMark)
	if !t.named {
		if err := g.addCells(r.Cells, r.Line); err != nil {
			if !choosesColumns(&g.Options) && startsWithID(r.Cells) {
				return text.Advise(err, "if the first column is an id, give --source 2 --target 3 --weight 4")
			}
			return err
		}
	}
	for {
		err := r.Next()
		if errors.Is(err, io.EOF) {
			return l.decimal.Finish(g.File, t.delimiter)
		}
		if err != nil {
			return g.ErrorAt(r.Line, err)
		}
		if t.named && l.isHeader(r.Cells) {
			g.Warn(r.Line, "skipped a repeat of the header")
			continue
		}
		r.WarnOfHash(g.File, "edges")
		if err := g.addCells(r.Cells, r.Line); err != nil {
			return err
		}
	}
}

func startsWithID(cells []string) bool {
	return len(cells) == 4 && text.IsDigits(cells[0]) && cells[2] != "" && !text.LooksNumeric(cells[2]) && text.LooksNumeric(cells[3])
}

// readLayout leaves r at the header, or at the first row if there is none.
func (t table) readLayout(g *graphFile, r *tables.Records) (*layout, error) {
	if err := r.SkipTitles(g.File, t.titles, t.named); err != nil {
		return nil, err
	}
	if err := r.Next(); err != nil {
		return nil, err
	}
	switch {
	case t.named:
		return namedLayout(tables.NewHeader(r.Cells), &g.Options, weightNames)
	case choosesByNumber(&g.Options):
		if t.doubtful {
			g.Warn(r.Line, fmt.Sprintf("%s is read as an edge; if it names the columns, give --skip-lines %d", text.Quote(r.Raw), r.Line))
		}
		return numberedLayout(len(tables.TrimEmpty(r.Cells)), g.Options)
	case t.doubtful:
		g.Warn(r.Line, fmt.Sprintf("%s is read as an edge; if it names the columns, choose them with --source and --target", text.Quote(r.Raw)))
	}
	return positionalLayout(t.margin, len(tables.TrimEmpty(r.Cells)), &g.Options), requireNoColumns(&g.Options)
}
