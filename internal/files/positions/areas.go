package positions

import (
	"fmt"
	"io"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/rowform"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/tsplib"
)

// Area is a row NAME X Y [Z] RADIUS, perhaps with the true position.
type Area struct {
	Name   string
	Center []float64
	Radius float64
	// Actual is empty, or as long as Center. It may be outside the area.
	Actual []float64
	Line   int
}

// Areas is a file of points, with distinct names and the same number of coordinates.
type Areas struct {
	Rows []Area
	// TSPLIB files have no radii.
	TSPLIB bool
}

var areaForm = rowform.Form{
	Usage: "NAME X Y [Z] RADIUS, and then perhaps the true X Y [Z]",
	Names: 1,
	Numbers: [][]string{
		{"X", "Y", "RADIUS"}, {"X", "Y", "RADIUS", "true X", "true Y"},
		{"X", "Y", "Z", "RADIUS"}, {"X", "Y", "Z", "RADIUS", "true X", "true Y", "true Z"},
	},
	Columns: areaColumns,
}

func areaColumns(h *tables.Header) (required, optional []int, err error) {
	axes := []string{"x", "y"}
	if h.Has("z") || h.Has("truez") || h.Has("actualz") {
		axes = append(axes, "z")
	}
	usual, actual := [][]string{{"name", "id", "vertex", "node", "point", "label"}}, [][]string{}
	for _, axis := range axes {
		usual, actual = append(usual, []string{axis}), append(actual, []string{"true" + axis, "actual" + axis})
	}
	required, err = h.Require(append(usual, []string{"radius", "r"})...)
	if err == nil && slices.ContainsFunc(slices.Concat(actual...), h.Has) {
		optional, err = h.Require(actual...)
	}
	return required, optional, err
}

// ReadAreas reads points whose positions are uncertain, from rows or from a TSPLIB
// file. opts may be nil. Every failure is a *text.Error.
func ReadAreas(r io.Reader, file string, opts *text.Options) (Areas, error) {
	in, err := rowform.Open(r, file, opts)
	if err != nil {
		return Areas{}, err
	}
	list := areaList{lines: map[string]int{}}
	if text.IsTSPLIB(in.Lines.PreviewText()) {
		err = list.readTSPLIB(in)
		return Areas{list.rows, true}, err
	}
	err = areaForm.Read(in, func(names []string, numbers []float64, line int) error {
		n := 2
		if len(numbers) == 4 || len(numbers) == 7 {
			n = 3
		}
		return list.add(Area{names[0], numbers[:n], numbers[n], numbers[n+1:], line})
	})
	return Areas{Rows: list.rows}, err
}

// areaList gathers areas with distinct names and equally many coordinates.
type areaList struct {
	rows  []Area
	lines map[string]int // by name
}

func (l *areaList) add(a Area) error {
	switch {
	case len(l.rows) > 0 && len(a.Center) != len(l.rows[0].Center):
		return fmt.Errorf("this point has %d coordinates, and the one on line %d has %d", len(a.Center), l.rows[0].Line, len(l.rows[0].Center))
	case a.Radius < 0:
		return fmt.Errorf("RADIUS, %v, is negative", a.Radius)
	case l.lines[a.Name] != 0:
		return fmt.Errorf("the name %s is on line %d too", text.Quote(a.Name), l.lines[a.Name])
	}
	l.rows = append(l.rows, a)
	l.lines[a.Name] = a.Line
	return nil
}

func (l *areaList) readTSPLIB(in *text.File) error {
	return tsplib.Read(in, false, func(node tsplib.Node) error { return l.add(Area{Name: node.Name, Center: node.At, Line: node.Line}) })
}
