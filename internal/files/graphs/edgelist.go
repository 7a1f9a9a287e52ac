package graphs

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

const edgeForm = "U V [W [SLOPE]]"

var errPercent = errors.New("in an edge list, write comments with # and quote names that start with %; " +
	"for a file with % comments, give --format konect or --format metis")

// edgeList reads rows of U V [W [SLOPE]] after an optional header of counts.
type edgeList struct {
	*graphFile
	fields          []text.Field // of the current row; empty at the end of the file
	rows, cells     int
	vertices, edges text.Count
	warnedOfSpace   bool
	integers        text.IntegerRows
}

func (g *graphFile) readEdgeList() error { return (&edgeList{graphFile: g}).read() }

// read reads the list, and then judges it.
func (l *edgeList) read() error {
	start := l.beginRows(formatEdgeList, tables.Spaces)
	err := l.readAll()
	r := l.positionalReading(start, tables.Spaces, max(l.vertices.Line, l.edges.Line), 0)
	r.Edges, r.Declared = l.rows, l.vertices.Line != 0
	if r.Declared {
		l.Describe("header", fmt.Sprintf("line %d counts %s", l.vertices.Line, text.Counted(l.vertices.N, "vertex", "vertices")), "--skip-lines")
	}
	return l.judge(r, err)
}

func (l *edgeList) readAll() error {
	if err := l.advance(); err != nil {
		return err
	}
	if err := requireNoColumns(&l.Options); err != nil {
		return l.ErrorHere(err)
	}
	if err := l.readHeader(); err != nil {
		return err
	}
	for len(l.fields) > 0 {
		if err := l.addRow(l.fields); err != nil {
			return l.ErrorHere(err)
		}
		if err := l.addSimpleRows(); err != nil {
			return l.ErrorHere(err)
		}
		if err := l.advance(); err != nil {
			return err
		}
	}
	return l.applyCounts()
}

// addSimpleRows is a short cut through the rows that come next, for as long as [text.ScanEdge] can read them.
func (l *edgeList) addSimpleRows() error {
	if l.Options.Decimal != "" {
		return nil
	}
	var e model.Edge
	for {
		sink, takesIntegers := l.sink.(model.IntegerSink)
		if takesIntegers {
			if err := l.addIntegerRows(sink); err != nil {
				return err
			}
		}
		fields, size := text.ScanEdge(&e, l.Lines.PlainUnread())
		if fields == 0 || !l.Lines.TakeLine(size) {
			return nil
		}
		l.rows++
		l.cells += fields
		if err := l.addEdge(&e, fields); err != nil {
			return err
		}
	}
}

// addIntegerRows is a still shorter cut, for rows whose names are integers.
func (l *edgeList) addIntegerRows(sink model.IntegerSink) error {
	rows, fields, err := l.integers.Read(l.Lines, sink)
	l.rows += rows
	l.cells += fields
	return err
}

// advance moves to the next line that has fields.
func (l *edgeList) advance() (err error) {
	l.fields = l.fields[:0]
	for len(l.fields) == 0 {
		line, ok := l.Next()
		if !ok {
			return l.Err()
		}
		l.fields, err = text.SplitFields(l.fields, line)
		if err != nil {
			return l.ErrorHere(err)
		}
	}
	if first := l.fields[0]; !first.Quoted && first.Text[0] == '%' {
		return l.ErrorHere(errPercent)
	}
	if !l.Lines.IsPlain() && !l.warnedOfSpace {
		l.checkSpaces()
	}
	return nil
}

// checkSpaces warns of a field that looks like two, as in text copied from a web page.
func (l *edgeList) checkSpaces() {
	isWide := func(r rune) bool { return r >= utf8.RuneSelf && unicode.IsSpace(r) }
	for _, f := range l.fields[:min(2, len(l.fields))] {
		if !f.Quoted && !l.warnedOfSpace && strings.ContainsFunc(f.Text, isWide) {
			l.warnedOfSpace = true
			l.Warn(l.Lines.Number(), fmt.Sprintf("%s is read as one name; quote it, or use plain spaces between fields", text.Quote(f.Text)))
		}
	}
}

// isCounts reports whether the current row is n unsigned integers.
func (l *edgeList) isCounts(n int) bool {
	for _, f := range l.fields {
		if f.Quoted || !text.IsDigits(f.Text) {
			return false
		}
	}
	return len(l.fields) == n
}

func (l *edgeList) readHeader() (err error) {
	if l.isCounts(2) {
		return l.readPair()
	}
	for _, c := range []*text.Count{&l.vertices, &l.edges} {
		if !l.isCounts(1) {
			break
		}
		*c, err = text.ParseCount(l.fields[0].Text, l.Lines.Number())
		if err != nil {
			return l.ErrorHere(err)
		}
		if err := l.advance(); err != nil {
			return err
		}
	}
	return nil
}

// readPair reads a first row of two integers: V E if a weighted row follows,
// and otherwise an edge.
func (l *edgeList) readPair() (err error) {
	pair, line := []text.Field{l.fields[0], l.fields[1]}, l.Lines.Number()
	if err := l.advance(); err != nil {
		return err
	}
	if len(l.fields) < 3 {
		return l.ErrorAt(line, l.addRow(pair))
	}
	l.vertices, l.edges, err = parseCounts(pair[0], pair[1], line)
	return l.ErrorAt(line, err)
}

func (l *edgeList) addRow(fields []text.Field) error {
	switch {
	case len(fields) == 1 && l.edges.Line != 0 && l.rows == l.edges.N && l.rows > 0:
		return fmt.Errorf("%s follows the %s that the header declares, as the terminals of an OR-Library Steiner problem do; remove the lines from here on",
			text.Quote(fields[0].Text), text.Counted(l.rows, "edge", "edges"))
	case len(fields) == 1:
		return fmt.Errorf("only one field, %s; the form is: %s", text.Quote(fields[0].Text), edgeForm)
	case len(fields) > 4:
		return fmt.Errorf("%d fields; the form is: %s, with names that have spaces in double quotes", len(fields), edgeForm)
	}
	l.rows++
	l.cells += len(fields)
	if l.Options.Decimal != "" {
		if err := l.Options.Respell(fields[2:]); err != nil {
			return l.Reject(l.Lines.Number(), err)
		}
	}
	var e model.Edge
	if err := text.ParseEdge(&e, fields); err != nil {
		return l.Reject(l.Lines.Number(), text.AdviseDecimal(err, fields[2:]))
	}
	return l.addEdge(&e, len(fields))
}

// addEdge passes on the edge of a row that has so many fields.
func (l *edgeList) addEdge(e *model.Edge, fields int) error {
	if fields == 2 {
		e.W = l.defaultWeight(e.Name)
	}
	return l.sink.Edge(*e)
}

func (l *edgeList) applyCounts() error {
	if l.vertices.Line == 0 {
		return nil
	}
	used := l.sink.Vertices()
	if used > l.vertices.N {
		advice := "correct the count"
		if l.edges.Line == l.vertices.Line {
			advice += ", or give this line a weight if it is an edge"
		}
		return l.ErrorAt(l.vertices.Line, fmt.Errorf("%s; %s", excessVertices(l.vertices.N, used), advice))
	}
	l.checkRows(l.edges, l.rows)
	first := 1
	if used == 0 || l.sink.HasVertex("0") {
		first = 0
	}
	return l.ErrorAt(l.vertices.Line, l.addIsolated(l.vertices.N, first))
}
