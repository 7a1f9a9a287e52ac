package doubts

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
)

// mostColumns bounds the search among the pairs of a wide table's columns.
const mostColumns = 16

// choice is a choice of columns that the user could make with flags.
type choice struct {
	source, target int
	weights        []int    // the columns that could hold the weight
	header         []string // nil if columns go by number
}

// String returns the flags. It leaves the weight to the user, if more than one column could hold it.
func (c *choice) String() string {
	flags := fmt.Sprintf("--source %s --target %s", c.word(c.source), c.word(c.target))
	var weights []string
	for _, column := range c.weights {
		weights = append(weights, c.word(column))
	}
	switch len(weights) {
	case 0:
		return flags
	case 1:
		return flags + " --weight " + weights[0]
	}
	return flags + ", and choose among the columns " + strings.Join(weights, ", ") + " with --weight"
}

// word is how a column is named on the command line.
func (c *choice) word(column int) string {
	if c.header == nil {
		return columnNumber(column)
	}
	return shellWord(c.header[column])
}

func columnNumber(column int) string { return strconv.Itoa(column + 1) }

// shellWord quotes a column's name, unless a shell would leave it as it is. A name that
// cannot be printed is shown with escapes.
func shellWord(name string) string {
	switch {
	case strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) }):
		return "$'" + strings.ReplaceAll(strings.TrimSuffix(strconv.Quote(name)[1:], `"`), "'", `\'`) + "'"
	case name != "" && strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789_.-") == "":
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
}

// AdviceOnEnds says what to do with a table whose header has no usual names for the ends,
// given its first rows. It returns "" if they do not show that.
func AdviceOnEnds(header []string, rows tables.Sample) string {
	if len(rows.Rows) == 0 {
		return ""
	}
	h := tables.NewHeader(header)
	has := func(names ...string) bool { return slices.ContainsFunc(names, h.Has) }
	if has("x") && has("y") || has("lat", "latitude") && has("lon", "lng", "long", "longitude") {
		if has(tables.TimeNames...) {
			return "these look like trajectories of points; read them with kmst track"
		}
		return "these look like points, which kmst forest joins by distance"
	}
	s := newSample(Reading{Sample: rows, Header: header, Roles: Roles{0, 1, tables.Absent, tables.Absent}})
	if f := s.syntaxInNames(); f != nil {
		return f.cause
	}
	// Without numbers below some word, the header may be an edge, which flags with its names would lose.
	if !slices.ContainsFunc(rows.Rows[0].Cells, func(cell string) bool { return tables.KindOf(cell).IsNumber() }) {
		return ""
	}
	s.width = min(s.width, len(header))
	if fix := s.propose(); fix != nil && header[fix.source] != "" && header[fix.target] != "" {
		return "to take the likeliest, give " + fix.String()
	}
	return ""
}

// areAlike reports whether two columns could both hold the names of one graph's vertices.
func areAlike(u, v *tables.Column) bool {
	named := func(c *tables.Column) bool { return c.All(tables.Word, tables.Whole) }
	return named(u) && named(v) && u.Mostly(tables.Word) == v.Mostly(tables.Word)
}

// propose chooses the columns by their content, or returns nil. The ends are the first two
// columns that share many names. Failing that, they are the only two that hold names of one kind.
func (s *sample) propose() *choice {
	var pairs, wordPairs [][2]int
	for v := range min(s.width, mostColumns) {
		for u := range v {
			first, second := s.column(u), s.column(v)
			if !areAlike(first, second) || first.HoldsInstants() != second.HoldsInstants() || 3*first.Loops(second) > len(s.Rows) || s.numbersRows(u) || s.splitsNames(u, v) {
				continue
			}
			if first.Overlap(second) >= 0.5 && len(s.Rows) >= enoughRows {
				return s.withEnds(u, v)
			}
			pairs = append(pairs, [2]int{u, v})
			if first.Mostly(tables.Word) {
				wordPairs = append(wordPairs, [2]int{u, v})
			}
		}
	}
	for _, only := range [][][2]int{wordPairs, pairs} {
		if len(only) == 1 {
			return s.withEnds(only[0][0], only[0][1])
		}
	}
	return nil
}

// numbersRows reports whether a column is an index. The first end of a path counts the rows too.
func (s *sample) numbersRows(column int) bool {
	c := s.column(column)
	return s.Header != nil && tables.IsIDName(s.Header[column]) || c.CountsRows() && !tables.IsPath(c, s.column(column+1))
}

// splitsNames reports whether the words in two columns may be parts of names that have spaces, as in New York Boston 5.
func (s *sample) splitsNames(u, v int) bool {
	if s.Delimiter != tables.Spaces || s.Header != nil || !s.column(u).Mostly(tables.Word) {
		return false
	}
	for i := range v + 2 {
		if c := s.column(i); i != u && i != v && c.Count(tables.Word) > 0 && (i > u || c.Distinct() < len(s.Rows)) {
			return true
		}
	}
	return false
}

// withEnds completes a choice of ends with the columns that could hold the weight. It prefers
// those after the ends, and those that vary.
func (s *sample) withEnds(source, target int) *choice {
	c := &choice{source: source, target: target, header: s.Header}
	for i := range min(s.width, mostColumns) {
		column := s.column(i)
		index := i < source && (column.CountsRows() || column.All(tables.Whole) && column.Distinct() == len(s.Rows) && slices.IsSorted(column.Numbers()))
		unnamed := s.Header != nil && (s.Header[i] == "" || tables.IsIDName(s.Header[i]))
		if i != source && i != target && column.Mostly(tables.Whole, tables.Fraction) && !index && !unnamed && !column.HoldsInstants() {
			c.weights = append(c.weights, i)
		}
	}
	for _, lesser := range []func(int) bool{
		func(i int) bool { return s.column(i).Distinct() == 1 },
		func(i int) bool { return i < source },
	} {
		if rest := slices.DeleteFunc(slices.Clone(c.weights), lesser); len(rest) > 0 {
			c.weights = rest
		}
	}
	return c
}
