package tables

import (
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// HasRowNames reports whether the first row is a header, and each row below starts with a label
// for which the header has no name. R's write.table writes that, and so does pandas with spaces.
//
// One cell too many may also be a decimal comma, or a column that the header forgot at its end.
// So the labels must be quoted or have a gap above them, or else plainly be no vertices.
func (s Sample) HasRowNames() bool {
	header, rows := s.Rows[0], s.Rows[1:]
	cells := len(header.Cells) + 1
	if len(rows) == 0 || slices.ContainsFunc(rows, func(r Row) bool { return len(r.Cells) > cells || r.Width < cells }) {
		return false
	}
	labels, first, second := NewColumn(rows, 0), NewColumn(rows, 1), NewColumn(rows, 2)
	switch {
	case labels.Distinct() < len(rows) || !labels.All(Whole):
		return false
	case NewColumn(rows, cells-1).All(Empty):
		// That is most likely a delimiter at the end of each row.
		return cells > 3 && header.Width < cells && labels.CountsRows() && LabelsEdges(labels, first, second)
	case !slices.ContainsFunc(rows, func(r Row) bool { return !strings.HasPrefix(r.Raw, `"`+r.Cells[0]+`"`) }):
		return true
	case s.Delimiter == Spaces && text.IsSpace(header.Raw[0]) && !text.IsSpace(rows[0].Raw[0]):
		return true
	}
	return first.All(Word) && second.All(Word) || s.Delimiter != ',' && LabelsEdges(labels, first, second)
}

// LabelsEdges reports whether the first of three columns only labels the rows, and the
// other two are the ends. Its rival reading is a list with one edge from each vertex, such as
// a path or a tree, whose third column is a weight.
func LabelsEdges(labels, u, v *Column) bool {
	rows := len(labels.Cells)
	alike := u.All(Whole) && v.All(Whole) || u.All(Word) && v.All(Word)
	if !alike || labels.Distinct() < rows || 10*u.Loops(v) > rows || u.Overlap(v) < 0.5 || v.Distinct() < 3 {
		return false
	}
	return labels.Overlap(u) == 0 || labels.CountsRows() && labels.Numbers()[0] <= 1 && !IsPath(labels, u)
}

// IsPath reports whether nearly every edge from u to v starts where its neighbour in the list ends.
func IsPath(u, v *Column) bool {
	joined := 0
	for i := 1; i < len(u.Cells); i++ {
		if u.Cells[i] == v.Cells[i-1] || v.Cells[i] == u.Cells[i-1] {
			joined++
		}
	}
	return 4*joined >= 3*(len(u.Cells)-1)
}
