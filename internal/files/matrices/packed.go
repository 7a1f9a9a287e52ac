package matrices

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Order is the order in which a [Packed] matrix lists its entries. The zero value is every
// entry, row by row. A symmetric matrix's upper triangle by rows is its lower one by columns.
type Order struct {
	// Upper and Lower say that each row has only its part on that side of the diagonal.
	Upper, Lower bool
	// Diagonal says that such a part includes the diagonal.
	Diagonal bool
	// ByColumns says that a full matrix is listed column by column.
	ByColumns bool
}

// Packed is a matrix whose entries come one by one in a known order. Its vertices are numbered
// from 1. It takes memory only for the entries that have come, whatever size is declared.
type Packed struct {
	file   *text.File
	size   text.Count
	order  Order
	parser entryParser
	matrix matrix
	vertex int  // whose row is being filled
	row    span // shorter than that row will be
}

// NewPacked returns an empty matrix with as many rows as f declares.
func NewPacked(f *text.File, size text.Count, order Order) *Packed {
	p := &Packed{file: f, size: size, order: order, parser: newEntryParser(f)}
	p.passEmptyRows()
	return p
}

// extent returns the first column of the current row, and the number of its entries.
func (p *Packed) extent() (first, width int) {
	diagonal := 0
	if p.order.Diagonal {
		diagonal = 1
	}
	switch {
	case p.order.Upper:
		first = p.vertex + 1 - diagonal
		return first, p.size.N - first
	case p.order.Lower:
		return 0, p.vertex + diagonal
	}
	return 0, p.size.N
}

func (p *Packed) passEmptyRows() {
	if _, width := p.extent(); width == 0 && p.vertex < p.size.N {
		p.vertex++
	}
}

// Add takes the entries on the line that was last read.
func (p *Packed) Add(fields []text.Field) error {
	line := p.file.Lines.Number()
	for i, field := range fields {
		if p.vertex == p.size.N {
			return fmt.Errorf("more entries than the matrix of %s that line %d declares", text.Counted(p.size.N, "row", "rows"), p.size.Line)
		}
		entry, err := p.parser.parse(field.Text, line, i)
		if err != nil {
			return err
		}
		if len(p.row.entries) == 0 {
			p.row.line = line
		}
		p.row.entries = append(p.row.entries, entry)
		if first, width := p.extent(); len(p.row.entries) == width {
			p.row.first = first
			p.matrix.setRow(p.vertex, p.row)
			p.row.entries = p.row.entries[:0]
			p.vertex++
			p.passEmptyRows()
		}
	}
	return nil
}

// Finish passes the matrix to the sink. In a matrix of distances, a zero is an edge beyond doubt.
func (p *Packed) Finish(sink model.Sink, distances bool) error {
	if p.vertex < p.size.N {
		return p.file.ErrorAt(p.size.Line, fmt.Errorf("a matrix of %s is declared, but the entries end in row %d", text.Counted(p.size.N, "row", "rows"), p.vertex+1))
	}
	if err := p.parser.decimal.Finish(p.file, tables.Spaces); err != nil {
		return err
	}
	c := converter{matrix: &p.matrix, file: p.file, names: numbersFrom(1, p.size.N), sink: sink, distances: distances, transposed: p.order.ByColumns}
	return c.convert()
}
