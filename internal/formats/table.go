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
}

func (t table) read(g *graphFile) error {
	r := &recordReader{lines: g.lines, delimiter: t.delimiter}
	l, err := t.readLayout(g, r)
	if err != nil {
		return g.errorAt(r.line, err)
	}
	if !t.named {
		if err := l.addRow(g, r.cells, r.line); err != nil {
			return err
		}
	}
	// RFC 4180 has no comments, and exporters do not quote a name like #tag.
	r.hashData = t.named && t.delimiter != spaces
	warned := false
	for {
		if err := r.next(); errors.Is(err, io.EOF) {
			return l.decimal.finish(g, t.delimiter)
		} else if err != nil {
			return g.errorAt(r.line, err)
		}
		if !warned && !hasFields(r.raw) {
			warned = true
			g.warn(r.line, fmt.Sprintf(`rows that start like %s are read as edges; start a comment with "# "`, show(r.cells[0])))
		}
		if err := l.addRow(g, r.cells, r.line); err != nil {
			return err
		}
	}
}

// readLayout leaves r at the header, or at the first row if there is none.
func (t table) readLayout(g *graphFile, r *recordReader) (*layout, error) {
	for i := range t.titles + 1 {
		if err := r.next(); err != nil {
			return nil, err
		}
		if i < t.titles {
			g.warn(r.line, fmt.Sprintf("skipped %s above the header", show(r.raw)))
		}
	}
	if t.named {
		return newHeader(r.cells).layout(&g.opts, weightNames)
	}
	if t.doubtful {
		g.warn(r.line, fmt.Sprintf("%s is read as an edge; if it names the columns, choose them with --source and --target", show(r.raw)))
	}
	return positionalLayout(len(trimEmpty(r.cells))), g.opts.requireNone()
}
