package formats

import (
	"errors"
	"regexp"
	"strings"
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
