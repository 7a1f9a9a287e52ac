// Package rowform reads files whose rows are some names and then some numbers, such as
// NAME X Y. A [Form] describes the rows, and [Form.Read] finds the delimiter, any titles
// and any header. The packages intervals and positions are built on it.
package rowform

import "github.com/kinetic-mst/kmst/internal/files/tables"

// Form describes a file whose rows are some names and then some numbers.
type Form struct {
	// Usage shows the form in messages.
	Usage string
	// Names is how many cells at the start of a row are names.
	Names int
	// Numbers holds the labels of the numbers, for each length that a row may have.
	Numbers [][]string
	// Columns finds the cells of a row under a header, in the order of the form.
	// A row has all of the optional ones or none.
	Columns func(h *tables.Header) (required, optional []int, err error)
}

// labels returns the labels of the numbers in a row of so many cells, or nil if the form has
// no such row.
func (f *Form) labels(cells int) []string {
	for _, labels := range f.Numbers {
		if f.Names+len(labels) == cells {
			return labels
		}
	}
	return nil
}
