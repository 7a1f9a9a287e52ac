package matrices

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

const (
	// sampleRows is how many rows are examined for the layout.
	sampleRows = 12
	// A preview starts small, and grows only for a file whose rows are long.
	firstPreviewBytes = 16 << 10
	lastPreviewBytes  = 16 << 20
)

// sample is the first rows of a matrix, with its header if it has one.
type sample struct {
	dialect
	rows  [][]string
	whole bool // the file has no more rows
}

// dialect is how a file is cut into rows, and what stands above them.
type dialect struct {
	delimiter byte
	titles    int // rows of text at the top
	count     int // the number of vertices, if a line below the titles declares it, and otherwise 0
	style     labelStyle
	margin    int // empty columns to the left
}

// takeSamples returns a sample for each dialect that has the delimiter and so many titles.
// It returns none if the rows at the top are no titles.
func takeSamples(lines *text.Lines, delimiter byte, titles int) (samples []sample) {
	plain, ok := takeSample(lines, dialect{delimiter: delimiter, titles: titles})
	if !ok {
		return nil
	}
	samples = append(samples, plain)
	margin := len(plain.rows[0])
	for _, row := range plain.rows {
		margin = min(margin, marginOf(row))
	}
	if margin > 0 {
		if inset, ok := takeSample(lines, dialect{delimiter: delimiter, titles: titles, margin: margin}); ok {
			samples = append(samples, inset)
		}
	}
	count := declaredCount(plain.rows[0])
	if count < 2 || len(plain.rows) < 2 {
		return samples
	}
	styles := []labelStyle{asCell}
	if delimiter == tables.Spaces && !isEntry(plain.rows[1][0]) {
		styles = append(styles, asWords, asTenColumns)
	}
	for _, style := range styles {
		if counted, ok := takeSample(lines, dialect{delimiter: delimiter, titles: titles, count: count, style: style}); ok {
			samples = append(samples, counted)
		}
	}
	return samples
}

// declaredCount returns the number that a row holds and nothing else, or 0.
func declaredCount(row []string) int {
	count, _ := text.ParseCount(strings.TrimSpace(strings.Join(row, " ")), 0) // 0 after an error
	return count.N
}

func takeSample(lines *text.Lines, d dialect) (s sample, ok bool) {
	for size := firstPreviewBytes; ; size *= 4 {
		start, whole := lines.PreviewOf(size)
		r := newRowReader(&start, d.delimiter)
		if !r.passTop(d) {
			return s, false
		}
		s = sample{dialect: d}
		// One row more is read, since the last may go on beyond the preview.
		err := r.next()
		for ; err == nil && len(s.rows) <= sampleRows; err = r.next() {
			s.rows = append(s.rows, slices.Clone(r.cells))
		}
		ended := errors.Is(err, io.EOF)
		s.whole = ended && whole
		if s.whole {
			return s, len(s.rows) > 0
		}
		if len(s.rows) > sampleRows || !ended || size >= lastPreviewBytes {
			s.rows = s.rows[:min(len(s.rows), sampleRows)]
			return s, len(s.rows) > 0
		}
	}
}

// passTop moves past the titles and the count, and reports whether they are there.
func (r *rowReader) passTop(d dialect) bool {
	for range d.titles {
		if r.next() != nil || !r.isTitle() {
			return false
		}
	}
	if d.count > 0 && r.next() != nil {
		return false
	}
	r.style, r.margin = d.style, d.margin
	return true
}

// isTitle reports whether the row is a line of words, and neither an edge nor a row of entries.
func (r *rowReader) isTitle() bool {
	words := strings.Fields(r.raw)
	if r.records.Delimiter != tables.Spaces && len(tables.TrimEmpty(r.cells)) > marginOf(r.cells)+1 || tables.IsWeightedEdge(words) {
		return false
	}
	if ends := tables.NewHeader(words).UsualEnds(); ends.Complete() && len(words) == len(r.cells) {
		return false // it is the header of a table of edges
	}
	return strings.ContainsFunc(r.raw, unicode.IsLetter) && 2*countFunc(words, isEntry) < len(words)
}

func countFunc(cells []string, test func(string) bool) (n int) {
	for _, cell := range cells {
		if test(cell) {
			n++
		}
	}
	return n
}

func all(cells []string, test func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !test(cell) })
}

func areDistinct(labels []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(labels)))) == len(labels)
}
