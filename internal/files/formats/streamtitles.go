package formats

import (
	"fmt"
	"slices"
	"strings"
)

// skipStreamTitles passes over the titles and the header of a file whose rows are another
// program's stream, with a warning for each. It reads ahead, so it is not for a pipe.
func (f *textFile) skipStreamTitles(format string) error {
	if format == streamNative {
		return nil
	}
	var titles []row
	comment, ahead := f.comment, f.lines.preview()
	for line, err := ahead.next(); err == nil && len(titles) <= maxTitles; line, err = ahead.next() {
		cells := streamCells(line)
		if !hasFields(line) {
			comment = line[skipSpace(line, 0):]
			continue
		}
		found := streamFormat(comment, cells, false)
		if strings.Trim(line, ",; \t") == "" || found == streamNative && isStreamTitle(cells, format) {
			titles = append(titles, row{raw: line, cells: cells, line: ahead.number})
			continue
		}
		if format != "" {
			found = format
		}
		if found == "" || found == streamNative {
			break
		}
		return f.passTitles(titles, found)
	}
	return nil
}

func streamCells(line string) []string {
	splitter := newRowSplitter(line)
	fields, _ := splitter.split(line) // the reader of the format meets the error again
	return appendTexts(nil, fields)
}

// isStreamTitle reports whether a row that starts with a word is no operation and no edge, not even a faulty one.
func isStreamTitle(cells []string, format string) bool {
	n := len(cells)
	edge := isWeightedEdge(cells) || n == 4 && looksNumeric(cells[3]) || n == 2 && format == formatKONECT
	return !isVerb(cells[0]) && (!edge || format == "" && isYear(cells[n-1]))
}

// passTitles refuses a header that has the ends elsewhere than the format does, since a stream is read by position.
func (f *textFile) passTitles(titles []row, format string) error {
	source := 1
	if format == streamSNAP || format == formatKONECT {
		source = 0
	}
	for _, title := range titles {
		h := newHeader(title.cells)
		ends := h.usualEnds()
		if ends.complete() && (slices.Index(h.folded, ends.source) != source || slices.Index(h.folded, ends.target) != source+1) {
			return f.errorAt(title.line, fmt.Errorf("the columns %s are not in the order of a %s stream, whose ends are columns %d and %d; "+
				"reorder them, or name another format with --ops-format",
				showAll(h.names), format, source+1, source+2))
		}
		for f.lines.number < title.line {
			f.next()
		}
		if f.comment = ""; len(title.cells) > 0 && !isSeparatorLine(title.raw) {
			f.warn(title.line, fmt.Sprintf("skipped %s above the first row", show(title.raw)))
		}
	}
	return nil
}
