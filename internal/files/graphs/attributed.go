package graphs

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/attributed"
	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// noWeight is the weight cell of an edge that lacks the attribute. No file has a NUL in its text.
const noWeight = "\x00"

// labelColumns follow the file's own, if its vertices have labels but are named by their ids.
var labelColumns = []string{"source_name", "target_name"}

// attributeTable reads the edges of an attributed graph as the rows of a table whose columns are their attributes.
type attributeTable struct {
	*graphFile
	graph   *attributed.Graph
	columns []attributed.Column
	// unweighed counts the edges that lack a weight which others have.
	unweighed, firstUnweighed int
	// isJudged says that the edges alone name the vertices, as in any other table. sample then holds the first rows.
	isJudged bool
	sample   tables.Sample
}

// withAttributes returns the reader of a format that package attributed parses.
func withAttributes(parse func(*text.File) (*attributed.Graph, error)) func(*graphFile) error {
	return func(g *graphFile) error {
		if _, probing := g.callerSink.(firstEdge); probing {
			return nil // it is a table, which need not be parsed to tell
		}
		graph, err := parse(g.File)
		if err != nil {
			return err
		}
		g.Describe("format", graph.Format, "--format")
		t := attributeTable{graphFile: g, graph: graph, columns: graph.Columns(), isJudged: !graph.ListsVertices() && !g.Options.Trust}
		return t.read()
	}
}

func (t *attributeTable) read() error {
	if len(t.columns) == 0 {
		t.columns = []attributed.Column{{Name: "source"}, {Name: "target"}} // JSON without an edge
	}
	if err := t.setLayout(); err != nil {
		return t.ErrorAt(t.columns[len(t.columns)-1].Line, err)
	}
	if err := t.graph.ChooseNames(t.layout.source, t.layout.target); err != nil {
		return err
	}
	if t.graph.HasUnusedLabels() {
		t.layout.names = slices.Concat(t.layout.names, labelColumns)
	}
	addVertex := func(name string, line int) error { return t.ErrorAt(line, t.sink.Vertex(name)) }
	if err := t.graph.Walk(attributed.Visitor{Blank: t.blankRow(), Vertex: addVertex, Edge: t.addRow}); err != nil {
		return err
	}
	t.warnOfUnread()
	for _, doubt := range doubts.Values(doubts.Reading{Sample: t.sample, Roles: t.layout.roles(), Graph: t.sink, NumericNames: t.Options.NumericNames}) {
		t.Warn(doubt.Line, doubt.Message)
	}
	return t.layout.decimal.Finish(t.File, tables.Spaces)
}

func (t *attributeTable) setLayout() (err error) {
	hasEnds := t.columns[0].Kind == attributed.End
	if hasEnds && (t.Options.Source != "" || t.Options.Target != "") {
		return errors.New("this format gives the ends of each edge, so --source and --target do not apply")
	}
	h, firstData := t.header()
	t.layout, err = namedLayout(h, &t.Options, slices.Concat(weightNames, t.graph.Weights))
	if err != nil {
		return err
	}
	l := t.layout
	l.firstData = firstData
	if l.weight != tables.Absent && t.Options.Weight == "" && slices.Contains(t.graph.Weights, tables.Fold(l.names[l.weight])) {
		// Under this name, a saved CSV reads back without a flag.
		l.names[l.weight] = "weight (" + l.names[l.weight] + ")"
	}
	return nil
}

// header keeps all but the ends and the data from being recognised by name, and
// renames a column whose name is taken. It also returns the first column of data.
func (t *attributeTable) header() (h *tables.Header, firstData int) {
	var names, fixed, data []string
	for _, c := range t.columns {
		names = append(names, c.Name)
		switch c.Kind {
		case attributed.End, attributed.Bookkeeping:
			fixed = append(fixed, c.Name)
		case attributed.Data:
			data = append(data, c.Name)
		}
	}
	h = tables.NewHeader(names)
	for i, c := range t.columns {
		switch {
		case c.Kind == attributed.Data && slices.Contains(fixed, tables.Fold(c.Name)):
			h.SetAside(i, "data "+c.Name)
		case c.Kind == attributed.Stray && slices.Contains(data, c.Name):
			h.SetAside(i, "other "+c.Name)
		case c.Kind == attributed.Stray || c.Kind == attributed.Bookkeeping:
			h.SetAside(i, c.Name)
		}
	}
	return h, len(names) - len(data)
}

// blankRow has the defaults of the file. Without those, a slope is 0, and the
// attribute weight is left to addRow. Any other number that an edge lacks is a fault.
func (t *attributeTable) blankRow() []string {
	l := t.layout
	row := make([]string, len(l.names))
	for i, c := range t.columns {
		row[i] = c.Default
	}
	if t.graph.MissingWeight == attributed.Invalid {
		return row
	}
	if l.slope != tables.Absent && !l.slopeIsEnd && row[l.slope] == "" {
		row[l.slope] = "0"
	}
	skipped := t.Options.SkipInvalid && t.graph.MissingWeight == attributed.Doubtful
	if l.weight != tables.Absent && tables.Fold(l.names[l.weight]) == "weight" && row[l.weight] == "" && !skipped {
		row[l.weight] = noWeight
	}
	return row
}

func (t *attributeTable) addRow(cells []string, line int) error {
	l := t.layout
	u, v := cells[l.source], cells[l.target]
	cells[l.source], cells[l.target] = t.graph.NameOf(u), t.graph.NameOf(v)
	if t.graph.IsRecords() {
		cells[l.source], cells[l.target] = t.unify(u, line), t.unify(v, line)
	}
	if t.graph.HasUnusedLabels() {
		cells[len(t.columns)], cells[len(t.columns)+1] = t.graph.LabelOf(u), t.graph.LabelOf(v)
	}
	if l.weight != tables.Absent && cells[l.weight] == noWeight {
		weight := t.defaultWeight(model.Name{U: cells[l.source], V: cells[l.target]})
		cells[l.weight] = strconv.FormatFloat(weight, 'g', -1, 64)
		if t.unweighed == 0 {
			t.firstUnweighed = line
		}
		t.unweighed++
	}
	if t.isJudged {
		if err := doubts.CheckNames(model.Name{U: cells[l.source], V: cells[l.target]}, &t.Options); err != nil {
			return t.ErrorAt(line, t.Reject(line, err))
		}
		t.keepForJudging(cells, line)
	}
	return t.addCells(cells, line)
}

// keepForJudging adds a row to the sample, unless that is full. The first row also shows which columns to watch.
func (t *attributeTable) keepForJudging(cells []string, line int) {
	if len(t.sample.Rows) == doubts.SampleRows {
		return
	}
	row := tables.Row{Cells: slices.Clone(cells), Line: line}
	t.sample.Rows = append(t.sample.Rows, row)
	if l := t.layout; len(t.sample.Rows) == 1 {
		l.watch = doubts.NewWatch(l.names, l.roles(), row, ", once it is saved as CSV")
	}
}

// warnOfUnread warns of edges whose weight may not be the one that the file has in mind.
func (t *attributeTable) warnOfUnread() {
	if t.Options.RandomWeights != nil {
		return
	}
	l := t.layout
	if t.unweighed > 0 && t.graph.MissingWeight == attributed.Doubtful {
		t.Warn(t.firstUnweighed, fmt.Sprintf("the weight is missing from %s, and is taken to be 1 there", text.Counted(t.unweighed, "edge", "edges")))
	}
	if t.Options.Weight != "" {
		return
	}
	for i, c := range t.columns {
		switch name := l.names[i]; {
		case c.Kind != attributed.Stray || i == l.slope:
		case l.weight == tables.Absent:
			t.Warn(c.Line, fmt.Sprintf("every edge weighs 1, though the edges have numbers in %s; to weigh them by those, give --weight %s", text.Quote(name), text.AppendName(nil, name)))
		case tables.Fold(name) == "weight" && tables.Fold(l.names[l.weight]) != "weight":
			t.Warn(c.Line, fmt.Sprintf("the weight is read from %s, though the edges also have %s; to use that, give --weight %s", text.Quote(l.names[l.weight]), text.Quote(name), name))
		}
	}
}
