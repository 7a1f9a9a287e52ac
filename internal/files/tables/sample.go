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
	Rows      []Row // never empty
}

// TakeSample reports false if there is no first row to speak of. It keeps the
// cells before an error, so that the reader of that format gets to report it.
func TakeSample(start text.Lines, delimiter byte) (Sample, bool) {
	s := Sample{Delimiter: delimiter}
	r := Records{Lines: &start, Delimiter: delimiter}
	for len(s.Rows) < sampleRows {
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

func IsEdge(cells []string) bool { return len(cells) == 2 || IsWeightedEdge(cells) }

// KeepsOtherDelimiter spots the white space in "a, b, 1", which is only padding.
func (s Sample) KeepsOtherDelimiter() bool {
	return text.IsSpace(s.Delimiter) && !strings.Contains(s.Rows[0].Raw, `"`) && IsPadded(s.Rows[0].Cells)
}

func IsPadded(cells []string) bool {
	return slices.ContainsFunc(cells[:min(2, len(cells))], func(cell string) bool { return strings.Trim(cell, ",;") != cell })
}

// HasListSyntax reports a trailing comment or an escape, which only edge lists have.
func (r Row) HasListSyntax() bool {
	raw := text.FormulaFault.ReplaceAllString(r.Raw, "")
	return strings.Contains(raw, " #") || strings.Contains(raw, "\t#") ||
		strings.Contains(r.Raw, `"`) && strings.Contains(r.Raw, `\`)
}

// Below is the sample without its first n rows.
func (s Sample) Below(n int) Sample { return Sample{s.Delimiter, s.Rows[n:]} }

// Mentions reports whether any of the names is an end in some row.
func (s Sample) Mentions(names []string) bool {
	return slices.ContainsFunc(s.Rows, func(r Row) bool {
		return slices.ContainsFunc(r.Cells[:min(2, len(r.Cells))], func(end string) bool { return slices.Contains(names, end) })
	})
}
