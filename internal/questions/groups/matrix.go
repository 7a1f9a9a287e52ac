package groups

import (
	"errors"
	"math"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Matrix is a linkage as SciPy wants it: a single tree over all the vertices, whose
// heights are finite, are not negative and never fall.
type Matrix struct {
	// Rows are the merges of edges, and then those that only tie the components together.
	// Each has its height in place of a weight.
	Rows []Merge
	// Base is the weight that has the height 0. A height is the distance of a weight from it.
	// It is 0 for a minimum without negative weights, and otherwise the weight of the first merge.
	Base float64
	// Top is the height at which components are tied, which is above that of every edge.
	Top float64
}

// The reasons for which there is no matrix.
var (
	ErrTooFew  = errors.New("a linkage needs at least two vertices")
	ErrTooHigh = errors.New("the heights of the linkage are beyond the range of float64; scale the weights down")
)

// NewMatrix makes the matrix from what [Hierarchy.Merges] gives.
func NewMatrix(vertices int, merges []Merge, maximum bool) (Matrix, error) {
	if vertices < 2 {
		return Matrix{}, ErrTooFew
	}
	m := Matrix{Rows: make([]Merge, 0, vertices-1), Top: 1}
	if len(merges) > 0 && (maximum || merges[0].Weight < 0) {
		m.Base = merges[0].Weight
	}
	for _, merge := range merges {
		merge.Weight = math.Abs(merge.Weight - m.Base)
		m.Rows = append(m.Rows, merge)
		if merge.Weight > 0 {
			m.Top = 2 * merge.Weight
		}
	}
	m.tieComponents(vertices)
	for _, row := range m.Rows {
		if !model.Finite(row.Weight) {
			return Matrix{}, ErrTooHigh
		}
	}
	return m, nil
}

// tieComponents merges the groups that are left, two at a time. The tree of these merges
// is balanced, because SciPy's dendrogram recurses, and fails on a long chain.
func (m *Matrix) tieComponents(vertices int) {
	merged := make([]bool, vertices+len(m.Rows))
	for _, row := range m.Rows {
		merged[row.Left], merged[row.Right] = true, true
	}
	var waiting []int // in rising order
	for group, isMerged := range merged {
		if !isMerged {
			waiting = append(waiting, group)
		}
	}
	sizeOf := func(group int) int {
		if group < vertices {
			return 1
		}
		return m.Rows[group-vertices].Size
	}
	for len(waiting) > 1 {
		left, right := waiting[0], waiting[1]
		waiting = append(waiting[2:], vertices+len(m.Rows))
		m.Rows = append(m.Rows, Merge{Left: left, Right: right, Weight: m.Top, Size: sizeOf(left) + sizeOf(right)})
	}
}
