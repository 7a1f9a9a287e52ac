package doubts

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// judgeColumns returns the finding of the first rule that has one, or nil. The rules that
// can name a cause more exactly come first.
func (s *sample) judgeColumns() *finding {
	rules := []func() *finding{s.unreadWeights}
	if s.Guessed {
		rules = []func() *finding{
			s.syntaxInNames, s.vertexList, s.adjacencyLists, s.events, s.trajectories, s.series,
			s.measurements, s.connector, s.misfit, s.rowLabels, s.scattered, s.misnamed, s.unreadWeights,
		}
	}
	for _, rule := range rules {
		if f := rule(); f != nil {
			return f
		}
	}
	return nil
}

func findingOf(format string, args ...any) *finding {
	return &finding{cause: fmt.Sprintf(format, args...)}
}

// syntaxInNames finds rows that were cut in the wrong places, so that brackets or
// separators have ended up in the names.
func (s *sample) syntaxInNames() *finding {
	u, v := s.source.Cells[0], s.target.Cells[0]
	ends := func(test func(u, v string) bool) bool {
		return test(u, v) && s.mostRows(func(r tables.Row) bool { return test(r.Cell(s.Source), r.Cell(s.Target)) })
	}
	switch {
	case ends(func(u, v string) bool { return isUnbalanced(u) || isUnbalanced(v) }):
		return findingOf("names such as %s and %s have unmatched brackets, as when a printed tuple is cut apart; "+
			"remove any brackets around an edge, and put a name that has a space or a comma in double quotes", text.Quote(u), text.Quote(v))
	case ends(func(u, _ string) bool { return len(u) > 1 && strings.HasSuffix(u, ":") }):
		return findingOf("names such as %s end in a colon, so these look like adjacency lists; %s", text.Quote(u), adviceRows)
	case len(s.Rows) >= enoughRows && s.source.Overlap(s.target) == 0 && s.target.Distinct() == len(s.Rows) && ends(endsInWeight):
		return findingOf("names such as %s end in a separator and a number, which may be the weight; use one delimiter throughout", text.Quote(v))
	}
	return nil
}

const adviceRows = "write one edge to a row, as U V [W]"

func isUnbalanced(name string) bool {
	if !strings.ContainsAny(name, "()[]{}") {
		return false
	}
	return slices.ContainsFunc([]string{"()", "[]", "{}"}, func(pair string) bool {
		return strings.Count(name, pair[:1]) != strings.Count(name, pair[1:])
	})
}

// endsInWeight spots a target such as b:1.5 or b=1.5, beside a source that has no such ending.
func endsInWeight(u, v string) bool {
	at := strings.LastIndexAny(v, ":=|;")
	return at > 0 && tables.KindOf(strings.TrimSpace(v[at+1:])).IsNumber() && !strings.Contains(u, v[at:at+1])
}

// vertexList finds a list of vertices with their labels, which some formats have above the edges.
func (s *sample) vertexList() *finding {
	if above, _, found := strings.Cut(s.Text, "\n#\n"); found {
		n := strings.Count(above, "\n") + 1
		if n < len(s.Rows) && s.Rows[n-1].Line == s.Rows[0].Line+n-1 && declaresVertices(s.Rows[:n], s.Rows[n:]) {
			return findingOf("this looks like TGF, which lists the vertices above a line with only #; give --skip-lines %d to read its edges", s.Rows[n-1].Line+1)
		}
	}
	if len(s.Rows) > enoughRows && s.source.CountsRows() && s.cells() == 2 && s.target.All(tables.Word) && s.target.Distinct() == len(s.Rows) {
		return findingOf("the first rows look like a list of vertices with their labels, as TGF has above its edges; pass over them with --skip-lines")
	}
	return nil
}

// declaresVertices reports whether each of the rows above starts with a new name, and the edges below have no others.
func declaresVertices(above, below []tables.Row) bool {
	ids, labels := tables.NewColumn(above, 0), tables.NewColumn(above, 1)
	return ids.Distinct() == len(above) && (!labels.All(tables.Whole) && ids.Overlap(labels) == 0 || ids.Loops(labels) == len(above)) &&
		!slices.ContainsFunc(below, func(r tables.Row) bool { return !ids.Has(r.Cell(0)) || !ids.Has(r.Cell(1)) })
}

// measurements finds ends that are numbers with fractions, as coordinates and weights are.
func (s *sample) measurements() *finding {
	measured := func(c *tables.Column) bool {
		return c.Mostly(tables.Whole, tables.Fraction) && 3*c.Count(tables.Fraction) > len(s.Rows)
	}
	c := s.target
	if !measured(c) {
		c = s.source
	}
	if !measured(c) || len(s.Rows) < 2 {
		return nil
	}
	example := c.Cells[slices.IndexFunc(c.Cells, func(cell string) bool { return tables.KindOf(cell) == tables.Fraction })]
	cause := fmt.Sprintf("vertex names such as %s look like measurements", text.Quote(example))
	if fix := s.propose(); fix != nil {
		return &finding{cause, fix}
	}
	switch {
	case s.cells() != 2 || c != s.target || s.source.Mostly(tables.Whole, tables.Fraction):
		return findingOf("%s; %s", cause, s.adviceOnPoints())
	case s.mostRows(func(r tables.Row) bool { return strings.ContainsAny(r.Cell(s.Source), "-–>,;:|_/") }):
		return findingOf("%s, and %s may be both ends of an edge; %s", cause, text.Quote(s.source.Cells[0]), adviceRows)
	case strings.Contains(s.Text, "\n# "):
		return findingOf("%s; this looks like LGL, which lists the neighbours of each vertex below a # line; %s, as igraph's NCOL has", cause, adviceRows)
	}
	return findingOf("%s, so each row seems to have one name and a number; %s", cause, adviceRows)
}

// adviceOnPoints says how the rows can be read as points, with the header that would fit them.
func (s *sample) adviceOnPoints() string {
	var names []string
	if s.cells() > 2 && (s.source.CountsRows() || !s.source.Mostly(tables.Whole, tables.Fraction) || s.source.All(tables.Whole) && !s.target.All(tables.Whole)) {
		names = []string{"id"}
	}
	axes := s.cells() - len(names)
	if axes < 2 || axes > 3 {
		return "if the rows are points, put a header above them that names the columns x, y and perhaps z, and kmst forest joins them by distance"
	}
	header := strings.Join(append(names, []string{"x", "y", "z"}[:axes]...), string(s.Delimiter))
	return fmt.Sprintf("if the rows are points, put the header %q above them, and kmst forest joins them by distance", header)
}

// connector finds a second column that stands between the ends, as the arrow in "a -> b" or the
// kind of interaction in Cytoscape's SIF does.
func (s *sample) connector() *finding {
	const mostKinds = 4
	u, between, v := s.source, s.target, s.weight
	if len(s.Rows) < 2 || !between.All(tables.Symbol, tables.Word) || between.Distinct() > min(mostKinds, len(s.Rows)/2) || !areAlike(u, v) {
		return nil
	}
	if !between.All(tables.Symbol) && (u.Overlap(between) > 0 || u.Overlap(v) == 0 || 10*u.Loops(v) > len(s.Rows) || len(s.Rows) <= enoughRows) {
		return nil
	}
	return &finding{
		cause: fmt.Sprintf("column %d holds %s, which looks like the kind of an edge and not like one of its ends", s.Target+1, text.Quote(between.Cells[0])),
		fix:   s.withEnds(s.Source, s.Weight),
	}
}

// misfit finds rows that do not have the form U V [W [SLOPE]] at all, and have other columns that could be the ends.
func (s *sample) misfit() *finding {
	wordy := func(c *tables.Column) bool { return c.All(tables.Word, tables.Symbol, tables.Date) }
	if s.cells() <= 4 && !wordy(s.weight) && !wordy(s.slope) || s.cells() > 4 && !s.mostRows(func(r tables.Row) bool { return len(r.Cells) > s.Source+4 }) {
		return nil
	}
	fix := s.propose()
	if fix == nil || len(s.Rows) == 1 && s.Delimiter == tables.Spaces || fix.weights == nil && fix.source == s.Source && fix.target == s.Target {
		return nil
	}
	return &finding{fmt.Sprintf("the ends seem to be columns %d and %d", fix.source+1, fix.target+1), fix}
}

// rowLabels finds a first column that only numbers the rows, or gives each an id.
func (s *sample) rowLabels() *finding {
	labels, u, v := s.source, s.target, s.weight
	if len(s.Rows) <= enoughRows+1 || !v.All(tables.Whole) {
		return nil
	}
	cause := fmt.Sprintf("column %d seems only to number the rows, but is taken for one end of each edge", s.Source+1)
	if s.Graph != nil && s.Graph.Vertices() < s.Edges-1 {
		return nil // later rows do not go on counting
	}
	if tables.LabelsEdges(labels, u, v) {
		return &finding{cause, s.withEnds(s.Target, s.Weight)}
	}
	// The first rows of a large graph need not share a vertex, so the rival must be ruled out instead.
	if !labels.CountsRows() || !u.All(tables.Whole) || tables.IsPath(labels, u) || listsParents(labels, u) || 10*u.Loops(v) > len(s.Rows) {
		return nil
	}
	if len(s.Rows) == s.Edges && u.Overlap(v) < 0.5 {
		if labels.Overlap(u) >= 0.5 {
			return nil
		}
		return findingOf("%s; %s", cause, s.adviceOnPoints())
	}
	// Coordinates would all have fractions or none, and would not come in runs.
	if s.slope.Count(tables.Fraction) == 0 && (!u.Rises() || u.Distinct() == len(s.Rows)) {
		cause += " (if the rows are points, they need a header such as id,x,y)"
	}
	return &finding{cause, s.withEnds(s.Target, s.Weight)}
}

// listsParents reports whether each row joins a vertex to an earlier one, as the rows of a tree do.
func listsParents(children, parents *tables.Column) bool {
	bounds := children.Numbers()
	for i, parent := range parents.Numbers() {
		if parent >= bounds[i] {
			return false
		}
	}
	return true
}

// scattered finds edges that hardly share a vertex. The forest of such a graph is the graph itself.
func (s *sample) scattered() *finding {
	const fewest = 5
	if s.Graph == nil || s.Declared || s.Edges < fewest || 3*s.Graph.Vertices() < 5*s.Edges {
		return nil
	}
	cause := fmt.Sprintf("the %d edges have %d vertices, so hardly any two of them meet", s.Edges, s.Graph.Vertices())
	if fix := s.propose(); fix != nil && (fix.source != s.Source || fix.target != s.Target) && s.column(fix.source).Overlap(s.column(fix.target)) >= 0.5 {
		return &finding{cause, fix}
	}
	if s.target.All(tables.Whole, tables.Fraction) {
		return findingOf("%s; %s", cause, s.adviceOnPoints())
	}
	return findingOf("%s; check that each row starts with two vertices, and that their names are spelt alike in both columns", cause)
}

// misnamed finds a weight and a slope that a comment above the rows calls something else.
func (s *sample) misnamed() *finding {
	if len(s.Comment) != 4 || !s.areLabels(s.Comment[0], s.Comment[1], 2) {
		return nil
	}
	weight, slope := tables.Fold(s.Comment[2]), tables.Fold(s.Comment[3])
	usualWeight := slices.Contains(tables.WeightNames, strings.TrimRight(weight, "0123456789"))
	// A column called time is as often a second cost.
	dated := slope != "time" && slices.Contains(tables.TimeNames, slope)
	if slope == "slope" || usualWeight && !dated {
		return nil
	}
	return findingOf("the columns that the comment above calls %s and %s are taken for the weight and the slope; choose them by name with --weight and --slope",
		text.Quote(s.Comment[2]), text.Quote(s.Comment[3]))
}

// unreadWeights finds numbers after the ends, in rows that were read without a weight.
func (s *sample) unreadWeights() *finding {
	if s.Header != nil || s.Weight != tables.Absent || s.Unweighted {
		return nil
	}
	fix := s.withEnds(s.Source, s.Target)
	if len(fix.weights) == 0 || fix.weights[0] < s.Target || fix.weights[0] == s.Slope {
		return nil
	}
	return &finding{fmt.Sprintf("every edge weighs 1, though column %d holds numbers", fix.weights[0]+1), fix}
}
