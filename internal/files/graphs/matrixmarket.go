package graphs

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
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
	banner, _ := g.Lines.Peek() // a fault is met again below
	if err := m.readBanner(banner); err != nil {
		return g.ErrorNext(err)
	}
	err := g.eachLine(text.IsPercentComment, m.readRow)
	switch {
	case err != nil:
		return err
	case !m.declared():
		return g.ErrorHere(errors.New("the file ends before its line of sizes, ROWS COLUMNS ENTRIES"))
	case m.rows != m.edges.N:
		return g.ErrorAt(m.edges.Line, fmt.Errorf("the header declares %s but the file has %d", text.Counted(m.edges.N, "entry", "entries"), m.rows))
	}
	return m.addUnused()
}

func (m *matrixMarket) readBanner(line string) error {
	words := strings.Fields(strings.ToLower(line))
	switch {
	case len(words) != 5 || !matrixMarketStart.MatchString(words[0]) || words[1] != "matrix":
		return errors.New("a Matrix Market file starts like: %%MatrixMarket matrix coordinate real general")
	case words[2] != "coordinate":
		return fmt.Errorf("a matrix in %s form does not say which entries are edges; save it in coordinate form", text.Quote(words[2]))
	case !slices.Contains([]string{"real", "double", "integer", "pattern"}, words[3]):
		return fmt.Errorf("%s entries cannot be weights; they must be real, integer or pattern", text.Quote(words[3]))
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, words[4]):
		return fmt.Errorf("the symmetry %s is none of general, symmetric and skew-symmetric", text.Quote(words[4]))
	}
	m.pattern = words[3] == "pattern"
	m.skew = words[4] == "skew-symmetric" && !m.pattern
	return nil
}

func (m *matrixMarket) readRow(fields []text.Field) error {
	switch {
	case len(fields) == 0:
		return nil
	case !m.declared():
		return m.readSizes(fields)
	case m.pattern && len(fields) != 2:
		return text.WrongForm(len(fields), "ROW COLUMN, in a pattern matrix")
	case !m.pattern && len(fields) != 3:
		return text.WrongForm(len(fields), "ROW COLUMN VALUE")
	}
	e, ok, err := m.edge(fields[0].Text, fields[1].Text, fields[2:])
	if !ok {
		return err
	}
	err = m.sink.Edge(e)
	if err != nil || !m.skew {
		return err
	}
	e.U, e.V, e.W = e.V, e.U, -e.W
	return m.sink.Edge(e)
}

func (m *matrixMarket) readSizes(fields []text.Field) error {
	if len(fields) != 3 {
		return text.WrongForm(len(fields), "ROWS COLUMNS ENTRIES")
	}
	if err := m.declare(fields[0], fields[2]); err != nil {
		return err
	}
	columns, err := text.ParseCount(fields[1].Text, m.Lines.Number())
	if err == nil && columns.N != m.vertices.N {
		return fmt.Errorf("the matrix is %d by %d, and only a square one is a graph", m.vertices.N, columns.N)
	}
	return err
}
