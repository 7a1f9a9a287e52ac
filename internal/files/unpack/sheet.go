package unpack

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/markup"
)

// These are Excel's own limits.
const (
	maxSheetRows    = 1 << 20
	maxSheetColumns = 1 << 14
)

// eachCell passes on the cells that are not empty, in order, with their row and column from 1.
func (w *workbook) eachCell(s sheet, visit func(row, column int, text string) error) error {
	row := 0
	return w.readPart(s.part, func(x *markup.Reader, e xml.StartElement) error {
		if e.Name.Local != "sheetData" {
			return x.Skip()
		}
		return x.Find("row", func(e xml.StartElement) error {
			stated, _ := strconv.Atoi(markup.Attribute(e, "r")) // 0 if it is absent
			if err := advance(&row, stated, maxSheetRows); err != nil {
				return fmt.Errorf("row %w", err)
			}
			column := 0
			return x.Find("c", func(e xml.StartElement) error {
				if err := advance(&column, columnOf(markup.Attribute(e, "r")), maxSheetColumns); err != nil {
					return fmt.Errorf("row %d: column %w", row, err)
				}
				text, err := w.readCell(x, e)
				if err != nil {
					return fmt.Errorf("row %d: %w", row, err)
				}
				if text == "" {
					return nil
				}
				return visit(row, column, text)
			})
		})
	})
}

// advance moves a position on to the one that is stated, or by one if that is 0.
func advance(position *int, stated, last int) error {
	if stated == 0 {
		stated = *position + 1
	}
	if stated <= *position || stated > last {
		return fmt.Errorf("%d cannot come after %d", stated, *position)
	}
	*position = stated
	return nil
}

// columnOf returns the column of a cell such as AB12, or 0 if that has no letters.
func columnOf(reference string) (column int) {
	for i := 0; i < len(reference) && reference[i] >= 'A' && reference[i] <= 'Z' && column <= maxSheetColumns; i++ {
		column = 26*column + int(reference[i]-'A') + 1
	}
	return column
}

// readCell returns the value of a cell. That of a formula is the result that was last saved.
func (w *workbook) readCell(x *markup.Reader, cell xml.StartElement) (value string, err error) {
	err = x.Children(func(e xml.StartElement) (err error) {
		switch e.Name.Local {
		case "v":
			value, err = x.Text()
		case "is":
			value, err = readString(x)
		default:
			err = x.Skip()
		}
		return err
	})
	if err != nil || value == "" {
		return "", err
	}
	switch markup.Attribute(cell, "t") {
	case "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(w.strings) {
			return "", fmt.Errorf("the workbook has no string %s", quoteSome([]string{value}))
		}
		return w.strings[i], nil
	case "b":
		return strings.ToUpper(strconv.FormatBool(value != "0")), nil
	case "n", "":
		style := plainNumber
		if i, err := strconv.Atoi(markup.Attribute(cell, "s")); err == nil && i >= 0 && i < len(w.styles) {
			style = w.styles[i]
		}
		return w.numberText(value, style), nil
	}
	return value, nil
}

// sheetRow is the CSV of a row that is not empty, as far as its last cell.
type sheetRow struct {
	number, cells int
	text          []byte
}

// readSheet returns the CSV that Excel would save, but with every digit. A line
// has the number of its row, and every row has as many cells as the widest.
func (w *workbook) readSheet(s sheet) (io.Reader, error) {
	var rows []sheetRow
	width := 0
	err := w.eachCell(s, func(number, column int, text string) error {
		if len(rows) == 0 || rows[len(rows)-1].number != number {
			rows = append(rows, sheetRow{number: number, cells: 1})
		}
		row := &rows[len(rows)-1]
		before := len(row.text)
		row.text = appendCell(appendRepeated(row.text, ',', column-row.cells), strings.TrimSpace(text))
		row.cells, width = column, max(width, column)
		return w.budget.spend(len(row.text) - before)
	})
	if err != nil {
		return nil, fmt.Errorf("sheet %s: %w", quoteSome([]string{s.name}), err)
	}
	line := 1
	return newChunkReader(func(dst []byte) ([]byte, error) {
		if len(rows) == 0 {
			return dst, io.EOF
		}
		row := rows[0]
		dst = append(appendRepeated(dst, '\n', row.number-line), row.text...)
		rows, line = rows[1:], row.number+1
		return append(appendRepeated(dst, ',', width-row.cells), '\n'), nil
	}), nil
}

func appendRepeated(dst []byte, c byte, n int) []byte {
	return append(dst, bytes.Repeat([]byte{c}, n)...)
}
