package matrices

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// isConvincing reports whether a file that nobody has called a matrix is to be taken for one.
func (r *reading) isConvincing() bool {
	switch {
	case r.byLabel && !all(r.columnLabels, text.LooksNumeric):
		// Rows that repeat the words of the header leave no doubt, even if some are faulty.
		return len(r.body) > 1 && r.hasRightHeight() && r.holdsEntries() && (r.corner || len(r.columnLabels) > 2)
	case r.byLabel:
		return r.regular && len(r.body) > 1 && (r.constant || r.symmetric) && (r.corner || len(r.columnLabels) > 2)
	case !r.regular || r.header && r.namesEnds():
		return false
	case r.IsPHYLIP() && r.hasWordsBeside() && (r.shape != square || r.constant):
		return true
	case len(r.body) < 3:
		return false
	case r.shape != square:
		return r.isTriangle()
	case r.isNarrow():
		return r.titles == 0 && r.constant && (r.symmetric || r.oneSided && len(r.body) == widestEdge) && r.hasWeights()
	}
	return r.constant || r.symmetric
}

// isPossible reports whether a file that is said to be a matrix can be read in this way. Numbers
// are not taken for labels without evidence, nor are rows paired with columns of other names.
func (r *reading) isPossible() bool {
	wordsAbove, wordsBeside := r.hasWordsAbove(), r.hasWordsBeside()
	switch {
	case r.shape == square && r.firstWidth < 2 && len(r.body) > 1:
		return false
	case r.byLabel:
		return wordsAbove || r.regular
	case r.header && r.stub:
		return wordsAbove != wordsBeside
	}
	return r.header == wordsAbove && r.stub == wordsBeside
}

// namesEnds reports whether the header is rather that of a table of edges.
func (r *reading) namesEnds() bool {
	ends := tables.NewHeader(r.sample.rows[0]).UsualEnds()
	return ends.Complete() && (!ends.VertexLike || !r.stub && len(r.columnLabels) < widestEdge)
}

// isNarrow reports whether every row is short enough to be an edge.
func (r *reading) isNarrow() bool {
	return !slices.ContainsFunc(r.sample.rows, func(row []string) bool { return len(tables.TrimEmpty(row)) > widestEdge })
}

func (r *reading) hasWeights() bool {
	for k, cells := range r.body {
		if !all(cells[:k], isBlankOrZero) || !all(cells[min(k+1, len(cells)):], isBlankOrZero) {
			return true
		}
	}
	return false
}

// isTriangle tells rows that grow or shrink by one from the other files that have such rows:
// an edge list below a line of counts, and the adjacency lists of a complete graph.
func (r *reading) isTriangle() bool {
	switch {
	case r.stub && !r.hasWordsBeside():
		return r.count > 0 && r.firstWidth == 0 && !r.isNarrow()
	case r.shape == upper:
		first, second := r.body[0], r.body[1]
		return !areDistinct(first) || !all(second, func(cell string) bool { return slices.Contains(first, cell) })
	}
	return !r.isNarrow() || r.stub || r.constant && r.diagonal && r.body[0][0] != "1" || !text.IsDigits(r.body[0][0])
}

// rival judges whether the rows could be edges instead. Vertices seldom have fractions for
// names, and edges seldom make a symmetric square of four rows by chance, though three may.
func (r *reading) rival() Rival {
	hasFraction := slices.ContainsFunc(r.sample.rows, func(row []string) bool {
		return slices.ContainsFunc(row[:min(2, len(row))], func(cell string) bool { return isEntry(cell) && !text.IsDigits(cell) })
	})
	switch {
	case !r.isNarrow() || r.shape != square || r.header || r.IsPHYLIP() || hasFraction:
		return NoRival
	case r.stub || r.firstWidth == widestEdge:
		return UnlikelyRival
	}
	return LikelyRival
}
