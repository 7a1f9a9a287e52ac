package formats

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var matrixMarketStart = regexp.MustCompile(`(?i)^%%?MatrixMarket`)

// matrixMarket reads a sparse square matrix, with an edge for each stored entry.
type matrixMarket struct {
	numbered
	pattern bool // entries have no values
	skew    bool // each entry stands also for its negative across the diagonal
}

func (g *graphFile) readMatrixMarket() error {
	m := matrixMarket{numbered: numbered{graphFile: g}}
	banner, _ := g.lines.peek() // a fault is met again below
	if err := m.readBanner(banner); err != nil {
		return g.errorAt(g.lines.number+1, err)
	}
	switch err := g.eachLine(isPercentComment, m.readRow); {
	case err != nil:
		return err
	case !m.declared():
		return g.errorHere(errors.New("the file ends before its line of sizes, ROWS COLUMNS ENTRIES"))
	case m.rows != m.edges.n:
		return g.errorAt(m.edges.line, fmt.Errorf("the header declares %s but the file has %d", counted(m.edges.n, "entry", "entries"), m.rows))
	}
	return m.addUnused()
}

func (m *matrixMarket) readBanner(line string) error {
	words := strings.Fields(strings.ToLower(line))
	switch {
	case len(words) != 5 || !matrixMarketStart.MatchString(words[0]) || words[1] != "matrix":
		return errors.New("a Matrix Market file starts like: %%MatrixMarket matrix coordinate real general")
	case words[2] != "coordinate":
		return fmt.Errorf("a matrix in %s form does not say which entries are edges; save it in coordinate form", show(words[2]))
	case !slices.Contains([]string{"real", "double", "integer", "pattern"}, words[3]):
		return fmt.Errorf("%s entries cannot be weights; they must be real, integer or pattern", show(words[3]))
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, words[4]):
		return fmt.Errorf("the symmetry %s is none of general, symmetric and skew-symmetric", show(words[4]))
	}
	m.pattern = words[3] == "pattern"
	m.skew = words[4] == "skew-symmetric" && !m.pattern
	return nil
}

func (m *matrixMarket) readRow(fields []field) error {
	switch {
	case len(fields) == 0:
		return nil
	case !m.declared():
		return m.readSizes(fields)
	case m.pattern && len(fields) != 2:
		return wrongForm(fields, "ROW COLUMN, in a pattern matrix")
	case !m.pattern && len(fields) != 3:
		return wrongForm(fields, "ROW COLUMN VALUE")
	}
	e, ok, err := m.edge(fields[0].text, fields[1].text, fields[2:])
	if !ok {
		return err
	}
	if err := m.sink.Edge(e); err != nil || !m.skew {
		return err
	}
	e.U, e.V, e.W = e.V, e.U, -e.W
	return m.sink.Edge(e)
}

func (m *matrixMarket) readSizes(fields []field) error {
	if len(fields) != 3 {
		return wrongForm(fields, "ROWS COLUMNS ENTRIES")
	}
	if err := m.declare(fields[0], fields[2]); err != nil {
		return err
	}
	columns, err := parseCount(fields[1].text, m.lines.number)
	if err == nil && columns.n != m.vertices.n {
		return fmt.Errorf("the matrix is %d by %d, and only a square one is a graph", m.vertices.n, columns.n)
	}
	return err
}
