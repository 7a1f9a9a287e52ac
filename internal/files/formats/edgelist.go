package formats

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/model"
)

const edgeForm = "U V [W [SLOPE]]"

var errPercent = errors.New("in an edge list, write comments with # and quote names that start with %; " +
	"for a file with % comments, give --format konect or --format metis")

// edgeList reads rows of U V [W [SLOPE]] after an optional header of counts.
type edgeList struct {
	*graphFile
	fields          []field // of the current row; empty at the end of the file
	rows, cells     int
	vertices, edges count
	warnedOfSpace   bool
}

func (g *graphFile) readEdgeList() error { return (&edgeList{graphFile: g}).read() }

func (l *edgeList) read() error {
	if err := l.advance(); err != nil {
		return err
	}
	if err := l.opts.requireNone(); err != nil {
		return l.errorHere(err)
	}
	if err := l.readHeader(); err != nil {
		return err
	}
	for len(l.fields) > 0 {
		if err := l.addRow(l.fields); err != nil {
			return l.errorHere(err)
		}
		if err := l.advance(); err != nil {
			return err
		}
	}
	return l.honourHeader()
}

// advance moves to the next line that has fields.
func (l *edgeList) advance() (err error) {
	l.fields = l.fields[:0]
	for len(l.fields) == 0 {
		line, ok := l.next()
		if !ok {
			return l.err
		}
		if l.fields, err = splitFields(l.fields, line); err != nil {
			return l.errorHere(err)
		}
	}
	if first := l.fields[0]; !first.quoted && first.text[0] == '%' {
		return l.errorHere(errPercent)
	}
	if l.lines.suspect && !l.warnedOfSpace {
		l.checkSpaces()
	}
	return nil
}

// checkSpaces warns of a field that looks like two, as in text copied from a web page.
func (l *edgeList) checkSpaces() {
	isWide := func(r rune) bool { return r >= utf8.RuneSelf && unicode.IsSpace(r) }
	for _, f := range l.fields[:min(2, len(l.fields))] {
		if !f.quoted && !l.warnedOfSpace && strings.ContainsFunc(f.text, isWide) {
			l.warnedOfSpace = true
			l.warn(l.lines.number, fmt.Sprintf("%s is read as one name; quote it, or use plain spaces between fields", show(f.text)))
		}
	}
}

// atCounts reports whether the current row is n unsigned integers.
func (l *edgeList) atCounts(n int) bool {
	for _, f := range l.fields {
		if f.quoted || !isDigits(f.text) {
			return false
		}
	}
	return len(l.fields) == n
}

func (l *edgeList) readHeader() (err error) {
	if l.atCounts(2) {
		return l.readPair()
	}
	for _, c := range []*count{&l.vertices, &l.edges} {
		if !l.atCounts(1) {
			break
		}
		if *c, err = parseCount(l.fields[0].text, l.lines.number); err != nil {
			return l.errorHere(err)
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
	pair, line := []field{l.fields[0], l.fields[1]}, l.lines.number
	if err := l.advance(); err != nil {
		return err
	}
	if len(l.fields) < 3 {
		return l.errorAt(line, l.addRow(pair))
	}
	if l.vertices, err = parseCount(pair[0].text, line); err == nil {
		l.edges, err = parseCount(pair[1].text, line)
	}
	return l.errorAt(line, err)
}

func (l *edgeList) addRow(fields []field) error {
	switch {
	case len(fields) == 1:
		return fmt.Errorf("only one field, %s; the form is: %s", show(fields[0].text), edgeForm)
	case len(fields) > 4:
		return fmt.Errorf("%d fields; the form is: %s, with names that have spaces in double quotes", len(fields), edgeForm)
	}
	l.rows++
	l.cells += len(fields)
	if l.opts.Decimal != "" {
		if err := l.opts.respell(fields[2:]); err != nil {
			return l.reject(l.lines.number, err)
		}
	}
	var e model.Edge
	if err := parseEdge(&e, fields); err != nil {
		return l.reject(l.lines.number, adviseDecimal(err, fields[2:]))
	}
	if len(fields) == 2 {
		e.W = l.defaultWeight(e.Name)
	}
	return l.sink.Edge(e)
}

// parseEdge sets the parts of e that two to four fields give.
func parseEdge(e *model.Edge, fields []field) (err error) {
	e.U, e.V = fields[0].text, fields[1].text
	if e.U == "" || e.V == "" {
		return errEmptyName
	}
	if len(fields) > 2 {
		if e.W, err = ParseNumber(fields[2].text); err != nil {
			return fmt.Errorf("weight: %w", err)
		}
	}
	if len(fields) > 3 {
		if e.Slope, err = ParseNumber(fields[3].text); err != nil {
			return fmt.Errorf("slope: %w", err)
		}
	}
	return nil
}

func (l *edgeList) honourHeader() error {
	if l.vertices.line == 0 {
		return nil
	}
	used := l.sink.Vertices()
	if used > l.vertices.n {
		advice := "correct the count"
		if l.edges.line == l.vertices.line {
			advice += ", or give this line a weight if it is an edge"
		}
		return l.errorAt(l.vertices.line, fmt.Errorf("%s; %s", excessVertices(l.vertices.n, used), advice))
	}
	l.checkRows(l.edges, l.rows)
	first := 1
	if used == 0 || l.sink.HasVertex("0") {
		first = 0
	}
	return l.errorAt(l.vertices.line, l.addIsolated(l.vertices.n, first))
}
