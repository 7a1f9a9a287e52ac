// Package intervals reads edges whose weights are known only to lie between two limits.
package intervals

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/rowform"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Interval is a row U V LOW HIGH [ACTUAL].
type Interval struct {
	model.Name
	Low, High float64
	// Actual holds the true weight if the row has one. It may be outside the limits.
	Actual []float64
	Line   int
}

var intervalForm = rowform.Form{
	Usage:   "U V LOW HIGH [ACTUAL]",
	Names:   2,
	Numbers: [][]string{{"LOW", "HIGH"}, {"LOW", "HIGH", "ACTUAL"}},
	Columns: intervalColumns,
}

func intervalColumns(h *tables.Header) (required, optional []int, err error) {
	ends := h.UsualEnds()
	if !ends.Complete() {
		return nil, nil, fmt.Errorf("cannot tell which of the columns %s are the ends of an edge; name them source and target", text.QuoteAll(h.Names))
	}
	required, err = h.Require([]string{ends.Source}, []string{ends.Target},
		[]string{"low", "lo", "lower", "lowerbound", "min", "minimum"}, []string{"high", "hi", "upper", "upperbound", "max", "maximum"})
	if err == nil {
		optional, err = h.Find([]string{"actual", "true", "actualweight", "trueweight"})
	}
	return required, slices.DeleteFunc(optional, func(column int) bool { return column == tables.Absent }), err
}

// Read reads edges whose weights are uncertain. Every repeat of a pair is
// a parallel edge, since equal limits do not make equal weights. opts may be nil.
// Every failure is a *text.Error.
func Read(r io.Reader, file string, opts *text.Options) ([]Interval, error) {
	in, err := rowform.Open(r, file, opts)
	if err != nil {
		return nil, err
	}
	if text.IsTSPLIB(in.Lines.PreviewText()) {
		return nil, in.ErrorNext(errors.New("a TSPLIB file holds points; give --points and --radius"))
	}
	var edges []Interval
	repeats := map[[2]string]int{}
	err = intervalForm.Read(in, func(names []string, numbers []float64, line int) error {
		e := Interval{model.Name{U: names[0], V: names[1]}, numbers[0], numbers[1], numbers[2:], line}
		if e.Low > e.High {
			return fmt.Errorf("LOW, %v, is above HIGH, %v", e.Low, e.High)
		}
		pair := [2]string{min(e.U, e.V), max(e.U, e.V)}
		repeats[pair]++
		if repeats[pair] > 1 {
			e.Key = strconv.Itoa(repeats[pair])
		}
		edges = append(edges, e)
		return nil
	})
	return edges, err
}
