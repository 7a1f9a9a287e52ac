// Package rowform reads files whose rows are some names and then some numbers, such as
// NAME X Y. A [Form] describes the rows, and [Form.Read] finds the delimiter, any titles
// and any header. The packages intervals and positions are built on it.
package rowform

import "github.com/kinetic-mst/kmst/internal/files/tables"

// Form describes a file whose rows are some names and then some numbers.
type Form struct {
	Usage string
	Names int
	// Numbers holds the labels of the numbers, for each length that a row may have.
	Numbers [][]string
	// Columns finds the cells of a row under a header, in the order of the form.
	// A row has all of the optional ones or none.
	Columns func(h *tables.Header) (required, optional []int, err error)
}

// labels is nil if no row has so many cells.
func (f *Form) labels(cells int) []string {
	for _, labels := range f.Numbers {
		if f.Names+len(labels) == cells {
			return labels
		}
	}
	return nil
}
