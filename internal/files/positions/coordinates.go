package positions

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/rowform"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// Coordinates are the X and Y of vertices, by name.
type Coordinates map[string][2]float64

var (
	dimacsPointsStart = pattern.New(`^(?:c(?:[ \t].*)?\n\s*)*p[ \t]+aux[ \t]+sp[ \t]+co\b`)
	// A TNTP node file may have a header, and its rows end in a semicolon.
	tntpPointsStart = pattern.New(`^(?:.*\n\s*)?[ \t]*\d+(?:[ \t]+[^\s;]+){2}[ \t]*;[ \t]*\n`)

	longitudeNames = []string{"longitude", "lon", "lng", "long"}
	latitudeNames  = []string{"latitude", "lat"}
)

// pointList gathers the rows of a file of coordinates.
type pointList struct {
	*text.File
	points  Coordinates
	degrees bool // the header names longitude and latitude
}

// ReadCoordinates reads rows NAME X Y, a table with a header, a TNTP node file or a DIMACS
// one. Longitudes and latitudes are projected. warn may be nil. Every failure is a *text.Error.
func ReadCoordinates(r io.Reader, file string, warn func(message string)) (Coordinates, error) {
	in, err := rowform.Open(r, file, &text.Options{Warn: warn})
	if err != nil {
		return nil, err
	}
	l := pointList{File: in, points: Coordinates{}}
	switch start := in.Lines.PreviewText(); {
	case dimacsPointsStart().MatchString(start):
		err = l.readLines(l.dimacsLine)
	case tntpPointsStart().MatchString(start):
		err = l.readLines(l.tntpLine)
	default:
		form := rowform.Form{Usage: "NAME X Y", Names: 1, Numbers: [][]string{{"X", "Y"}}, Columns: l.columns}
		err = form.Read(in, func(names []string, numbers []float64, _ int) error { return l.add(names[0], [2]float64(numbers)) })
	}
	if err == nil && len(l.points) == 0 {
		err = in.ErrorAt(0, errors.New("there are no coordinates; the form is: NAME X Y"))
	}
	if l.degrees {
		l.project()
	}
	return l.points, err
}

func (l *pointList) columns(h *tables.Header) (required, optional []int, err error) {
	xs, ys := []string{"x", "xcoord", "easting"}, []string{"y", "ycoord", "northing"}
	l.degrees = !slices.ContainsFunc(xs, h.Has) && slices.ContainsFunc(longitudeNames, h.Has)
	if l.degrees {
		xs, ys = longitudeNames, latitudeNames
	}
	required, err = h.Require([]string{"name", "id", "vertex", "node", "nodeid", "point", "label"}, xs, ys)
	return required, nil, err
}

func (l *pointList) readLines(read func(words []string) error) error {
	for line := range l.All() {
		if words := strings.Fields(strings.TrimRight(line, "; \t")); text.HasFields(line) && len(words) > 0 {
			if err := read(words); err != nil {
				return l.ErrorHere(err)
			}
		}
	}
	return l.Err()
}

func (l *pointList) dimacsLine(words []string) error {
	switch words[0] {
	case "c", "p":
		return nil
	case "v":
		return l.addWords(words[1:], "v ID X Y")
	}
	return fmt.Errorf("a line starts with %s, and not with v, c or p", text.Quote(words[0]))
}

func (l *pointList) tntpLine(words []string) error {
	if words[0][0] == '~' || len(l.points) == 0 && !slices.ContainsFunc(words, text.LooksNumeric) {
		return nil
	}
	return l.addWords(words, "NODE X Y ;")
}

func (l *pointList) addWords(words []string, form string) (err error) {
	if len(words) != 3 {
		return fmt.Errorf("%s in place of a name and two numbers; the form is: %s", text.Counted(len(words), "field", "fields"), form)
	}
	var point [2]float64
	for i, label := range [...]string{"X", "Y"} {
		point[i], err = text.ParseNumber(words[1+i])
		if err != nil {
			return fmt.Errorf("%s: %w", label, err)
		}
	}
	return l.add(words[0], point)
}

func (l *pointList) add(name string, point [2]float64) error {
	if earlier, found := l.points[name]; found && earlier != point {
		return fmt.Errorf("%s already has the coordinates %v %v", text.Quote(name), earlier[0], earlier[1])
	}
	if l.degrees && math.Abs(point[1]) > 90 {
		return fmt.Errorf("the latitude %v is not between -90 and 90", point[1])
	}
	l.points[strings.Clone(name)] = point
	return nil
}

// project narrows the longitudes, so that shapes are true at the middle latitude.
func (l *pointList) project() {
	south, north := 90.0, -90.0
	for _, p := range l.points {
		south, north = min(south, p[1]), max(north, p[1])
	}
	narrowing := math.Cos((south + north) / 2 * math.Pi / 180)
	for name, p := range l.points {
		l.points[name] = [2]float64{p[0] * narrowing, p[1]}
	}
}
