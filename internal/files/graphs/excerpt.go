package graphs

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Excerpt is some of the edges of a graph file, as the file has them.
type Excerpt struct {
	// Vertices are all those of the file, in order of first mention.
	Vertices []string
	// Columns names the cells of Rows. It is nil if the file is no table.
	Columns []string
	// Source and Target are the columns of the ends.
	Source, Target int
	// Semicolons says that they are the delimiter, and that numbers may have decimal commas.
	Semicolons bool
	// Rows have no separators of thousands in the weight and slope, and a weight
	// column is added for weights that were drawn at random.
	Rows [][]string
}

// ReadExcerpt reads a graph file as [Read] does, but without warnings, and
// keeps the row of each edge that keep accepts.
func ReadExcerpt(r io.Reader, file string, opts text.Options, keep func(model.Edge) bool) (Excerpt, error) {
	x := &excerpter{keep: keep, Numbering: graph.NewNumbering(context.Background())}
	x.file.sink, opts.Warn = x, nil
	if err := x.file.read(r, file, opts); err != nil {
		return Excerpt{}, err
	}
	return x.finish(), nil
}

// excerpter is the sink of ReadExcerpt.
type excerpter struct {
	*graph.Numbering
	rows [][]string
	file graphFile
	keep func(model.Edge) bool
}

func (x *excerpter) Edge(e model.Edge) error {
	if x.keep(e) && x.file.layout != nil {
		x.rows = append(x.rows, x.row(e))
	}
	return cmp.Or(x.Vertex(e.U), x.Vertex(e.V))
}

// finish adds what is known only at the end of the file.
func (x *excerpter) finish() Excerpt {
	excerpt := Excerpt{Vertices: slices.Grow([]string(nil), x.Vertices()), Rows: x.rows}
	for v := range int32(x.Vertices()) {
		excerpt.Vertices = append(excerpt.Vertices, x.Name(v))
	}
	if l := x.file.layout; l != nil {
		excerpt.Columns, excerpt.Source, excerpt.Target, excerpt.Semicolons = l.columnNames(), l.source, l.target, l.delimiter == ';'
		if x.addsWeights() {
			excerpt.Columns = append(excerpt.Columns, "weight")
		}
	}
	return excerpt
}

func (x *excerpter) addsWeights() bool {
	return x.file.layout.weight == tables.Absent && x.file.Options.RandomWeights != nil
}

func (x *excerpter) row(e model.Edge) []string {
	l := x.file.layout
	cells := make([]string, len(l.names), len(l.names)+1)
	copy(cells, x.file.row)
	cells[l.source], cells[l.target] = e.U, e.V
	for _, column := range []int{l.weight, l.slope} {
		if column == tables.Absent {
			continue
		}
		number := cmp.Or(strings.TrimSpace(cells[column]), "0")
		cells[column] = l.withFileMark(l.decimal.Plain(number))
	}
	if x.addsWeights() {
		cells = append(cells, l.withFileMark(strconv.FormatFloat(e.W, 'g', -1, 64)))
	}
	for i := range cells {
		cells[i] = strings.Clone(cells[i])
	}
	return cells
}

// withFileMark gives a number its decimal comma back, where commas delimit nothing.
func (l *layout) withFileMark(number string) string {
	if l.delimiter == ';' && !l.decimal.IsPoint() {
		return strings.Replace(number, ".", ",", 1)
	}
	return number
}

// columnNames gives the usual names to the columns of a file without a header.
func (l *layout) columnNames() []string {
	names := slices.Clone(l.names)
	if l.named {
		return names
	}
	for i := range names {
		names[i] = "column " + strconv.Itoa(i+1)
	}
	for role, column := range []int{l.source, l.target, l.weight, l.slope} {
		if column != tables.Absent {
			names[column] = positionalNames[role]
		}
	}
	if l.slopeIsEnd {
		names[l.slope] = "end_weight"
	}
	return names
}
