package positions

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

var areaCases = [][2]string{
	{"a 1 2 3\nb 1 2 3 4 5\n", "1 a [1 2] 3 []; 2 b [1 2] 3 [4 5]"},
	{"a 1 2 3 4\nb 1 2 3 4 5 6 7\n", "1 a [1 2 3] 4 []; 2 b [1 2 3] 4 [5 6 7]"},
	{"r,y,x,id,true y,true x\n3,2,1,a,5,4\n3,2,1,b,,\n", "2 a [1 2] 3 [4 5]; 3 b [1 2] 3 []"},
	{"NAME: t\nDIMENSION : 2\nNODE_COORD_SECTION\n 1 1e1 2\n 2 3 4\nDEMAND_SECTION\n1 0 0\nEOF\n", "4 1 [10 2] 0 []; 5 2 [3 4] 0 []"},
	{"name,x,y,r\na,1,2,3\nTOTAL,1,2,3\n,,,\n", "f:3: skipped a row of totals; if it is data, move it up; 2 a [1 2] 3 []"},
	{"name,x,y,r\nTotal,4,5,6\na,1,2,3\n", "2 Total [4 5] 6 []; 3 a [1 2] 3 []"},
	{"a 1 2 3\nb 1 2 3 4\n", "f:2: this point has 3 coordinates, and the one on line 1 has 2"},
	{"a 1 2 3 4 5 6\n", "f:1: 7 fields…"},
	{"a 1 2 -3\n", "f:1: RADIUS, -3, is negative"},
	{"a 1 2 3\na 4 5 6\n", `f:2: the name "a" is on line 1 too`},
	{"name,x,y,z,radius\na,1,2,3,\n", "f:2: RADIUS: empty cell…"},
	{"name,x,y,radius,true_x,true_y\na,1,2,3,4,\n", "f:2: true Y: empty cell…"},
	{"name,x,y,radius,true_x\n", `f:1: no column is named "truey"…`},
	{"NAME: t\nEDGE_WEIGHT_TYPE: GEO\n", `f:2: distances of the type "GEO" are not Euclidean…`},
	{"NAME: t\nDIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n", "f:2: DIMENSION is 2, but the file has 1 point"},
	{"NAME: t\nNODE_COORD_SECTION\n1 0\n", `f:3: "1 0" is not of the form…`},
	{"NAME: t\n1 0 0\n", `f:2: "1 0 0" is neither…`},
	{"NAME: t\n", "f: this TSPLIB file has no points…"},
}

// rowsOf gives the warnings and then the rows, or the error.
func rowsOf(in string) string {
	var said []string
	warn := func(message string) { said = append(said, message) }
	areas, err := ReadAreas(strings.NewReader(in), "f", &text.Options{Warn: warn})
	if err != nil {
		return err.Error()
	}
	for _, a := range areas.Rows {
		said = append(said, fmt.Sprintf("%d %s %v %v %v", a.Line, a.Name, a.Center, a.Radius, a.Actual))
	}
	return strings.Join(said, "; ")
}

func TestAreas(t *testing.T) {
	filetest.CheckCases(t, areaCases, rowsOf)
}

func FuzzAreas(f *testing.F) {
	for _, c := range areaCases {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, in string) {
		areas, err := ReadAreas(strings.NewReader(in), "f", nil)
		if err != nil {
			filetest.CheckPlace(t, err, "f", in)
		}
		named := map[string]bool{}
		for _, a := range areas.Rows {
			n := len(areas.Rows[0].Center)
			if named[a.Name] || model.CheckName(a.Name) != nil || n < 2 || n > 3 || len(a.Center) != n || len(a.Actual)%n != 0 || a.Radius < 0 {
				t.Fatalf("accepted %+v", a)
			}
			named[a.Name] = true
		}
	})
}
