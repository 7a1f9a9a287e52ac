package export

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/tables"
)

// signedNumber is a cell that starts like a formula and can only be a number.
var signedNumber = regexp.MustCompile(`^[-+][.,]?\d[\d.,]*(?:[eE][-+]?\d+)?%?$`)

// table is the source's own, if it is a table.
func (f *Forest) table() graphs.Excerpt {
	if f.Source.Columns != nil {
		return f.Source
	}
	properties := f.properties()
	t := graphs.Excerpt{Columns: []string{"source", "target"}, Target: 1}
	for _, p := range properties {
		t.Columns = append(t.Columns, p.name)
	}
	for _, e := range f.Edges {
		row := []string{e.U, e.V}
		for _, p := range properties {
			row = append(row, p.of(e))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (f *Forest) writeCSV(out *bytes.Buffer) error {
	// A reader cannot tell a CR in a cell from the end of a line that some system has rewritten.
	if err := f.checkNames(nil, "CSV", func(r rune) bool { return r == 0 || r == '\r' }); err != nil {
		return err
	}
	t := f.table()
	delimiter, rows := ",", append([][]string{t.Columns}, t.Rows...)
	if t.Semicolons {
		delimiter = ";"
	}
	if slices.ContainsFunc(rows, func(row []string) bool { return slices.ContainsFunc(row, isBeyondASCII) }) {
		out.WriteString("\ufeff") // without it, Excel takes UTF-8 for a code page
	}
	for _, row := range rows {
		for i, cell := range row {
			if i > 0 {
				out.WriteString(delimiter)
			}
			if i == t.Source || i == t.Target || tables.StartsFormula(cell) && !signedNumber.MatchString(cell) {
				cell = tables.GuardName(cell)
			}
			out.WriteString(quoted(cell, t.Semicolons))
		}
		out.WriteByte('\n')
	}
	return nil
}

func isBeyondASCII(s string) bool { return utf8.RuneCountInString(s) < len(s) }

// quoted goes further than encoding/csv. It keeps spaces at either end, a leading #,
// and every delimiter that a spreadsheet might split at and so start a formula.
func quoted(cell string, decimalCommas bool) string {
	if decimalCommas && signedNumber.MatchString("+"+strings.TrimPrefix(cell, "-")) {
		return cell
	}
	if strings.ContainsAny(cell, "\",;\t\n\ufeff") || cell != strings.TrimSpace(cell) || strings.HasPrefix(cell, "#") {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}
