package positions

import (
	"maps"
	"math"
	"strings"
	"testing"
)

func TestCoordinates(t *testing.T) {
	want := Coordinates{"1": {-2.5, 30}, "2": {4, 0}}
	for name, content := range map[string]string{
		"rows":               "# places\n1 -2.5 30\n\n2 4 0\n1 -2.5 30\n",
		"CSV":                "1,-2.5,30\r\n2,4,0",
		"CSV with a header":  "\ufeffY,Name,X\n30,1,-2.5\n0,2,4\n",
		"decimal commas":     "id;x;y\n1;-2,5;30\n2;4;0\n",
		"TNTP":               "Node\tX\tY\t;\n1\t-2.5\t30\t;\n2\t4\t0\t;\n",
		"TNTP, no header":    "1 -2.5 30 ;\n~ a comment\n2 4 0;\n",
		"TNTP, no semicolon": "node\tX\tY\n1\t-2.5\t30\n2\t4\t0\n",
		"DIMACS":             "c a comment\nc\np aux sp co 2\nc another\nv 1 -2.5 30\nv 2 4 0\n",
	} {
		got, err := ReadCoordinates(strings.NewReader(content), "f", func(message string) { t.Errorf("%s: %s", name, message) })
		if err != nil || !maps.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestLongitudesAreNarrowed(t *testing.T) {
	got, err := ReadCoordinates(strings.NewReader("name,lat,lon\n\"Gull Rock, north\",61,10\nb,59,0\n"), "f", nil)
	if p := got["Gull Rock, north"]; err != nil || math.Round(p[0]*1000) != 5000 || p[1] != 61 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestBadCoordinates(t *testing.T) {
	for content, want := range map[string]string{
		"":                               "f: there are no coordinates",
		"a 1 2\nb 1\n":                   "f:2: 2 fields; the form is: NAME X Y",
		"a 1 2\nb 1 NaN\n":               "f:2: Y: ",
		"a 1 2\nb 3 4\na 2 1\n":          `f:3: "a" already has the coordinates 1 2`,
		"name,x,height\na,1,2\n":         `f:1: no column is named "y"`,
		"name,lon,lat\na,1,120\n":        "f:2: the latitude 120 ",
		"p aux sp co 1\nv 1 2\n":         "f:2: 2 fields in place of a name and two numbers; the form is: v ID X Y",
		"p aux sp co 1\na 1 2 3\n":       `f:2: a line starts with "a"`,
		"Node X Y ;\n1 2 3 ;\n2 x 3 ;\n": "f:3: X: ",
	} {
		if _, err := ReadCoordinates(strings.NewReader(content), "f", nil); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gave %v, want %s", content, err, want)
		}
	}
}
