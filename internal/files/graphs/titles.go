package graphs

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

func (g *graphFile) readBelowTitles(delimiter byte, n int) error {
	r := tables.Records{Lines: g.Lines, Delimiter: delimiter}
	if err := r.SkipTitles(g.File, n, false); err != nil {
		return g.ErrorAt(r.Line, err)
	}
	return g.readLines()
}

// allowsTitles reports whether the rows above the sample's header can be titles and notes.
// Under a header that could not be an edge, any row that is not an edge can.
func (s sample) allowsTitles(above []tables.Row) bool {
	h := tables.NewHeader(s.Rows[0].Cells)
	plain := len(h.Names) > 2 && (!h.UsualEnds().VertexLike || namesNumbers(h))
	return !slices.ContainsFunc(above, func(r tables.Row) bool {
		return (len(r.Cells) > 1 || s.Delimiter == tables.Spaces) && (!plain || tables.IsWeightedEdge(r.Cells))
	})
}

// titles counts the lines of text at the top of a file that has no usual header.
func (s sample) titles(opts *text.Options) int {
	n := 0
	for n < min(tables.MaxTitles, len(s.Rows)) && s.IsTitle(n) {
		n++
	}
	if n == 0 || len(s.Rows)-n < 2 {
		return 0
	}
	rest := s.without(n)
	if s.Delimiter == tables.Spaces && slices.ContainsFunc(rest.Rows, func(r tables.Row) bool { return !tables.IsEdge(r.Cells) && !text.IsDigits(r.Raw) }) ||
		s.Delimiter != tables.Spaces && !rest.fits(opts) {
		return 0
	}
	return n
}

// hasColumnsAt reports whether semicolons or tabs split both a line and the next row. Such a
// line is no title, though it looks like one to the comma if the rows have decimal commas.
func (s sample) hasColumnsAt(line int) bool {
	i := slices.IndexFunc(s.Rows, func(r tables.Row) bool { return r.Line == line })
	return (s.Delimiter == ';' || s.Delimiter == '\t') && i >= 0 && i+1 < len(s.Rows) && len(s.Rows[i].Cells) > 1 && len(s.Rows[i+1].Cells) > 1
}

// findTitles counts the titles above rows that have no usual header, by the first
// delimiter that finds any.
func findTitles(samples []sample, opts *text.Options) (delimiter byte, titles int) {
	for _, s := range samples {
		n := s.titles(opts)
		if n == 0 {
			continue
		}
		// The last of them may be a header that another delimiter would split.
		last := s.Rows[n-1].Line
		if slices.ContainsFunc(samples, func(other sample) bool { return other.hasColumnsAt(last) }) {
			n--
		}
		if n > 0 {
			return s.Delimiter, n
		}
	}
	return 0, 0
}
