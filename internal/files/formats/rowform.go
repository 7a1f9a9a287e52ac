package formats

import (
	"fmt"
	"slices"
)

// rowForm describes a file whose rows are some names and then some numbers.
type rowForm struct {
	text  string
	names int
	// numbers holds the labels of the numbers, for each length that a row may have.
	numbers [][]string
	// columns finds the cells of a row under a header, in the order of the form.
	// A row has all of the optional ones or none.
	columns func(h *header) (required, optional []int, err error)
}

// labels is nil if no row has so many cells.
func (f *rowForm) labels(cells int) []string {
	for _, labels := range f.numbers {
		if f.names+len(labels) == cells {
			return labels
		}
	}
	return nil
}

// find returns a column for each list of usual names, or absent.
func (h *header) find(usual ...[]string) ([]int, error) {
	columns := make([]int, len(usual))
	for i, names := range usual {
		var err error
		if columns[i], err = h.recognise(names[0], names); err != nil {
			return nil, fmt.Errorf("more than one of the columns %s could be %s; rename one", showAll(h.names), show(names[0]))
		}
	}
	return columns, nil
}

// require is find for columns that must be there.
func (h *header) require(usual ...[]string) ([]int, error) {
	columns, err := h.find(usual...)
	if i := slices.Index(columns, absent); i >= 0 {
		return nil, fmt.Errorf("no column is named %s; the columns are %s", show(usual[i][0]), showAll(h.names))
	}
	return columns, err
}
