package export

import (
	"io"
	"slices"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/pieces"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// isOutsideCSV reports whether a name with r would not read back. A reader cannot tell
// a CR in a cell from the end of a line that some system has rewritten.
func isOutsideCSV(r rune) bool { return r == 0 || r == '\r' }

func (f *Forest) writeCSV(w io.Writer) error {
	unusual := f.unusualNames(nil)
	if err := checkNames(unusual, "CSV", isOutsideCSV, useDOTOrJSON); err != nil {
		return err
	}
	if f.Source.Columns != nil {
		return writeOwnRows(w, &f.Source)
	}
	properties := f.properties()
	header := append(startCSV(hasMoreThanASCII(unusual)), "source,target"...)
	for _, p := range properties {
		header = append(header, ","+p.name...)
	}
	if _, err := w.Write(append(header, '\n')); err != nil {
		return err
	}
	return pieces.Write(w, len(f.Edges), func(dst []byte, i int) []byte { return appendEdgeRow(dst, &f.Edges[i], properties) })
}

func appendEdgeRow(dst []byte, e *model.Edge, properties []property) []byte {
	dst = appendNameCell(dst, e.U, false)
	dst = append(dst, ',')
	dst = appendNameCell(dst, e.V, false)
	for _, p := range properties {
		dst = append(dst, ',')
		if p.isKey() {
			dst = appendOtherCell(dst, e.Key, false)
		} else {
			dst = appendNumber(dst, p.number(e))
		}
	}
	return append(dst, '\n')
}

// writeOwnRows writes the rows that the edges have in their source, which is a table.
func writeOwnRows(w io.Writer, table *graphs.Excerpt) error {
	start := startCSV(hasMoreThanASCII(table.Columns) || slices.ContainsFunc(table.Rows, hasMoreThanASCII))
	if _, err := w.Write(appendOwnRow(start, table, table.Columns)); err != nil {
		return err
	}
	return pieces.Write(w, len(table.Rows), func(dst []byte, i int) []byte { return appendOwnRow(dst, table, table.Rows[i]) })
}

func appendOwnRow(dst []byte, table *graphs.Excerpt, row []string) []byte {
	delimiter := byte(',')
	if table.Semicolons {
		delimiter = ';'
	}
	for i, cell := range row {
		if i > 0 {
			dst = append(dst, delimiter)
		}
		if i == table.Source || i == table.Target {
			dst = appendNameCell(dst, cell, table.Semicolons)
		} else {
			dst = appendOtherCell(dst, cell, table.Semicolons)
		}
	}
	return append(dst, '\n')
}

// startCSV returns what comes before the header. Without a byte-order mark, Excel takes UTF-8 for a code page.
func startCSV(moreThanASCII bool) []byte {
	if moreThanASCII {
		return []byte(text.ByteOrderMark)
	}
	return nil
}

func hasMoreThanASCII(cells []string) bool {
	return slices.ContainsFunc(cells, func(s string) bool { return utf8.RuneCountInString(s) < len(s) })
}
