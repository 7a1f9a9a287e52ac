package formats

import (
	"errors"
	"fmt"
	"io"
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
	r := &recordReader{lines: g.lines, delimiter: t.delimiter, passed: g.passComment}
	if g.layout, err = t.readLayout(g, r); err != nil {
		return g.errorAt(r.line, err)
	}
	l := g.layout
	l.delimiter = t.delimiter
	// RFC 4180 has no comments, and exporters do not quote a name like #tag.
	r.hashData = t.named && t.delimiter != spaces
	if !t.named {
		l.foresee(r.cells, r.line)
	}
	r.lookAhead(l.foresee)
	if !t.named {
		if err := g.addCells(r.cells, r.line); err != nil {
			if !g.opts.choosesColumns() && startsWithID(r.cells) {
				return advise(err, "if the first column is an id, give --source 2 --target 3 --weight 4")
			}
			return err
		}
	}
	for {
		if err := r.next(); errors.Is(err, io.EOF) {
			return l.decimal.finish(g.textFile, t.delimiter)
		} else if err != nil {
			return g.errorAt(r.line, err)
		}
		if t.named && l.isHeader(r.cells) {
			g.warn(r.line, "skipped a repeat of the header")
			continue
		}
		r.warnOfHash(g.textFile, "edges")
		if err := g.addCells(r.cells, r.line); err != nil {
			return err
		}
	}
}

func startsWithID(cells []string) bool {
	return len(cells) == 4 && isDigits(cells[0]) && cells[2] != "" && !looksNumeric(cells[2]) && looksNumeric(cells[3])
}

// readLayout leaves r at the header, or at the first row if there is none.
func (t table) readLayout(g *graphFile, r *recordReader) (*layout, error) {
	if err := r.skipTitles(g.textFile, t.titles, t.named); err != nil {
		return nil, err
	}
	if err := r.next(); err != nil {
		return nil, err
	}
	switch {
	case t.named:
		return newHeader(r.cells).layout(&g.opts, weightNames)
	case g.opts.choosesByNumber():
		if t.doubtful {
			g.warn(r.line, fmt.Sprintf("%s is read as an edge; if it names the columns, give --skip-lines %d", show(r.raw), r.line))
		}
		return numberedLayout(len(trimEmpty(r.cells)), g.opts)
	case t.doubtful:
		g.warn(r.line, fmt.Sprintf("%s is read as an edge; if it names the columns, choose them with --source and --target", show(r.raw)))
	}
	return positionalLayout(t.margin, len(trimEmpty(r.cells)), &g.opts), g.opts.requireNone()
}
