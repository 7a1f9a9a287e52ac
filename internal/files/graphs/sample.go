package graphs

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// sample is the start of a file as one delimiter splits it, judged as rows of edges.
type sample struct{ tables.Sample }

// namesEnds reports whether the first row is a header with both end columns.
func (s sample) namesEnds(opts *text.Options) bool {
	first := s.Rows[0].Cells
	h := tables.NewHeader(first)
	ends := h.UsualEnds()
	chosen := func(name string) bool { return h.Matches(name) != nil && !text.LooksNumeric(name) }
	switch {
	case len(first) < 2:
		return false
	case chosen(opts.Source) && (chosen(opts.Target) || ends.Target != ""), chosen(opts.Target) && ends.Source != "":
		return true
	case !ends.Complete(), ends.VertexLike && text.LooksNumeric(first[0]): // 1,A,B,5 is an edge with an id
		return false
	case tables.IsWeightedEdge(first):
		// As in from,to,2020,2021, which only a choice of column sets apart from an edge.
		return !ends.VertexLike && choosesColumns(opts)
	case !ends.VertexLike || namesNumbers(h) || chosen(opts.Weight):
		return true
	case len(s.Rows) == 1 || s.endsRecur():
		return false
	case s.Delimiter == tables.Spaces && len(first) == 2 && ends.Source == "a":
		// "a b" is everyone's first edge, whatever follows it.
		return false
	}
	return s.laterEndsAreIntegers() && (len(first) > 2 || len(s.Rows[1].Cells) == 2) ||
		len(first) > 2 && s.Delimiter != tables.Spaces && !text.LooksNumeric(first[2])
}

// endsRecur reports whether either of the first two cells is a vertex later on.
func (s sample) endsRecur() bool { return s.Below(1).Mentions(s.Rows[0].Cells[:2]) }

func (s sample) laterEndsAreIntegers() bool {
	return len(s.Rows) > 1 && !slices.ContainsFunc(s.Rows[1:], func(r tables.Row) bool {
		return len(r.Cells) < 2 || !text.IsDigits(r.Cells[0]) || !text.IsDigits(r.Cells[1])
	})
}

// without returns the sample without its first n rows.
func (s sample) without(n int) sample { return sample{s.Below(n)} }

// all reports whether a test holds for the cells of every row.
func (s sample) all(test func(cells []string) bool) bool {
	return !slices.ContainsFunc(s.Rows, func(r tables.Row) bool { return !test(r.Cells) })
}
