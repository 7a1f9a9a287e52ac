package doubts

import (
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/tables"
)

// SampleRows is how many rows a [Reading] should have, if the file has that many.
const SampleRows = 256

// enoughRows is the fewest rows from which a pattern is believed.
const enoughRows = 3

// Roles holds the column of each part of an edge. The weight and the slope may be [tables.Absent].
type Roles struct{ Source, Target, Weight, Slope int }

// Graph is what the whole file has given.
type Graph interface {
	HasVertex(name string) bool
	Vertices() int
}

// Reading says how a file was read.
type Reading struct {
	// Sample holds the first rows that were taken for edges.
	tables.Sample
	Roles
	// Header names the columns. It is nil if they were taken by position or by number.
	Header []string
	// Comment holds the names in a comment that could be a header, and was not used as one.
	Comment []string
	// Guessed says that neither a header nor the user has said which columns are the ends.
	Guessed bool
	// Unweighted says that the user wants no column for the weights.
	Unweighted bool
	// NumericNames says that names which are the same number were made one vertex.
	NumericNames bool
	// Text is the start of the file from its first row, with its comments.
	Text string

	// Graph is nil if the reading has failed, or if only the sample is being judged.
	Graph Graph
	// Edges counts the rows of the whole file, and is 0 if that is not known.
	Edges int
	// Declared says that the file has declared its vertices, so Graph may have isolated ones.
	Declared bool
}

// Doubt is a reason to think that a file was misread. Line 0 stands for the whole file.
type Doubt struct {
	Line    int
	Message string
}

// finding is what a rule has to say. fix, unless nil, is the choice of columns that mends it.
type finding struct {
	cause string
	fix   *choice
}

// Judge returns the doubts about a reading. If the layout of the file is in doubt, that is
// the only one, since any other would follow from it.
func Judge(r Reading) []Doubt {
	if doubt, found := Layout(r); found {
		return []Doubt{doubt}
	}
	return Values(r)
}

// Values returns the doubts about the names and the weights, for a reading whose layout is certain.
func Values(r Reading) []Doubt {
	if len(r.Rows) == 0 || r.Graph == nil {
		return nil
	}
	s := newSample(r)
	return slices.Concat(s.missingNames(), s.equalNames(), s.roundedNames(), s.placeholders())
}

// Names returns the doubts about the names in a sample, for a reader that builds no graph.
func Names(rows tables.Sample, source, target int, numericNames bool) []Doubt {
	if len(rows.Rows) == 0 {
		return nil
	}
	s := newSample(Reading{Sample: rows, Roles: Roles{source, target, tables.Absent, tables.Absent}, NumericNames: numericNames})
	s.Graph = sampledGraph{s}
	return slices.Concat(s.missingNames(), s.equalNames(), s.roundedNames())
}

// sampledGraph is the graph of a sample's rows.
type sampledGraph struct{ *sample }

func (g sampledGraph) HasVertex(name string) bool { return g.mentions(name) }

func (g sampledGraph) Vertices() int {
	return len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(g.source.Cells, g.target.Cells)))))
}

// Layout returns the doubt, if there is one, about which rows and columns hold the edges.
// It also explains why a reading has failed.
func Layout(r Reading) (Doubt, bool) {
	if len(r.Rows) == 0 {
		return Doubt{}, false
	}
	line := r.Rows[0].Line
	cause := oddFirstRow(r)
	if cause == "" {
		f := newSample(r).judgeColumns()
		if f == nil {
			return Doubt{}, false
		}
		return Doubt{line, f.message()}, true
	}
	// The advice to skip the row holds only if the rest is then read well.
	rest := r
	rest.Sample, rest.Graph, rest.Edges = r.Below(1), nil, max(0, r.Edges-1)
	switch f := newSample(rest).judgeColumns(); {
	case f == nil:
		return Doubt{line, cause + adviceOnFirstRow(r)}, true
	case f.fix != nil:
		return Doubt{line, fmt.Sprintf("%s, and %s; give --skip-lines %d %s", cause, f.cause, line, f.fix)}, true
	default:
		return Doubt{line, f.message()}, true
	}
}

func (f *finding) message() string {
	if f.fix == nil {
		return f.cause
	}
	return fmt.Sprintf("%s; give %s", f.cause, f.fix)
}

// sample is a reading with at least one row, cut into columns.
type sample struct {
	Reading
	width                         int // the most cells in a row
	columns                       map[int]*tables.Column
	source, target, weight, slope *tables.Column
}

func newSample(r Reading) *sample {
	s := &sample{Reading: r, columns: map[int]*tables.Column{}}
	for _, row := range r.Rows {
		s.width = max(s.width, len(row.Cells))
	}
	s.source, s.target, s.weight, s.slope = s.column(r.Source), s.column(r.Target), s.column(r.Weight), s.column(r.Slope)
	return s
}

func (s *sample) column(index int) *tables.Column {
	if s.columns[index] == nil {
		s.columns[index] = tables.NewColumn(s.Rows, index)
	}
	return s.columns[index]
}

// cells counts the columns from the source on.
func (s *sample) cells() int { return s.width - s.Source }

// mostRows reports whether a test holds for more than half the rows.
func (s *sample) mostRows(test func(r tables.Row) bool) bool {
	n := 0
	for _, r := range s.Rows {
		if test(r) {
			n++
		}
	}
	return 2*n > len(s.Rows)
}
