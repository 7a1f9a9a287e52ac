package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
)

// layout turns a row of cells into an edge.
type layout struct {
	names                         []string
	named                         bool // the names are the file's own
	minCells                      int
	source, target, weight, slope int  // the last two may be absent
	slopeIsEnd                    bool // the slope column holds the weight at t = 1
	seeksWeight                   bool // without a weight column, numbers in another are an error
	firstData                     int  // columns before this one never hold a weight
	delimiter                     byte // 0 for a file that is not delimited text
	decimal                       decimalMark
	spellings                     spellings
}

var positionalNames = []string{"source", "target", "weight", "slope"}

// positionalLayout is for rows of u,v[,w[,slope]] without a header, after margin empty
// cells. The first row's cells say whether there are weights. A slope is optional on every row.
func positionalLayout(margin, cells int, opts *Options) *layout {
	l := &layout{source: margin, target: margin + 1, weight: margin + 2, slope: margin + 3, minCells: margin + 3, decimal: newDecimalMark(opts)}
	l.names = append(make([]string, margin), positionalNames...)
	if cells <= margin+2 {
		l.names, l.minCells, l.weight, l.slope = l.names[:margin+2], margin+2, absent, absent
	}
	return l
}

// numberedLayout is for rows without a header whose columns are chosen by number.
func numberedLayout(cells int, opts Options) (*layout, error) {
	names := make([]string, cells)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	opts.Source, opts.Target = cmp.Or(opts.Source, "1"), cmp.Or(opts.Target, "2")
	l, err := newHeader(names).layout(&opts, nil)
	if err != nil {
		return nil, err
	}
	if l.weight == l.source || l.weight == l.target {
		return nil, fmt.Errorf("column %d is both the weight and an end; choose the ends with --source and --target", l.weight+1)
	}
	l.seeksWeight, l.named = false, false
	return l, nil
}

// addCells passes the edge in a row of g.layout to the sink.
func (g *graphFile) addCells(cells []string, line int) error {
	l := g.layout
	if n := len(trimEmpty(cells)); n > len(l.names) {
		return g.errorAt(line, l.tooLong(n))
	}
	e, err := l.edge(cells, line)
	if err != nil {
		return g.errorAt(line, g.rejectCells(line, cells, err))
	}
	if l.delimiter > 0 && l.delimiter != spaces {
		e.U, e.V = g.spell(e.U, line), g.spell(e.V, line)
	}
	if l.weight == absent {
		if err := l.checkUnweighted(cells); err != nil {
			return g.errorAt(line, err)
		}
		g.warnOfMeasures(cells, line)
		e.W = g.defaultWeight(e.Name)
	}
	if l.slopeIsEnd {
		if e.Slope -= e.W; math.IsInf(e.Slope, 0) {
			return g.errorAt(line, l.inColumn(l.slope, errors.New("the end weight minus the weight is too large for a float64")))
		}
	}
	g.row = cells
	return g.errorAt(line, g.sink.Edge(e))
}

// isHeader spots the header again, as in tables that were joined. Without
// numbers to set them apart, a,b below a,b is an edge.
func (l *layout) isHeader(cells []string) bool {
	return cells[0] == l.names[0] && slices.Equal(trimEmpty(cells), l.names) &&
		(l.weight != absent || !newHeader(cells).usualEnds().vertexLike)
}

func (l *layout) tooLong(cells int) error {
	err := fmt.Errorf("the row has %d fields, but the columns are %s", cells, showAll(l.names))
	if !l.named && cells > len(positionalNames) {
		return advise(err, "choose among them by number, as in --source 1 --target 2 --weight 3")
	}
	return err
}

// edge reads the cells that have a role. Its error is that of an invalid row.
func (l *layout) edge(cells []string, line int) (e model.Edge, err error) {
	if len(cells) < l.minCells {
		return e, l.inColumn(len(cells), fmt.Errorf("missing; the row has only %s", counted(len(cells), "field", "fields")))
	}
	if e.U = cells[l.source]; e.U == "" {
		return e, l.inColumn(l.source, errEmptyName)
	}
	if e.V = cells[l.target]; e.V == "" {
		return e, l.inColumn(l.target, errEmptyName)
	}
	if l.weight != absent {
		e.W, err = l.number(cells, l.weight, line)
	}
	if err == nil && l.hasSlope(cells) {
		e.Slope, err = l.number(cells, l.slope, line)
	}
	return e, err
}

// foresee looks for the decimal mark in a row that is yet to be read.
func (l *layout) foresee(cells []string, line int) {
	for _, column := range []int{l.weight, l.slope} {
		if column != absent && column < len(cells) {
			l.decimal.foresee(strings.TrimSpace(cells[column]), line)
		}
	}
}

func (l *layout) hasSlope(cells []string) bool {
	return l.slope != absent && (l.slope < l.minCells || l.slope < len(cells) && cells[l.slope] != "")
}

func (l *layout) number(cells []string, column, line int) (float64, error) {
	s := strings.TrimSpace(cells[column])
	if s == "" {
		return 0, l.inColumn(column, errEmptyCell)
	}
	x, err := l.decimal.parse(s, line)
	if err != nil {
		return 0, l.inColumn(column, err)
	}
	return x, nil
}

func (l *layout) inColumn(column int, err error) error {
	return fmt.Errorf("column %d (%s): %w", column+1, show(l.names[column]), err)
}
