package formats

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// formulaStarts are the characters with which a cell can start a spreadsheet's formula.
const formulaStarts = "=+-@\t\r"

// StartsFormula reports whether a spreadsheet might run the cell.
func StartsFormula(cell string) bool {
	return cell != "" && strings.IndexByte(formulaStarts, cell[0]) >= 0
}

// GuardName puts an apostrophe before a name that a spreadsheet might run, and
// before one that looks guarded already. The reader of tables takes it off.
func GuardName(name string) string {
	if StartsFormula(strings.TrimLeft(name, "'")) {
		return "'" + name
	}
	return name
}

func unguard(cell string) string {
	if cell != "" && cell[0] == '\'' && StartsFormula(strings.TrimLeft(cell, "'")) {
		return cell[1:]
	}
	return cell
}

const skippedTotals = "skipped a row of totals"

var errEmptyCell = errors.New("empty cell where a number is needed")

var totalsLabel = regexp.MustCompile(`(?i)^(?:(?:grand|sub)[ -]?)?(?:totals?|sum|summe|gesamt|totale|totaal)\s*:?$`)

// isTotals reports whether a row starts like the one that a spreadsheet has below its data.
func isTotals(cells []string) bool {
	for _, cell := range cells {
		if cell != "" {
			return totalsLabel.MatchString(cell)
		}
	}
	return false
}

// rejectCells is reject for a row of a table.
func (f *textFile) rejectCells(line int, cells []string, fault error) error {
	switch _, conflict := errors.AsType[markConflict](fault); {
	case conflict:
		return fault
	case errors.Is(fault, errEmptyName) && isTotals(cells):
		f.warn(line, skippedTotals)
		return nil
	}
	return advise(f.reject(line, fault), "--skip-invalid leaves out such rows")
}

// spellings holds the names whose accents are separate characters, by their composed
// form. The two forms look alike, and a table that was put together by hand may have both.
type spellings struct {
	first  map[string]string
	warned bool
}

// unify returns the spelling of name that came first.
func (s *spellings) unify(g *graphFile, name string, line int) string {
	composed := name
	if norm.NFC.QuickSpanString(name) < len(name) {
		composed = norm.NFC.String(name)
	}
	first, known := s.first[composed]
	switch {
	case known:
	case composed == name:
		return name
	case g.sink.HasVertex(composed):
		first = composed
	default:
		if s.first == nil {
			s.first = map[string]string{}
		}
		first = strings.Clone(name)
		s.first[composed] = first
	}
	if first != name && !s.warned {
		s.warned = true
		g.warn(line, fmt.Sprintf("%s is spelt with its accents both joined and apart; such names are read as one", show(composed)))
	}
	return first
}
