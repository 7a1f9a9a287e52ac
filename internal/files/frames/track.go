package frames

import (
	"fmt"
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/globe"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

const (
	axesXY     = "x-y"
	axesLonLat = "lon-lat"
	axesLatLon = "lat-lon"
)

// Axes are the values of --axes: coordinates in the plane or in space, or degrees in either order.
var Axes = []string{axesXY, axesLonLat, axesLatLon}

// track is a file of positions on its way into a builder.
type track struct {
	*text.File
	frames.Description
	builder *frames.Builder // nil until the number of coordinates is known
	axes    string          // one of Axes, or "" for x-y
}

// readLines reads a file that is not XML, in the format that the options name or else that it looks like.
func (t *track) readLines() error {
	if err := skipToRows(t.File); err != nil {
		return err
	}
	format, start := t.Options.Format, t.Lines.PreviewText()
	switch {
	case format != "":
	case text.IsTSPLIB(start):
		format = formatTSPLIB
	case ns2Start().MatchString(start):
		format = formatNS2
	case isBonnMotion(t.File):
		format = formatBonnMotion
	}
	var name string
	var read func() error
	switch format {
	case formatTSPLIB:
		name, read = "TSPLIB", t.readTSPLIB
	case formatNS2:
		name, read = "ns-2", t.readNS2
	case formatBonnMotion:
		name, read = "BonnMotion", t.readBonnMotion
	default:
		return t.readTable()
	}
	if err := refuseColumns(t.File, name); err != nil {
		return err
	}
	return read()
}

func (t *track) readTable() error {
	s, err := findShape(t.File, trackLayout)
	if err != nil {
		return err
	}
	rows := newRowReader(t.File, s)
	t.begin(len(s.layout.values), s.layout.axes)
	err = rows.readLong(func(row *sample) error { return t.add(row.names[0], row.t, row.values) })
	t.Description = rows.description()
	return err
}

// begin prepares for positions of so many coordinates.
func (t *track) begin(coordinates int, axes string) {
	t.axes = axes
	if isDegrees(axes) {
		coordinates = 3
	}
	t.builder = frames.NewBuilder(coordinates)
}

// beginSimulation is begin for the formats of simulators, whose times are seconds.
func (t *track) beginSimulation(coordinates int) {
	t.begin(coordinates, t.Options.Axes)
	t.Clock = times.Numbers(1)
}

func (t *track) add(name string, at float64, coordinates exact.Point) error {
	position, err := place(coordinates, t.axes)
	if err != nil {
		return err
	}
	return t.builder.AddPosition(name, at, position)
}

func (t *track) finish() (*frames.Table, error) {
	t.Globe = isDegrees(t.axes)
	table, err := finish(t.File, t.builder, t.Description)
	if err == nil && !table.Timeless && hasOnlySingleSamples(table) {
		t.Warn(0, "no object has two samples, so nothing moves; if another column names the objects, choose it with --id")
		err = t.TakeDoubt()
	}
	return table, err
}

// hasOnlySingleSamples reports whether there are several times, yet no object has more than one.
func hasOnlySingleSamples(table *frames.Table) bool {
	first, _ := table.Samples(0)
	last, _ := table.Samples(int32(table.Subjects() - 1))
	return table.Rows() == table.Subjects() && first[0] != last[0]
}

func isDegrees(axes string) bool { return axes == axesLonLat || axes == axesLatLon }

// place returns the point that a file's coordinates stand for.
func place(coordinates exact.Point, axes string) (exact.Point, error) {
	if !isDegrees(axes) {
		return coordinates, nil
	}
	longitude, latitude := coordinates[0], coordinates[1]
	if axes == axesLatLon {
		longitude, latitude = latitude, longitude
	}
	switch {
	case math.Abs(latitude) > 90:
		return coordinates, fmt.Errorf("the latitude %v is not between -90 and 90", latitude)
	case math.Abs(longitude) > 360:
		return coordinates, fmt.Errorf("the longitude %v is not between -360 and 360", longitude)
	}
	return globe.Point(latitude, longitude), nil
}
