package tables

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const sampleRows = 64

// Row is a record from the start of a file.
type Row struct {
	Raw   string
	Cells []string // without the empty ones at the end
	Width int      // with them
	Line  int
}

// Sample is the start of a file as one delimiter splits it.
type Sample struct {
	Delimiter byte
	Rows      []Row // TakeSample gives at least one
}

// TakeSample cuts the first rows of a preview, and reports false if there are none. It keeps
// the cells before an error in the first row, so that the reader of that format gets to report
// it.
func TakeSample(start text.Lines, delimiter byte) (Sample, bool) {
	return TakeRows(start, delimiter, sampleRows)
}

// TakeRows is [TakeSample] with a choice of how many rows.
func TakeRows(start text.Lines, delimiter byte, most int) (Sample, bool) {
	s := Sample{Delimiter: delimiter}
	r := Records{Lines: &start, Delimiter: delimiter}
	for len(s.Rows) < most {
		err := r.Next()
		if errors.Is(err, io.EOF) || text.IsLineFault(err) {
			break
		}
		if err != nil {
			if len(s.Rows) == 0 && len(r.Cells) > 0 {
				s.Rows = append(s.Rows, Row{r.Raw, append(r.Cells, ""), len(r.Cells) + 1, r.Line})
			}
			break
		}
		s.Rows = append(s.Rows, Row{r.Raw, slices.Clone(TrimEmpty(r.Cells)), len(r.Cells), r.Line})
	}
	return s, len(s.Rows) > 0
}

// IsWeightedEdge reports whether cells have the shape U V W [SLOPE].
func IsWeightedEdge(cells []string) bool {
	return (len(cells) == 3 || len(cells) == 4 && text.LooksNumeric(cells[3])) && text.LooksNumeric(cells[2])
}

// IsEdge reports whether cells have the shape U V [W [SLOPE]].
func IsEdge(cells []string) bool { return len(cells) == 2 || IsWeightedEdge(cells) }

// KeepsOtherDelimiter reports whether the sample was cut at white space that only pads another
// delimiter, as in "a, b, 1" or "a | b | 1".
func (s Sample) KeepsOtherDelimiter() bool {
	first := s.Rows[0]
	barred := len(first.Cells) > 2 && first.Cells[1] == "|" || len(first.Cells) > 3 && first.Cells[0] == "|"
	return text.IsSpace(s.Delimiter) && !strings.Contains(first.Raw, `"`) && (IsPadded(first.Cells) || barred)
}

// IsPadded reports whether either of the first two cells starts or ends in a comma or a
// semicolon, as when "a, b, 1" is cut at its spaces.
func IsPadded(cells []string) bool {
	return slices.ContainsFunc(cells[:min(2, len(cells))], func(cell string) bool { return strings.Trim(cell, ",;") != cell })
}

// HasListSyntax reports a trailing comment or an escape, which only edge lists have.
func (r Row) HasListSyntax() bool {
	raw := text.FormulaFault().ReplaceAllString(r.Raw, "")
	return strings.Contains(raw, " #") || strings.Contains(raw, "\t#") ||
		strings.Contains(r.Raw, `"`) && strings.Contains(r.Raw, `\`)
}

// Below returns the sample without its first n rows, which may leave it empty.
func (s Sample) Below(n int) Sample { return Sample{s.Delimiter, s.Rows[n:]} }

// Mentions reports whether any of the names is an end in some row.
func (s Sample) Mentions(names []string) bool {
	return slices.ContainsFunc(s.Rows, func(r Row) bool {
		return slices.ContainsFunc(r.Cells[:min(2, len(r.Cells))], func(end string) bool { return slices.Contains(names, end) })
	})
}
