package doubts

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/tables"
)

// adjacencyLists finds rows each of which is a new vertex and then its neighbours. Either
// the rows have many lengths, or the vertices list each other.
func (s *sample) adjacencyLists() *finding {
	if len(s.Rows) <= enoughRows || s.source.Distinct() < len(s.Rows) || !s.hasManyLengths() && !s.listEachOther() || !s.holdsOnlyVertices() {
		return nil
	}
	return findingOf("these look like adjacency lists, each a vertex and then its neighbours; %s, as NetworkX's write_edgelist does", adviceRows)
}

func (s *sample) hasManyLengths() bool {
	lengths := map[int]bool{}
	for _, r := range s.Rows {
		lengths[len(r.Cells)] = true
	}
	return len(lengths) >= 3
}

// cellsFrom returns the cells of a row from a column on.
func cellsFrom(r tables.Row, column int) []string { return r.Cells[min(column, len(r.Cells)):] }

// holdsOnlyVertices reports whether every cell is an end in the sample, or could be one further down the file.
func (s *sample) holdsOnlyVertices() bool {
	numbered, whole := s.source.All(tables.Whole), len(s.Rows) == s.Edges
	isOther := func(cell string) bool {
		kind := tables.KindOf(cell)
		return !s.mentions(cell) && (whole || (kind == tables.Whole) != numbered || kind == tables.Fraction)
	}
	return !slices.ContainsFunc(s.Rows, func(r tables.Row) bool { return slices.ContainsFunc(cellsFrom(r, s.Source), isOther) })
}

// listEachOther takes the cells after the ends for neighbours, and reports whether most of those
// have the row's own vertex in their rows. Weights would do so only by chance. Lists of
// nearest neighbours are not quite symmetric, so a third of the cells may fail.
func (s *sample) listEachOther() bool {
	const fewest = 5
	neighbours := map[string][]string{}
	for _, r := range s.Rows {
		cells := cellsFrom(r, s.Source)
		if len(slices.Compact(slices.Sorted(slices.Values(cells)))) < len(cells) {
			return false // no list has a loop, or a neighbour twice
		}
		neighbours[r.Cell(s.Source)] = cellsFrom(r, s.Target)
	}
	checked, mutual := 0, 0
	for _, r := range s.Rows {
		for _, cell := range cellsFrom(r, s.Target+1) {
			list, hasRow := neighbours[cell]
			if hasRow {
				checked++
			}
			if slices.Contains(list, r.Cell(s.Source)) {
				mutual++
			}
		}
	}
	return mutual >= fewest && 3*mutual >= 2*checked
}
