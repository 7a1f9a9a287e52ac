package matrices

import (
	"math"
	"slices"
)

// span is the entries of one row in consecutive columns.
type span struct {
	first   int // the column of the first entry
	entries []float64
	line    int // 0 if the file has no such row
}

// matrix holds the entries as they were read. A row whose part below the diagonal only
// repeats the rows above is held without that part, so a symmetric matrix takes half the room.
type matrix struct {
	rows []span // by vertex
	// upper and lower count the weights other than zero on each side of the diagonal.
	upper, lower int
}

// at returns an entry, or noEdge if none is held.
func (m *matrix) at(i, j int) float64 {
	if i >= len(m.rows) {
		return noEdge
	}
	row := &m.rows[i]
	if k := j - row.first; k >= 0 && k < len(row.entries) {
		return row.entries[k]
	}
	return noEdge
}

func (m *matrix) hasRow(i int) bool { return i < len(m.rows) && m.rows[i].line != 0 }

// setRow stores a copy of the row of vertex i.
func (m *matrix) setRow(i int, row span) {
	for k, entry := range row.entries {
		switch j := row.first + k; {
		case entry == 0 || !isWeight(entry):
		case j > i:
			m.upper++
		case j < i:
			m.lower++
		}
	}
	if row.first == 0 && len(row.entries) >= i && m.isColumn(i, row.entries[:i]) {
		row.first, row.entries = i, row.entries[i:]
	}
	row.entries = slices.Clone(row.entries)
	for len(m.rows) <= i {
		m.rows = append(m.rows, span{})
	}
	m.rows[i] = row
}

// isColumn reports whether column j starts with the entries.
func (m *matrix) isColumn(j int, entries []float64) bool {
	for i, entry := range entries {
		if math.Float64bits(m.at(i, j)) != math.Float64bits(entry) {
			return false
		}
	}
	return true
}

// pair returns the entries for the vertices i < j, from above the diagonal and from below it.
func (m *matrix) pair(i, j int) (upper, lower float64) {
	upper = m.at(i, j)
	if m.hasRow(j) && m.rows[j].mirrors(j) {
		return upper, upper
	}
	return upper, m.at(j, i)
}

// mirrors reports whether the row of vertex i holds nothing below the diagonal. That part then
// either repeated column i, or was left out of a triangle, where it goes without saying.
func (s *span) mirrors(i int) bool { return s.first >= i }
