package graphs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/matrices"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

var matrixMarketStart = pattern.New(`(?i)^%%?MatrixMarket`)

// matrixMarket reads a square matrix. A sparse one has an edge for each stored entry.
type matrixMarket struct {
	numbered
	pattern   bool // entries have no values
	skew      bool // each entry stands also for its negative across the diagonal
	dense     bool // the entries are listed without their places
	symmetric bool
	bare      bool // there is no banner to say whether entries have values
}

func (g *graphFile) readMatrixMarket() error {
	m := matrixMarket{numbered: numbered{graphFile: g}}
	banner, _ := g.Lines.Peek() // a fault is met again below
	m.bare = isSizeLine(strings.Fields(banner))
	if !m.bare {
		if err := m.readBanner(banner); err != nil {
			return g.ErrorNext(err)
		}
	}
	if m.dense {
		return m.readDense()
	}
	if err := m.readCommentedSizes(); err != nil {
		return err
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
	case len(words) != 5 || !matrixMarketStart().MatchString(words[0]) || words[1] != "matrix":
		return errors.New("a Matrix Market file starts like: %%MatrixMarket matrix coordinate real general")
	case words[2] != "coordinate" && words[2] != "array":
		return fmt.Errorf("the form %s is neither coordinate nor array", text.Quote(words[2]))
	case !slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, words[3]):
		return fmt.Errorf("%s entries cannot be weights; they must be real, integer or pattern", text.Quote(words[3]))
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, words[4]):
		return fmt.Errorf("the symmetry %s is none of general, symmetric and skew-symmetric", text.Quote(words[4]))
	}
	m.dense, m.pattern, m.symmetric = words[2] == "array", words[3] == "pattern", words[4] == "symmetric"
	m.skew = words[4] == "skew-symmetric" && !m.pattern
	if m.dense && (m.pattern || m.skew) {
		return errors.New("an array must hold numbers, and be general or symmetric; save this matrix in coordinate form")
	}
	return nil
}

// isSizeLine reports whether words are the ROWS COLUMNS ENTRIES of a square matrix.
func isSizeLine(words []string) bool {
	return len(words) == 3 && words[0] == words[1] && text.IsDigits(words[0]) && text.IsDigits(words[2])
}

// readCommentedSizes takes the sizes from the last comment, where some collections put
// them, if the row below it cannot be the line of sizes.
func (m *matrixMarket) readCommentedSizes() error {
	var sizes []string
	var sizesLine int
	start := m.Lines.Preview()
	for line := range start.UpToFault() {
		words := strings.Fields(strings.TrimLeft(line, "% \t"))
		switch {
		case len(words) == 0:
		case text.IsPercentComment(text.TrimIndent(line)):
			sizes, sizesLine = words, start.Number()
		case !isSizeLine(sizes) || isSizeLine(words):
			return nil
		default:
			var err error
			m.vertices, m.edges, err = parseCounts(text.Field{Text: sizes[0]}, text.Field{Text: sizes[2]}, sizesLine)
			return m.ErrorAt(sizesLine, err)
		}
	}
	return nil
}

// readDense reads an array, which lists its columns in turn. Of a symmetric
// one it lists only the part of each from the diagonal down.
func (m *matrixMarket) readDense() error {
	if err := m.checkMatrixOptions(); err != nil {
		return err
	}
	order := matrices.Order{Upper: m.symmetric, Diagonal: m.symmetric, ByColumns: !m.symmetric}
	var packed *matrices.Packed
	err := m.eachLine(text.IsPercentComment, func(fields []text.Field) error {
		switch {
		case len(fields) == 0:
			return nil
		case packed != nil:
			return packed.Add(fields)
		case len(fields) != 2:
			return text.WrongForm(len(fields), "ROWS COLUMNS")
		}
		rows, columns, err := parseCounts(fields[0], fields[1], m.Lines.Number())
		packed = matrices.NewPacked(m.File, rows, order)
		return cmp.Or(err, checkSquare(rows, columns))
	})
	switch {
	case err != nil:
		return err
	case packed == nil:
		return m.ErrorHere(errors.New("the file ends before its line of sizes, ROWS COLUMNS"))
	}
	return packed.Finish(m.sink, false)
}

func checkSquare(rows, columns text.Count) error {
	if rows.N != columns.N {
		return fmt.Errorf("the matrix is %d by %d, and only a square one is a graph", rows.N, columns.N)
	}
	return nil
}

// detectBareMatrixMarket warns of a file that has lost its banner. Its line of sizes is
// also a valid edge, a loop, so the file is still read as a list.
func detectBareMatrixMarket(g *graphFile, start text.Lines) func() error {
	first, _ := start.Next() // the list's reader meets a fault again
	sizes := strings.Fields(first)
	if !isSizeLine(sizes) || choosesColumns(&g.Options) {
		return nil
	}
	vertices, entries, err := parseCounts(text.Field{Text: sizes[0]}, text.Field{Text: sizes[2]}, start.Number())
	rows := 0
	for line := range start.UpToFault() {
		if words := strings.Fields(line); len(words) > 0 {
			rows++
			if len(words) < 2 || len(words) > 3 || !isNumberUpTo(words[0], vertices.N) || !isNumberUpTo(words[1], vertices.N) {
				return nil
			}
		}
	}
	if err == nil && rows > 0 && (rows == entries.N || rows < entries.N && !g.Lines.PreviewIsWhole()) {
		g.Warn(vertices.Line, fmt.Sprintf("%s is read as an edge, but looks like the sizes of a sparse matrix; if it is, give --format mtx", text.Quote(first)))
	}
	return nil
}

func isNumberUpTo(word string, last int) bool {
	number, err := strconv.Atoi(word)
	return err == nil && number >= 1 && number <= last
}

func (m *matrixMarket) readRow(fields []text.Field) error {
	switch {
	case len(fields) == 0:
		return nil
	case !m.declared():
		return m.readSizes(fields)
	case m.pattern && len(fields) != 2:
		return text.WrongForm(len(fields), "ROW COLUMN, in a pattern matrix")
	case !m.pattern && len(fields) != 3 && (!m.bare || len(fields) != 2):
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
	return cmp.Or(err, checkSquare(m.vertices, columns))
}
