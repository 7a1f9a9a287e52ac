package matrices

import (
	"strings"
	"unicode"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// shape is the part of each row that a file holds.
type shape int

const (
	square shape = iota // all of it, though some cells may be empty
	lower               // the start, and one entry more in each row
	upper               // the end, and one entry fewer in each row
)

// labelling is where a file has the names of the vertices.
type labelling struct {
	header bool // a first row labels the columns
	corner bool // that row has a cell above the labels of the rows
	stub   bool // each row starts with a label
}

// labellings are all that there are. Of two that fit a file equally well, the earlier is taken.
var labellings = []labelling{
	{header: true, corner: true, stub: true},
	{header: true, stub: true},
	{header: true},
	{},
	{stub: true},
}

// Layout is the way in which a matrix is written as rows of text.
type Layout struct {
	dialect
	labelling
	// byLabel says that a row belongs to the column with its label, and not to the one in its place.
	byLabel bool
	// labelsInDoubt says that the first row and column could be either labels or entries.
	labelsInDoubt bool
	shape         shape
	// firstWidth is the number of entries in the first row.
	firstWidth int
	// diagonal says that a triangle includes it.
	diagonal bool
	// Rival tells whether the file is also a valid list of edges.
	Rival Rival
}

// Rival is how likely a file that passes for a matrix is to be a list of edges.
type Rival int

// A matrix of three or four columns is also rows of U V W [SLOPE].
const (
	NoRival Rival = iota
	UnlikelyRival
	LikelyRival
)

// IsPHYLIP reports whether the rows have labels, below a line that counts them.
func (l Layout) IsPHYLIP() bool { return l.count > 0 && l.stub && !l.header }

// String describes the layout for people.
func (l Layout) String() string {
	labels := "no labels, so the vertices are numbered from 0"
	switch {
	case l.header && l.stub:
		labels = "labels on its rows and columns"
	case l.header:
		labels = "labels on its columns"
	case l.stub:
		labels = "labels on its rows"
	}
	return [...]string{square: "a square", lower: "a lower triangle", upper: "an upper triangle"}[l.shape] + " with " + labels
}

// extent returns the column of the first entry in row k of the file, and the number of its
// entries. A matrix with a header or a count has so many columns, and any other has 0.
func (l Layout) extent(k, columns int) (first, width int) {
	switch {
	case l.shape == lower:
		return 0, l.firstWidth + k
	case l.shape == upper && columns > 0:
		return columns - l.firstWidth + k, l.firstWidth - k
	case l.shape == upper && l.diagonal:
		return k, l.firstWidth - k
	case l.shape == upper:
		return k + 1, l.firstWidth - k
	case columns > 0:
		return 0, columns
	}
	return 0, l.firstWidth
}

// firstVertex returns the vertex of the first row. A lower triangle may leave out that of
// vertex 0, which has nothing before the diagonal.
func (l Layout) firstVertex() int {
	if l.shape == lower && !l.diagonal {
		return l.firstWidth
	}
	return 0
}

// columnLabels returns the labels in a header.
func (l labelling) columnLabels(header []string) []string {
	header = tables.TrimEmpty(header)
	if l.corner && len(header) > 0 {
		header = header[1:]
	}
	labels := make([]string, len(header))
	for i, cell := range header {
		labels[i] = tables.Unguard(cell)
	}
	return labels
}

// cut parts a row into its label, if it has one, and its entries.
func (l labelling) cut(row []string) (label string, cells []string) {
	if l.stub {
		return tables.Unguard(row[0]), row[1:]
	}
	return "", row
}

// columnIndex finds the column that has a row's label.
type columnIndex struct{ exact, loose map[string]int }

func newColumnIndex(labels []string) columnIndex {
	x := columnIndex{map[string]int{}, map[string]int{}}
	for i, label := range labels {
		x.exact[label] = i
		x.loose[respelt(label)] = i
	}
	return x
}

func (x columnIndex) find(label string) (column int, ok bool) {
	if column, ok = x.exact[label]; ok {
		return column, true
	}
	column, ok = x.loose[respelt(label)]
	return column, ok
}

// respelt returns a label as R rewrites that of a column: New York becomes New.York, and 7 becomes X7.
func respelt(label string) string {
	if label != "" && text.IsDigits(label[:1]) {
		label = "X" + label
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return '.'
	}, label)
}
