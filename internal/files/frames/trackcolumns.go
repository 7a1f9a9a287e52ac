package frames

import (
	"cmp"
	"errors"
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
	// coordinateNames are the usual names of x. Those of y and z differ in that letter.
	coordinateNames = []string{"x", "posx", "xpos", "positionx", "xposition", "xcoord", "coordx", "xcoordinate", "xm", "xcenter", "centerx"}
)

// trackLayout is the [chooser] of a table of positions.
func trackLayout(c *choice) (*layout, error) {
	l := c.newLayout()
	id := c.chosen("--id", c.opts.ID)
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
	id = c.orUsual(id, "--id", idNames...)
	id = c.orOnly(id, "--id", c.endsIn("id", "name", "identifier"))
	if l.time != tables.Absent {
		id = c.orOnly(id, "--id", anyColumn)
	}
	id = c.orOnly(id, "--id", c.holds(func(cell string) bool { return !text.LooksNumeric(cell) }))
	if id == tables.Absent && len(c.Names) > 0 && c.Names[0] == "" && c.holds(func(string) bool { return true })(0) && l.time == tables.Absent {
		id = 0 // the index that pandas and R write
	}
	switch {
	case id != tables.Absent:
		l.names = []int{id}
	case l.time != tables.Absent:
		c.missing("names the objects", "--id")
	}
	if spare := c.spare(c.holds(text.LooksNumeric)); l.time == tables.Absent && id != tables.Absent && spare != nil && c.repeats(id) {
		c.missing("holds the times", "--time")
	}
	return l, c.err
}

// repeats reports whether a column has the same cell in more than a few of the first rows.
func (c *choice) repeats(column int) bool {
	distinct := map[string]bool{}
	for _, r := range c.below.Rows {
		distinct[cellAt(r.Cells, column)] = true
	}
	return len(c.below.Rows) > 1 && 2*len(distinct) <= len(c.below.Rows)
}

// CheckPosition refuses a value of --position that is not empty, and not two or three columns.
func CheckPosition(value string) error {
	columns := strings.Split(value, ",")
	if value != "" && (len(columns) < 2 || len(columns) > 3 || slices.ContainsFunc(columns, func(name string) bool { return strings.TrimSpace(name) == "" })) {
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
