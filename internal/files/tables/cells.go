package tables

import (
	"errors"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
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

// Unguard takes off the apostrophe that [GuardName] puts on.
func Unguard(cell string) string {
	if cell != "" && cell[0] == '\'' && StartsFormula(strings.TrimLeft(cell, "'")) {
		return cell[1:]
	}
	return cell
}

// SkippedTotals is the warning for a row that [IsTotals] has found.
const SkippedTotals = "skipped a row of totals"

// ErrEmptyCell is the fault of a row that lacks a number.
var ErrEmptyCell = errors.New("empty cell where a number is needed")

var totalsLabel = pattern.New(`(?i)^(?:(?:grand|sub)[ -]?)?(?:totals?|sum|summe|gesamt|totale|totaal)\s*:?$`)

// IsTotals reports whether a row starts like the one that a spreadsheet has below its data.
func IsTotals(cells []string) bool {
	for _, cell := range cells {
		if cell != "" {
			return totalsLabel().MatchString(cell)
		}
	}
	return false
}

// RejectCells returns the fault of an invalid row, with advice. It returns nil if the row is
// skipped: always for a row of totals, and for others if the options say so.
func RejectCells(f *text.File, line int, cells []string, fault error) error {
	switch _, conflict := errors.AsType[text.MarkConflict](fault); {
	case conflict:
		return fault
	case errors.Is(fault, text.ErrEmptyName) && IsTotals(cells):
		f.Warn(line, SkippedTotals)
		return nil
	}
	return text.Advise(f.Reject(line, fault), "--skip-invalid leaves out such rows")
}
