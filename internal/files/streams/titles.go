package streams

import (
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/konect"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// skipTitles passes over the titles and the header of a file whose rows are another
// program's stream, with a warning for each. It reads ahead, so it is not for a pipe.
func skipTitles(f *text.File, format string) error {
	if format == streamNative {
		return nil
	}
	var titles []tables.Row
	comment, ahead := f.Comment, f.Lines.Preview()
	for line := range ahead.UpToFault() {
		if len(titles) > tables.MaxTitles {
			break
		}
		cells := streamCells(line)
		if !text.HasFields(line) {
			comment = text.TrimIndent(line)
			continue
		}
		found := streamFormat(comment, cells, false)
		if datedColumns(line) != nil {
			found = streamSNAP
		}
		if strings.Trim(line, ",; \t") == "" || found == streamNative && isTitle(cells, format) {
			titles = append(titles, tables.Row{Raw: line, Cells: cells, Line: ahead.Number()})
			continue
		}
		if format != "" {
			found = format
		}
		if found == "" || found == streamNative {
			break
		}
		return passTitles(f, titles, found)
	}
	return nil
}

func streamCells(line string) []string {
	return cut(line, rowDelimiter(line))
}

// isTitle reports whether a row that starts with a word is no operation and no edge, not even a faulty one.
func isTitle(cells []string, format string) bool {
	n := len(cells)
	edge := tables.IsWeightedEdge(cells) || n == 4 && text.LooksNumeric(cells[3]) || n == 2 && format == konect.Name
	return !isVerb(cells[0]) && (!edge || format == "" && tables.IsYear(cells[n-1]))
}

// passTitles reads past the titles. It refuses a header that has the ends elsewhere than the
// format does, since a stream is read by position.
func passTitles(f *text.File, titles []tables.Row, format string) error {
	source := 1
	if format == streamSNAP || format == konect.Name {
		source = 0
	}
	for _, title := range titles {
		h := tables.NewHeader(title.Cells)
		ends := h.UsualEnds()
		if ends.Complete() && (h.Index(ends.Source) != source || h.Index(ends.Target) != source+1) {
			return f.ErrorAt(title.Line, fmt.Errorf("the columns %s are not in the order of a %s stream, whose ends are columns %d and %d; "+
				"name their order with --ops-columns",
				text.QuoteAll(h.Names), format, source+1, source+2))
		}
	}
	passRows(f, titles)
	return nil
}

// passRows reads past the titles, with a warning for each.
func passRows(f *text.File, titles []tables.Row) {
	for _, title := range titles {
		for f.Lines.Number() < title.Line {
			f.Next()
		}
		f.Comment = ""
		if len(title.Cells) > 0 && !tables.IsSeparatorLine(title.Raw) {
			f.Warn(title.Line, fmt.Sprintf("skipped %s above the first row", text.Quote(title.Raw)))
		}
	}
}
