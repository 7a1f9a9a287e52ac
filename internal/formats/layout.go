package formats

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
)

// layout turns a row of cells into an edge.
type layout struct {
	names                         []string
	minCells                      int
	source, target, weight, slope int  // the last two may be absent
	slopeIsEnd                    bool // the slope column holds the weight at t = 1
	decimal                       decimalMark
}

// positionalLayout is for rows of u,v[,w[,slope]] without a header. The first
// row's cells say whether there are weights. A slope is optional on every row.
func positionalLayout(cells int) *layout {
	names := []string{"source", "target", "weight", "slope"}
	if cells <= 2 {
		return &layout{names: names[:2], minCells: 2, target: 1, weight: absent, slope: absent}
	}
	return &layout{names: names, minCells: 3, target: 1, weight: 2, slope: 3}
}

// addRow passes the edge in a row to the sink.
func (l *layout) addRow(g *graphFile, cells []string, line int) error {
	e, err := l.edge(cells, line)
	if err == nil {
		err = g.sink.Edge(e)
	}
	return g.errorAt(line, err)
}

func (l *layout) edge(cells []string, line int) (e model.Edge, err error) {
	if len(cells) < l.minCells {
		return e, l.inColumn(len(cells), fmt.Errorf("missing; the row has only %s", counted(len(cells), "field", "fields")))
	}
	if n := len(trimEmpty(cells)); n > len(l.names) {
		return e, fmt.Errorf("the row has %d fields, but the columns are %s", n, showAll(l.names))
	}
	e.U, e.V, e.W = cells[l.source], cells[l.target], 1
	if e.U == "" {
		return e, l.inColumn(l.source, errEmptyName)
	}
	if e.V == "" {
		return e, l.inColumn(l.target, errEmptyName)
	}
	if l.weight == absent {
		err = l.checkUnweighted(cells)
	} else {
		e.W, err = l.number(cells, l.weight, line)
	}
	if err != nil || !l.hasSlope(cells) {
		return e, err
	}
	if e.Slope, err = l.number(cells, l.slope, line); err != nil || !l.slopeIsEnd {
		return e, err
	}
	if e.Slope -= e.W; math.IsInf(e.Slope, 0) {
		return e, l.inColumn(l.slope, errors.New("the end weight minus the weight is too large for a float64"))
	}
	return e, nil
}

func (l *layout) hasSlope(cells []string) bool {
	return l.slope != absent && (l.slope < l.minCells || l.slope < len(cells) && cells[l.slope] != "")
}

func (l *layout) number(cells []string, column, line int) (float64, error) {
	s := strings.TrimSpace(cells[column])
	if s == "" {
		return 0, l.inColumn(column, errors.New("empty cell where a number is needed"))
	}
	x, err := l.decimal.parse(s, line)
	if err != nil {
		return 0, l.inColumn(column, err)
	}
	return x, nil
}

// checkUnweighted refuses to give weight 1 to a row that may hold its weight
// under an unusual name. A nameless first column is a data frame's row number.
func (l *layout) checkUnweighted(cells []string) error {
	var numeric []string
	for i, name := range l.names[:l.minCells] {
		if i == l.source || i == l.target || i == l.slope || i == 0 && name == "" {
			continue
		}
		if first, _, _ := strings.Cut(strings.TrimSpace(cells[i]), " "); looksNumeric(first) {
			numeric = append(numeric, name)
		}
	}
	if numeric != nil {
		return fmt.Errorf("no column has a usual name for the weight; choose one with --weight (there are numbers in %s)", showAll(numeric))
	}
	return nil
}

func (l *layout) inColumn(column int, err error) error {
	return fmt.Errorf("column %d (%s): %w", column+1, show(l.names[column]), err)
}
