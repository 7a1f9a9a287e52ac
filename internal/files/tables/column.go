package tables

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
)

// Kind is what a cell looks like, whatever role its column has.
type Kind uint8

// The kinds of cell.
const (
	Empty    Kind = iota
	Whole         // a number without a fraction, such as 2, 2.0 or 1e+05
	Fraction      // any other number
	Date
	Symbol // neither a letter nor a digit, as in ->
	Word
	kinds
)

// KindOf classifies a cell. Either a point or a comma may be its decimal mark.
func KindOf(cell string) Kind {
	if cell == "" {
		return Empty
	}
	if first := cell[0]; first >= '+' && first <= '9' {
		switch x, isNumber := numberIn(cell); {
		case isNumber && x == float64(int64(x)):
			return Whole
		case isNumber:
			return Fraction
		case times.IsDate(cell):
			return Date
		case strings.Contains(cell, ",") && text.LooksNumeric(cell):
			return Fraction // with separators of thousands
		}
	}
	if strings.ContainsFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }) {
		return Word
	}
	return Symbol
}

// IsNumber reports whether the kind is Whole or Fraction.
func (k Kind) IsNumber() bool { return k == Whole || k == Fraction }

// numberIn reads a cell roughly, for judging it and never for a weight.
func numberIn(cell string) (x float64, ok bool) {
	if strings.Trim(cell, "0123456789+-.,eE") != "" {
		return 0, false
	}
	x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return x, err == nil
}

// Column is the cells that the rows of a sample have at one position, with "" where a row is too short.
type Column struct {
	Cells  []string
	counts [kinds]int
	set    map[string]bool // nil until it is needed
}

// NewColumn gathers a column, which may be Absent.
func NewColumn(rows []Row, index int) *Column {
	c := &Column{Cells: make([]string, len(rows))}
	for i, r := range rows {
		c.Cells[i] = r.Cell(index)
		c.counts[KindOf(c.Cells[i])]++
	}
	return c
}

// Cell returns a cell of the row, or "" if the column is Absent or the row is too short.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Count returns how many cells are of any of the kinds.
func (c *Column) Count(of ...Kind) (n int) {
	for _, k := range of {
		n += c.counts[k]
	}
	return n
}

// All reports whether every cell is of one of the kinds.
func (c *Column) All(of ...Kind) bool { return c.Count(of...) == len(c.Cells) }

// Mostly reports whether more than half the cells are of one of the kinds.
func (c *Column) Mostly(of ...Kind) bool { return 2*c.Count(of...) > len(c.Cells) }

func (c *Column) values() map[string]bool {
	if c.set == nil {
		c.set = make(map[string]bool, len(c.Cells))
		for _, cell := range c.Cells {
			c.set[cell] = true
		}
	}
	return c.set
}

// Has reports whether some cell holds the text.
func (c *Column) Has(cell string) bool { return c.values()[cell] }

// Distinct counts the different cells.
func (c *Column) Distinct() int { return len(c.values()) }

// Overlap returns the share of the values that two columns have in common, of those in the
// column that has fewer. The two ends of a graph's edges tend to overlap.
func (c *Column) Overlap(other *Column) float64 {
	shared := 0
	for cell := range c.values() {
		if other.Has(cell) {
			shared++
		}
	}
	return float64(shared) / float64(max(1, min(c.Distinct(), other.Distinct())))
}

// Loops counts the rows in which two columns have the same cell.
func (c *Column) Loops(other *Column) (n int) {
	for i, cell := range c.Cells {
		if cell == other.Cells[i] {
			n++
		}
	}
	return n
}

// Numbers returns the cells roughly as numbers, with 0 for a cell that is none.
func (c *Column) Numbers() []float64 {
	numbers := make([]float64, len(c.Cells))
	for i, cell := range c.Cells {
		numbers[i], _ = numberIn(cell)
	}
	return numbers
}

// Rises reports whether the cells are numbers that never fall, and are not all the same.
func (c *Column) Rises() bool {
	return c.All(Whole, Fraction) && slices.IsSorted(c.Numbers()) && c.Distinct() > 1
}

// CountsRows reports whether there are several cells, and each is an integer one above the last.
func (c *Column) CountsRows() bool {
	if len(c.Cells) < 2 || !c.All(Whole) {
		return false
	}
	numbers := c.Numbers()
	for i, x := range numbers {
		if x != numbers[0]+float64(i) {
			return false
		}
	}
	return true
}

// HoldsInstants reports whether every cell is a date or a Unix time.
func (c *Column) HoldsInstants() bool {
	return !slices.ContainsFunc(c.Cells, func(cell string) bool { return !IsInstant(cell) })
}

// IsInstant reports whether a cell is a date, or a Unix time in seconds or a smaller unit.
func IsInstant(cell string) bool {
	if x, isNumber := numberIn(cell); isNumber {
		return text.UnixTicks(x) > 0
	}
	return times.IsDate(cell)
}

// TimeNames are the usual names of a column of times, folded, best first.
var TimeNames = []string{
	"timestamp", "datetime", "time", "date", "t", "ts", "unixtime", "unixts", "epoch", "createdat",
	"frame", "timestep", "step", "period", "snapshot", "minute", "hour", "day", "week", "month", "quarter", "year",
}

// WeightNames are the usual names of a column of weights, folded, best first.
var WeightNames = []string{"weight", "w", "cost", "length", "distance", "dist"}

// IsIDName reports whether a column's name says that it only numbers the rows.
func IsIDName(name string) bool {
	folded := Fold(name)
	return strings.HasPrefix(folded, "unnamed:") || slices.Contains([]string{"id", "index", "edgeid", "linkid", "fid", "gid", "objectid", "rowid"}, folded)
}

// Role says what a reader has made of one column, for kmst inspect to show.
type Role struct {
	Column int    `json:"column"` // counted from 1
	Name   string `json:"name,omitempty"`
	Role   string `json:"role"`
	// Flag, unless empty, is the flag that would give the role to another column.
	Flag string `json:"flag,omitempty"`
}

// Ignored is the role of a column that is not read.
const Ignored = "ignored"
