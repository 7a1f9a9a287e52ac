package matrices

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// delimiters are tried in this order.
const delimiters = "\t;,| "

// widestEdge is the number of fields in U V W SLOPE.
const widestEdge = 4

// Recognise returns the layout of the file that the lines start, if their content shows it to be a matrix.
func Recognise(lines *text.Lines) (Layout, bool) {
	return bestLayout(lines, (*reading).isConvincing)
}

// Assume returns the layout that best fits a file that is said to be a matrix. Where that
// does not fit either, [Layout.Read] says why.
func Assume(lines *text.Lines) Layout {
	if l, ok := bestLayout(lines, (*reading).isConvincing); ok {
		return l
	}
	if l, ok := bestLayout(lines, (*reading).isPossible); ok {
		return l
	}
	return Layout{dialect: dialect{delimiter: tables.Spaces}, firstWidth: 1}
}

// bestLayout returns the acceptable layout with the fewest titles, and among those the best score.
func bestLayout(lines *text.Lines, accept func(*reading) bool) (Layout, bool) {
	for titles := range tables.MaxTitles + 1 {
		var samples []sample
		for _, delimiter := range []byte(delimiters) {
			samples = append(samples, takeSamples(lines, delimiter, titles)...)
		}
		if samples == nil {
			break
		}
		var best *reading
		for _, s := range samples {
			for _, l := range labellings {
				if r, ok := newReading(s, l); ok && accept(r) && (best == nil || r.score() > best.score()) {
					best = r
				}
			}
		}
		if best != nil {
			best.Rival = best.rival()
			return best.Layout, true
		}
	}
	return Layout{}, false
}

// reading is a sample taken apart by one labelling, with the evidence that it is then a matrix.
type reading struct {
	Layout
	sample                  sample
	columnLabels, rowLabels []string
	body                    [][]string // the rows without their labels

	regular bool // the rows are as many and as long as they should be, and hold entries
	// symmetric says that the entries on the two sides of the diagonal agree.
	symmetric bool
	// oneSided says that one side has nothing but zeros and empty cells, and the other has more.
	oneSided bool
	// constant says that the diagonal is all zeros and empty cells, or all ones.
	constant bool
}

// newReading reports false if the sample cannot have such labels.
func newReading(s sample, l labelling) (r *reading, ok bool) {
	r = &reading{Layout: Layout{dialect: s.dialect, labelling: l}, sample: s}
	rows := s.rows
	if l.header {
		r.columnLabels, rows = l.columnLabels(rows[0]), rows[1:]
		if len(r.columnLabels) < 2 || r.columnLabels[0] == "" || l.corner && text.LooksNumeric(s.rows[0][0]) {
			return nil, false
		}
	}
	if len(rows) == 0 || s.style != asCell && (l.header || !l.stub) {
		return nil, false
	}
	for _, row := range rows {
		label, cells := l.cut(row)
		r.rowLabels, r.body = append(r.rowLabels, label), append(r.body, cells)
	}
	if corner := s.rows[0][0]; l.corner && slices.Contains(r.rowLabels, corner) && !slices.Contains(r.columnLabels, corner) {
		return nil, false // it is the label of the first column
	}
	r.byLabel = l.header && l.stub && r.labelsAgree()
	r.findShape()
	r.regular = r.hasRightWidths() && r.hasRightHeight() && r.holdsEntries() && r.hasRightLabels()
	r.compareEntries()
	return r, r.checkCorner()
}

// checkCorner deals with a symmetric matrix of integers that has no labels and no number in its first
// cell. Its first row repeats its first column, just as labels do. Labels are mostly in order, though.
func (r *reading) checkCorner() (possible bool) {
	if r.labelling == (labelling{}) {
		// A data frame leaves the cell above its labels empty.
		first := r.body[0]
		r.labelsInDoubt = r.shape == square && r.count == 0 && r.symmetric && first[0] == "" && all(first[1:], text.IsDigits) && areDistinct(first)
	}
	if !r.byLabel || !r.corner || r.hasWordsAbove() || len(r.body[0]) == 0 {
		return true
	}
	numbers := make([]float64, len(r.columnLabels))
	for i, label := range r.columnLabels {
		numbers[i] = roughEntry(label)
	}
	sorted := slices.IsSorted(numbers)
	if sorted && numbers[len(numbers)-1]-numbers[0] == float64(len(numbers)-1) {
		return true
	}
	corner := r.sample.rows[0][0]
	onDiagonal := corner == r.body[0][0]
	r.labelsInDoubt = onDiagonal || corner != "" && (isEntry(corner) || text.FormulaFault().MatchString(corner) || strings.ContainsFunc(corner, unicode.IsDigit))
	return sorted || !onDiagonal
}

// labelsAgree reports whether most of the rows have the label of a column.
func (r *reading) labelsAgree() bool {
	index := newColumnIndex(r.columnLabels)
	shared := countFunc(r.rowLabels, func(label string) bool {
		_, ok := index.find(label)
		return ok
	})
	return 2*shared > len(r.rowLabels) || shared == 1 && len(r.rowLabels) == 2
}

// columns returns the number that the header or the count gives, or 0.
func (r *reading) columns() int {
	if r.header {
		return len(r.columnLabels)
	}
	return r.count
}

// findShape goes by the lengths of the rows. A triangle that does not say whether it has its
// diagonal has one if the entries that would lie on it are constant.
func (r *reading) findShape() {
	first := len(tables.TrimEmpty(r.body[0]))
	grows, shrinks := first <= 1, true
	var starts, ends []string
	for k, cells := range r.body {
		cells = tables.TrimEmpty(cells)
		grows = grows && len(cells) == first+k
		shrinks = shrinks && len(cells) == first-k
		if len(cells) > 0 {
			starts, ends = append(starts, cells[0]), append(ends, cells[len(cells)-1])
		}
	}
	switch {
	case len(r.body) > 1 && grows:
		r.shape, r.firstWidth = lower, first
		r.diagonal = first == 1 && (r.stub || isConstant(ends))
	case len(r.body) > 1 && shrinks && r.columns() > 0:
		r.shape, r.firstWidth, r.diagonal = upper, first, first == r.columns()
	case len(r.body) > 1 && shrinks:
		r.shape, r.firstWidth, r.diagonal = upper, first, isConstant(starts)
	default:
		r.shape, r.firstWidth = square, len(r.body[0])
	}
}

func isConstant(diagonal []string) bool {
	return all(diagonal, isBlankOrZero) || all(diagonal, func(cell string) bool { return roughEntry(cell) == 1 })
}

func isBlankOrZero(cell string) bool {
	_, marked := markedEntry(cell)
	return marked || roughEntry(cell) == 0
}

func (r *reading) hasRightWidths() bool {
	for k, cells := range r.body {
		first, width := r.extent(k, r.columns())
		if first < 0 || len(cells) < width || len(tables.TrimEmpty(cells)) > width || r.columns() > 0 && first+width > r.columns() {
			return false
		}
	}
	return r.shape != square || len(r.body[0]) > 1
}

func (r *reading) hasRightHeight() bool {
	rows, columns := len(r.body), r.columns()
	switch {
	case r.byLabel:
		return rows <= 2*columns
	case columns == 0 && r.shape == lower:
		return true
	case columns == 0 && r.shape == upper:
		return !r.sample.whole || rows >= r.firstWidth
	case columns == 0:
		columns = r.firstWidth
	}
	// One row is spared: that of a triangle which has no entries, or that of a final empty column.
	spared := r.shape != square || slices.ContainsFunc(r.body, func(cells []string) bool { return slices.Contains(cells, "") })
	return rows <= columns && (!r.sample.whole || rows == columns || rows == columns-1 && spared)
}

// holdsEntries allows a few faults. They may be where labels would be only if the labels have been found.
func (r *reading) holdsEntries() bool {
	const columnsExamined, cellsPerFault = 2 * sampleRows, 4
	cells, entries := 0, 0
	for k, row := range r.body {
		row = row[:min(len(row), columnsExamined)]
		n := countFunc(row, isEntry)
		if n < len(row) && (k == 0 || !isEntry(row[0])) && (!r.byLabel || !r.hasWordsAbove()) {
			return false
		}
		cells, entries = cells+len(row), entries+n
	}
	return (cells-entries)*cellsPerFault <= cells
}

// hasRightLabels tells labels from entries: numbers are labels only if they are distinct integers.
// Even those may be the first row of an upper triangle, unless the rows repeat them.
func (r *reading) hasRightLabels() bool {
	areNumbering := func(labels []string) bool { return all(labels, text.IsDigits) && areDistinct(labels) }
	switch {
	case r.stub && !r.hasWordsBeside() && !areNumbering(r.rowLabels):
		return false
	case !r.header:
		return true
	case r.count > 0 && r.count != len(r.columnLabels):
		return false
	}
	return r.hasWordsAbove() || areNumbering(r.columnLabels) && (r.shape != upper || r.byLabel && r.corner)
}

// hasWordsAbove passes over the first label, which in a row of entries would be a word too.
func (r *reading) hasWordsAbove() bool { return r.header && !all(r.columnLabels[1:], isEntry) }

func (r *reading) hasWordsBeside() bool { return r.stub && !all(r.rowLabels, isEntry) }

// compareEntries examines the corner of the matrix that the sample covers on both sides. It overlooks
// the rounding errors of the program that made the matrix, since this only tells what kind of file it is.
func (r *reading) compareEntries() {
	vertices := r.verticesOfRows()
	cell := func(k, column int) string {
		first, _ := r.extent(k, r.columns())
		if i := column - first; column >= 0 && i >= 0 && i < len(r.body[k]) {
			return r.body[k][i]
		}
		return ""
	}
	var diagonal []string
	var hasUpper, hasLower bool
	r.symmetric = true
	for k, vertex := range vertices {
		diagonal = append(diagonal, cell(k, vertex))
		for earlier := range k {
			above, below := cell(earlier, vertex), cell(k, vertices[earlier])
			r.symmetric = r.symmetric && float32(roughEntry(above)) == float32(roughEntry(below))
			hasUpper, hasLower = hasUpper || !isBlankOrZero(above), hasLower || !isBlankOrZero(below)
		}
	}
	r.constant = isConstant(diagonal) || r.shape == square && (all(diagonal, isNear(0)) || all(diagonal, isNear(1)))
	r.oneSided = hasUpper != hasLower
}

func isNear(x float64) func(cell string) bool {
	const roundingError = 1e-6
	return func(cell string) bool { return math.Abs(roughEntry(cell)-x) < roundingError }
}

// verticesOfRows returns the vertex of each row, or -1 for a row that has no column.
func (r *reading) verticesOfRows() []int {
	vertices := make([]int, len(r.body))
	for k := range vertices {
		vertices[k] = r.firstVertex() + k
	}
	if r.byLabel {
		index := newColumnIndex(r.columnLabels)
		for k, label := range r.rowLabels {
			column, ok := index.find(label)
			if !ok {
				column = -1
			}
			vertices[k] = column
		}
	}
	return vertices
}

// score ranks readings by their evidence. Each kind outweighs all those after it.
func (r *reading) score() (score int) {
	labelsAreWords := r.header == r.hasWordsAbove() && r.stub == r.hasWordsBeside()
	for _, evidence := range []bool{r.regular, r.byLabel, r.constant, r.symmetric, r.oneSided, r.count > 0, labelsAreWords} {
		score *= 2
		if evidence {
			score++
		}
	}
	return score
}
