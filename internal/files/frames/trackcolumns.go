package frames

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// These are the usual names of a track's columns, folded, best first. A bare "id" comes after
// the others because, beside one of those, it numbers the rows.
var (
	idNames = []string{
		"individuallocalidentifier", "trackid", "trajid", "trajectoryid", "objectid", "vehicleid", "agentid", "playerid", "animalid",
		"nodeid", "deviceid", "mmsi", "icao24", "id", "name", "object", "node", "vertex", "point", "particle", "track", "agent",
		"vehicle", "player", "animal", "individual", "drone", "ship", "callsign", "label", "taglocalidentifier",
	}
	longitudeNames = []string{"longitude", "lon", "lng", "long", "locationlong", "decimallongitude"}
	latitudeNames  = []string{"latitude", "lat", "locationlat", "decimallatitude"}
	heightNames    = []string{"z", "alt", "altitude", "height", "elevation", "depth"}
	// coordinateNames are the usual names of x. Those of y and z differ in that letter.
	coordinateNames = []string{"x", "posx", "xpos", "positionx", "xposition", "xcoord", "coordx", "xcoordinate", "xm", "xcenter", "centerx"}
)

// trackLayout is the [chooser] of a table of positions, with or without times.
func trackLayout(c *choice) (*layout, error) {
	l, id := c.positionLayout()
	switch {
	case l.time != tables.Absent:
		id = c.orOnly(id, "--id", anyColumn)
		if id == tables.Absent {
			c.missing("names the objects", "--id")
		}
	case id != tables.Absent && c.repeated(id) > len(c.below.Rows)/3 && c.opts.Time == "" && c.spare(c.holds(text.LooksNumeric)) != nil:
		c.missing("holds the times", "--time, or give --time none")
	default:
		id = c.pointNames(id)
	}
	if id != tables.Absent {
		l.names = []int{id}
	}
	c.noteHeight(l)
	return l, c.err
}

// noteHeight tells of a column of heights that is not taken for a coordinate, since its unit may be another.
func (c *choice) noteHeight(l *layout) {
	heights := c.spare(func(column int) bool { return slices.Contains(heightNames, tables.Fold(c.Names[column])) })
	switch {
	case heights == nil || c.opts.Position != "" || len(l.values) != 2:
	case isDegrees(l.axes):
		l.notes = append(l.notes, fmt.Sprintf("the column %s is left out, since lengths on the globe are along its surface", text.Quote(c.Names[heights[0]])))
	default:
		l.notes = append(l.notes, fmt.Sprintf("the column %s is left out; if it is a third coordinate, name all three with --position", text.Quote(c.Names[heights[0]])))
	}
}

// pointsLayout is the [chooser] of a table of points that is read as a graph. It passes over any times.
func pointsLayout(c *choice) (*layout, error) {
	l, id := c.positionLayout()
	l.ignoresTime = l.time != tables.Absent
	if !l.ignoresTime {
		id = c.pointNames(id)
	}
	if id != tables.Absent {
		l.names = []int{id}
	}
	l.time, l.date, l.notes = tables.Absent, tables.Absent, nil
	c.noteHeight(l)
	return l, c.err
}

// positionLayout finds the position and any time. It also returns the column that seems to name the objects.
func (c *choice) positionLayout() (l *layout, id int) {
	l, id = c.newLayout(), c.chosen("--id", c.opts.ID)
	c.chosenTime(l)
	c.chosenPosition(l)
	if l.values == nil && c.named {
		c.usualPosition(l)
		l.isNamedDespiteNumbers = l.values != nil
	}
	if rest := c.spare(anyColumn); l.values == nil && !c.named && l.time != tables.Absent && id != tables.Absent && len(rest) == 2 {
		l.values = []int{c.take("--position", rest[0], nil), c.take("--position", rest[1], nil)}
	}
	switch {
	case l.values == nil && c.named:
		c.missing("are the position", "--position X,Y")
	case l.values == nil:
		c.fail("the file has no header; choose its columns by number, as in --id 1 --time 2 --position 3,4")
	}
	c.settleAxes(l)
	c.usualTime(l)
	if c.opts.ID != text.NoColumn {
		id = c.orUsual(id, "--id", idNames...)
		id = c.orOnly(id, "--id", c.endsIn("id", "name", "identifier"))
		id = c.orOnly(id, "--id", c.holds(func(cell string) bool { return !text.LooksNumeric(cell) }))
	}
	return l, id
}

// pointNames returns the column that names points without a time. One that was only guessed must
// not repeat itself, as a column of kinds or of clusters does.
func (c *choice) pointNames(id int) int {
	if c.opts.ID != "" {
		return id
	}
	if id == tables.Absent && len(c.Names) > 0 && c.Names[0] == "" && c.holds(func(string) bool { return true })(0) {
		id = 0 // the index that pandas and R write
	}
	if id != tables.Absent && c.repeated(id) > 0 {
		return tables.Absent
	}
	return id
}

// repeated counts the first rows whose cell in a column is that of an earlier one.
func (c *choice) repeated(column int) int {
	distinct := map[string]bool{}
	for _, r := range c.below.Rows {
		distinct[cellAt(r.Cells, column)] = true
	}
	return len(c.below.Rows) - len(distinct)
}

// CheckPosition refuses a value of --position that is not empty, and not two or three columns.
func CheckPosition(value string) error {
	columns := strings.Split(value, ",")
	if value != "" && (len(columns) < 2 || len(columns) > 3 || slices.ContainsFunc(columns, func(name string) bool {
		return strings.TrimSpace(name) == "" || strings.TrimSpace(name) == text.NoColumn
	})) {
		return errors.New("--position must be two or three columns, as in x,y or 3,4,5")
	}
	return nil
}

func (c *choice) chosenPosition(l *layout) {
	if c.opts.Position != "" {
		for column := range strings.SplitSeq(c.opts.Position, ",") {
			l.values = append(l.values, c.chosen("--position", column))
		}
	}
}

// usualPosition takes x and y, or else degrees, or else coordinates with a longer name.
func (c *choice) usualPosition(l *layout) {
	pair := func(xs, ys []string) bool {
		if !slices.ContainsFunc(xs, c.Has) || !slices.ContainsFunc(ys, c.Has) {
			return false
		}
		l.values = []int{c.orUsual(tables.Absent, "--position", xs...), c.orUsual(tables.Absent, "--position", ys...)}
		return true
	}
	for i, x := range coordinateNames {
		if pair([]string{x}, []string{strings.Replace(x, "x", "y", 1)}) {
			if z := c.orUsual(tables.Absent, "--position", strings.Replace(x, "x", "z", 1)); z != tables.Absent {
				l.values = append(l.values, z)
			}
			return
		}
		if i == 0 && pair(longitudeNames, latitudeNames) {
			return
		}
	}
	pair([]string{"easting", "utmeasting"}, []string{"northing", "utmnorthing"})
}

// settleAxes takes two coordinates for degrees if the options or their names say so.
func (c *choice) settleAxes(l *layout) {
	if c.err != nil {
		return
	}
	is := func(column int, usual []string) bool {
		return slices.Contains(usual, tables.Fold(c.Names[column])) || c.endsIn(usual[0], usual[1])(column)
	}
	byName := ""
	switch first, second := l.values[0], l.values[1]; {
	case is(first, longitudeNames) && is(second, latitudeNames):
		byName = axesLonLat
	case is(first, latitudeNames) && is(second, longitudeNames):
		byName = axesLatLon
	}
	l.axes = cmp.Or(c.opts.Axes, byName)
	switch {
	case !isDegrees(l.axes):
	case len(l.values) > 2:
		c.fail("a position on the globe has no height; give --position two columns")
	case byName != "":
		l.axes = byName
	}
}
