package matrices

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// An entry is a finite weight, or one of these two.
var (
	noEdge  = math.Inf(1)
	unknown = math.NaN()
)

// These are the ways of writing the two, in lower case.
var (
	noEdgeMarks  = []string{"", "-", "--", "–", "—", ".", "x", "inf", "+inf", "infinity", "∞"}
	unknownMarks = []string{"na", "nan", "-nan", "n/a", "#n/a", "<na>", "null", "none", "?"}
)

func isWeight(entry float64) bool { return math.Abs(entry) <= math.MaxFloat64 }

// markedEntry returns the entry that a cell without a number stands for, if it stands for any.
func markedEntry(cell string) (entry float64, ok bool) {
	if cell != "" && cell[0] >= '0' && cell[0] <= '9' {
		return 0, false
	}
	switch cell = strings.ToLower(cell); {
	case slices.Contains(noEdgeMarks, cell):
		return noEdge, true
	case slices.Contains(unknownMarks, cell):
		return unknown, true
	}
	return 0, false
}

// isEntry reports whether a cell was meant as an entry, and not as a label.
func isEntry(cell string) bool {
	_, marked := markedEntry(cell)
	return marked || text.IsDigits(cell) || text.LooksNumeric(cell)
}

// entryParser reads the entries of one file, which share a decimal mark.
type entryParser struct {
	file    *text.File
	decimal text.DecimalMark
}

func newEntryParser(f *text.File) entryParser {
	return entryParser{file: f, decimal: text.NewDecimalMark(&f.Options)}
}

// parse reads the cell in a column, counted from 0. An invalid cell that is skipped is no edge.
func (p *entryParser) parse(cell string, line, column int) (float64, error) {
	if entry, marked := markedEntry(cell); marked {
		return entry, nil
	}
	entry, err := p.decimal.Parse(cell, line)
	if err != nil {
		return noEdge, tables.RejectCells(p.file, line, nil, fmt.Errorf("column %d: %w", column+1, err))
	}
	return entry, nil
}

// roughEntry reads a cell well enough to compare it with others, before the decimal mark is known.
func roughEntry(cell string) float64 {
	entry, err := text.ParseNumber(strings.Replace(cell, ",", ".", 1))
	if err != nil {
		return noEdge
	}
	return entry
}
