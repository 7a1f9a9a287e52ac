package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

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

var intervalForm = rowForm{
	text:    "U V LOW HIGH [ACTUAL]",
	names:   2,
	numbers: [][]string{{"LOW", "HIGH"}, {"LOW", "HIGH", "ACTUAL"}},
	columns: intervalColumns,
}

func intervalColumns(h *header) (required, optional []int, err error) {
	ends := h.usualEnds()
	if !ends.complete() {
		return nil, nil, fmt.Errorf("cannot tell which of the columns %s are the ends of an edge; name them source and target", showAll(h.names))
	}
	required, err = h.require([]string{ends.source}, []string{ends.target},
		[]string{"low", "lo", "lower", "lowerbound", "min", "minimum"}, []string{"high", "hi", "upper", "upperbound", "max", "maximum"})
	if err == nil {
		optional, err = h.find([]string{"actual", "true", "actualweight", "trueweight"})
	}
	return required, slices.DeleteFunc(optional, func(column int) bool { return column == absent }), err
}

// ReadIntervals reads edges whose weights are uncertain. Every repeat of a pair is
// a parallel edge, since equal limits do not make equal weights. opts may be nil.
// Every failure is an *Error.
func ReadIntervals(r io.Reader, file string, opts *Options) ([]Interval, error) {
	g, err := openRows(r, file, opts)
	if err != nil {
		return nil, err
	}
	if isTSPLIB(g) {
		return nil, g.errorAt(g.lines.number+1, errors.New("a TSPLIB file holds points; give --points and --radius"))
	}
	var edges []Interval
	repeats := map[[2]string]int{}
	err = intervalForm.read(g, func(names []string, numbers []float64, line int) error {
		e := Interval{model.Name{U: names[0], V: names[1]}, numbers[0], numbers[1], numbers[2:], line}
		if e.Low > e.High {
			return fmt.Errorf("LOW, %v, is above HIGH, %v", e.Low, e.High)
		}
		pair := [2]string{min(e.U, e.V), max(e.U, e.V)}
		if repeats[pair]++; repeats[pair] > 1 {
			e.Key = strconv.Itoa(repeats[pair])
		}
		edges = append(edges, e)
		return nil
	})
	return edges, err
}
