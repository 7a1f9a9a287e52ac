package doubts

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// oddFirstRow says why the first row of a file without a header seems to be no edge, or returns "".
func oddFirstRow(r Reading) string {
	if r.Header != nil || len(r.Rows) < 2 {
		return ""
	}
	first, rest := r.Rows[0], r
	rest.Sample = r.Below(1)
	shown := text.Quote(strings.TrimSpace(first.Raw))
	switch {
	case numbersColumns(first, rest):
		return shown + " looks like the header that pandas gives to unnamed columns, but is taken for an edge"
	case holdsCounts(first, rest):
		return shown + " looks like a header that counts the vertices and the edges, but is taken for an edge"
	case isUnlike(first, rest):
		return shown + " is unlike the rows below it, but is taken for an edge"
	}
	return ""
}

// adviceOnFirstRow follows the cause, where the other rows are read well.
func adviceOnFirstRow(r Reading) string {
	first := r.Rows[0]
	if r.Guessed && len(first.Cells) == 4 && tables.KindOf(first.Cells[0]) == tables.Word && hasYears(first) {
		return fmt.Sprintf("; if it names the columns, give --source %s --target %s and choose a year with --weight, or read it with kmst series",
			shellWord(first.Cells[0]), shellWord(first.Cells[1]))
	}
	return fmt.Sprintf("; if it is a header or a title, give --skip-lines %d", first.Line)
}

// numbersColumns spots a first row such as 0,1,2 or ,,0. Since 0,1,2 is also a likely edge,
// the rows below must make it an unlikely one.
func numbersColumns(first tables.Row, rest Reading) bool {
	numbers := first.Cells[max(0, slices.IndexFunc(first.Cells, func(cell string) bool { return cell != "" })):]
	for i, cell := range numbers {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	s := newSample(rest)
	switch {
	case len(first.Cells) != s.width:
		return false
	case first.Cell(rest.Source) == "" || s.source.All(tables.Word) || s.target.All(tables.Word):
		return true
	case len(s.Rows) <= enoughRows:
		return false
	case first.Cell(rest.Weight) == "":
		// Without a weight, only the names can tell. A long list that is in order would go on with 2.
		whole := len(s.Rows) == s.Edges-1
		return s.Delimiter != tables.Spaces && !s.mentions("0") && !s.mentions("1") && (whole || !s.mentions("2"))
	case !slices.ContainsFunc(s.weight.Cells, text.IsDigits):
		return true // pandas writes every number of a column of floats with a point
	}
	// Programs that write spaces do not write this header.
	usualWeight := slices.Min(s.weight.Numbers()) <= 4
	return s.Delimiter != tables.Spaces && (!usualWeight || !s.mentions("0") && !tables.IsPath(s.source, s.target))
}

func (s *sample) mentions(name string) bool { return s.source.Has(name) || s.target.Has(name) }

// holdsCounts spots a first row such as V E, V V E or V E P, in which V bounds the vertices below
// and E is the number of rows. Each edge may have two rows.
func holdsCounts(first tables.Row, rest Reading) bool {
	if len(rest.Rows) < enoughRows || rest.Declared || slices.ContainsFunc(first.Cells, func(cell string) bool { return !text.IsDigits(cell) }) {
		return false
	}
	// An edge list knows this header, but a table does not.
	if rest.Delimiter != tables.Spaces && len(first.Cells) == 2 && !slices.ContainsFunc(rest.Rows, func(r tables.Row) bool { return len(r.Cells) < 3 }) {
		return true
	}
	rows := rest.Edges - 1
	counted := slices.Contains(first.Cells[1:], strconv.Itoa(rows)) || rows%2 == 0 && rows > 2*enoughRows && first.Cell(1) == strconv.Itoa(rows/2)
	if !counted {
		return false
	}
	s := newSample(rest)
	vertices, _ := strconv.ParseFloat(first.Cells[0], 64) // digits always parse
	if s.source.All(tables.Whole) && s.target.All(tables.Whole) {
		return vertices >= max(slices.Max(s.source.Numbers()), slices.Max(s.target.Numbers()))
	}
	return !s.mentions(first.Cells[0])
}

// isUnlike reports whether the first row's ends are met nowhere below, and it differs from
// those rows in kind or has the wording of a header.
func isUnlike(first tables.Row, rest Reading) bool {
	u, v := first.Cell(rest.Source), first.Cell(rest.Target)
	if slices.ContainsFunc(rest.Rows, func(r tables.Row) bool {
		source, target := r.Cell(rest.Source), r.Cell(rest.Target)
		return source == u || source == v || target == u || target == v
	}) {
		return false
	}
	wordy := tables.KindOf(u) == tables.Word
	if !wordy && tables.KindOf(rest.Rows[0].Cell(rest.Source)) != tables.Word {
		return false
	}
	s, delimited := newSample(rest), rest.Delimiter != tables.Spaces
	if delimited && wordy && (s.areLabels(u, v, len(first.Cells)) || hasYears(first) && !slices.ContainsFunc(s.Rows, hasYears)) {
		return true
	}
	if len(s.Rows) < enoughRows && (!delimited || len(first.Cells) > 2) {
		return false
	}
	if !wordy {
		return tables.KindOf(v) != tables.Word && s.source.All(tables.Word) && s.target.All(tables.Word)
	}
	numbered := s.source.All(tables.Whole, tables.Fraction) && s.target.All(tables.Whole, tables.Fraction)
	return numbered || !text.LooksNumeric(first.Cell(rest.Weight)) && s.weight.All(tables.Whole, tables.Fraction)
}

// areLabels spots the usual names of the ends, and a pair such as "Site A" and "Site B" or
// level_0 and level_1 above names of another kind.
func (s *sample) areLabels(u, v string, cells int) bool {
	if ends := tables.NewHeader([]string{u, v}).UsualEnds(); ends.Complete() {
		return cells == 2 || !ends.VertexLike
	}
	u, v = min(tables.Fold(u), tables.Fold(v)), max(tables.Fold(u), tables.Fold(v))
	stem := u[:max(0, len(u)-1)]
	paired := func(suffixes string) bool { return u == stem+suffixes[:1] && v == stem+suffixes[1:] }
	return len(stem) > 1 && slices.ContainsFunc([]string{"ab", "01", "12", "xy"}, paired) &&
		!slices.ContainsFunc(s.source.Cells, func(name string) bool { return strings.HasPrefix(tables.Fold(name), stem) })
}

// hasYears reports whether all the cells after the ends are years, as in Von,Nach,2024,2025.
func hasYears(r tables.Row) bool {
	return len(r.Cells) > 2 && !slices.ContainsFunc(r.Cells[2:], func(cell string) bool { return !tables.IsYear(cell) })
}
