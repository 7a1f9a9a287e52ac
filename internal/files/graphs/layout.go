package graphs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// layout turns a row of cells into an edge.
type layout struct {
	names                         []string
	named                         bool // the names are the file's own
	minCells                      int
	source, target, weight, slope int  // the last two may be absent
	slopeIsEnd                    bool // the slope column holds the weight at t = 1
	refusesSpareNumbers           bool // without a weight column, numbers in another are an error
	firstData                     int  // columns before this one never hold a weight
	delimiter                     byte // 0 for a file that is not delimited text
	decimal                       text.DecimalMark
	spellings                     tables.Spellings
	watch                         *doubts.Watch // nil unless an ignored column may matter
}

// addCells passes the edge in a row of g.layout to the sink.
func (g *graphFile) addCells(cells []string, line int) error {
	l := g.layout
	if n := len(tables.TrimEmpty(cells)); n > len(l.names) {
		return g.ErrorAt(line, l.tooLong(n))
	}
	e, err := l.edge(cells, line)
	if err != nil {
		return g.ErrorAt(line, g.rejectCells(cells, line, err))
	}
	if l.watch != nil {
		if doubt := l.watch.See(cells, e.W); doubt != "" {
			l.watch = nil
			g.Warn(line, doubt)
		}
	}
	if l.delimiter > 0 && l.delimiter != tables.Spaces {
		e.U, e.V = g.unify(tables.Unguard(e.U), line), g.unify(tables.Unguard(e.V), line)
	}
	if l.weight == tables.Absent {
		if err := l.checkUnweighted(cells); err != nil {
			return g.ErrorAt(line, err)
		}
		g.warnOfMeasures(cells, line)
		e.W = g.defaultWeight(e.Name)
	}
	if l.slopeIsEnd {
		e.Slope -= e.W
		if math.IsInf(e.Slope, 0) {
			return g.ErrorAt(line, l.inColumn(l.slope, errors.New("the end weight minus the weight is too large for a float64")))
		}
	}
	g.row = cells
	return g.ErrorAt(line, g.sink.Edge(e))
}

// rejectCells is [tables.RejectCells], with other advice for a fault in a column that has a role
// only because it is called slope. In a table of roads, that is more likely their gradient.
func (g *graphFile) rejectCells(cells []string, line int, fault error) error {
	err := tables.RejectCells(g.File, line, cells, fault)
	if err == nil || !g.layout.named || g.Options.Slope != "" || g.layout.slopeIsEnd || g.layout.slope == tables.Absent {
		return err
	}
	without := *g.layout
	without.slope = tables.Absent
	if _, conflict := errors.AsType[text.MarkConflict](fault); conflict {
		return err
	} else if _, other := without.edge(cells, line); other != nil {
		return err
	}
	return text.Advise(fault, "if the column is not the change of the weight with time, give --slope none")
}

// isHeader spots the header again, as in tables that were joined. Without
// numbers to set them apart, a,b below a,b is an edge.
func (l *layout) isHeader(cells []string) bool {
	return cells[0] == l.names[0] && slices.Equal(tables.TrimEmpty(cells), l.names) &&
		(l.weight != tables.Absent || !tables.NewHeader(cells).UsualEnds().VertexLike)
}

func (l *layout) tooLong(cells int) error {
	err := fmt.Errorf("the row has %d fields, but the columns are %s", cells, text.QuoteAll(l.names))
	if !l.named && cells > len(positionalNames) {
		return text.Advise(err, "choose among them by number, with --source, --target and --weight")
	}
	return err
}

// edge reads the cells that have a role. Its error is that of an invalid row.
func (l *layout) edge(cells []string, line int) (e model.Edge, err error) {
	if len(cells) < l.minCells {
		return e, l.inColumn(len(cells), fmt.Errorf("missing; the row has only %s", text.Counted(len(cells), "field", "fields")))
	}
	e.U = cells[l.source]
	if e.U == "" {
		return e, l.inColumn(l.source, text.ErrEmptyName)
	}
	e.V = cells[l.target]
	if e.V == "" {
		return e, l.inColumn(l.target, text.ErrEmptyName)
	}
	if l.weight != tables.Absent {
		e.W, err = l.number(cells, l.weight, line)
	}
	if err == nil && l.hasSlope(cells) {
		e.Slope, err = l.number(cells, l.slope, line)
	}
	return e, err
}

// settleMark looks for the decimal mark in a row that is yet to be read.
func (l *layout) settleMark(cells []string, line int) {
	for _, column := range []int{l.weight, l.slope} {
		if column != tables.Absent && column < len(cells) {
			l.decimal.Settle(strings.TrimSpace(cells[column]), line)
		}
	}
}

func (l *layout) hasSlope(cells []string) bool {
	return l.slope != tables.Absent && (l.slope < l.minCells || l.slope < len(cells) && cells[l.slope] != "")
}

func (l *layout) number(cells []string, column, line int) (float64, error) {
	s := strings.TrimSpace(cells[column])
	if s == "" {
		return 0, l.inColumn(column, tables.ErrEmptyCell)
	}
	x, err := l.decimal.Parse(s, line)
	if err != nil {
		return 0, l.inColumn(column, err)
	}
	return x, nil
}

func (l *layout) inColumn(column int, err error) error {
	return fmt.Errorf("column %d (%s): %w", column+1, text.Quote(l.names[column]), err)
}

// unify returns the vertex that a name stands for, and watches for one that is spelt in two ways.
// Only a new vertex has its spelling compared with the others, since that is slow.
func (g *graphFile) unify(name string, line int) string {
	if name == "" || text.IsDigits(name) || g.sink.HasVertex(name) {
		return name
	}
	return g.layout.spellings.Unify(g.File, name, line)
}
