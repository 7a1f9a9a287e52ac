package frames

import (
	"errors"
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/tsplib"
)

// readTSPLIB reads the nodes of a TSPLIB file as one frame.
func (t *track) readTSPLIB() error {
	t.Timeless = true
	return readNodes(t.File, func(name string, at exact.Point, coordinates int, axes string) error {
		if t.builder == nil {
			t.begin(coordinates, axes)
		}
		return t.add(name, 0, at)
	})
}

// readNodes passes on each node of a TSPLIB file. All have the same number of coordinates, and the same axes.
func readNodes(f *text.File, add func(name string, at exact.Point, coordinates int, axes string) error) error {
	var first tsplib.Node
	return tsplib.Read(f, true, func(node tsplib.Node) error {
		if first.Line == 0 {
			first = node
		}
		if len(node.At) != len(first.At) || node.Geographic != first.Geographic {
			return errors.New("this point does not have the kind of coordinates that the first has")
		}
		var at exact.Point
		copy(at[:], node.At)
		if node.Geographic {
			return add(node.Name, exact.Point{fromMinutes(at[0]), fromMinutes(at[1])}, 2, axesLatLon)
		}
		return add(node.Name, at, len(node.At), f.Options.Axes)
	})
}

// fromMinutes returns the degrees of an angle that has minutes after its point, as 38.24 has for 38°24′.
func fromMinutes(angle float64) float64 {
	degrees := math.Trunc(angle)
	return degrees + (angle-degrees)*100/60
}
