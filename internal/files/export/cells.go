package export

import (
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// signedNumber is a cell that starts like a formula and can only be a number.
var signedNumber = pattern.New(`^[-+][.,]?\d[\d.,]*(?:[eE][-+]?\d+)?%?$`)

// appendNameCell appends a vertex name, so that no spreadsheet runs it and it reads back the same.
func appendNameCell(dst []byte, name string, decimalCommas bool) []byte {
	if isOrdinary(name) {
		return append(dst, name...)
	}
	return appendQuoted(dst, tables.GuardName(name), decimalCommas)
}

// appendOtherCell differs from appendNameCell in that it leaves a number with a sign as it is.
func appendOtherCell(dst []byte, cell string, decimalCommas bool) []byte {
	if isOrdinary(cell) || isNegativeDecimal(cell) {
		return append(dst, cell...)
	}
	if tables.StartsFormula(cell) && !signedNumber().MatchString(cell) {
		cell = tables.GuardName(cell)
	}
	return appendQuoted(dst, cell, decimalCommas)
}

// isNegativeDecimal spots the usual kind of signedNumber, without the slower regular expression.
func isNegativeDecimal(cell string) bool {
	whole, fraction, _ := strings.Cut(cell, ".")
	whole, negative := strings.CutPrefix(whole, "-")
	return negative && text.IsDigits(whole) && (fraction == "" || text.IsDigits(fraction))
}

// appendQuoted goes further than encoding/csv. It keeps spaces at either end, a leading #,
// and every delimiter that a spreadsheet might split at and so start a formula.
func appendQuoted(dst []byte, cell string, decimalCommas bool) []byte {
	bare := !strings.ContainsAny(cell, "\",;\t\n\ufeff") && cell == strings.TrimSpace(cell) && !strings.HasPrefix(cell, "#")
	if bare || decimalCommas && signedNumber().MatchString("+"+strings.TrimPrefix(cell, "-")) {
		return append(dst, cell...)
	}
	dst = append(dst, '"')
	dst = append(dst, strings.ReplaceAll(cell, `"`, `""`)...)
	return append(dst, '"')
}
