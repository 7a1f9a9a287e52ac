package formats

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/model"
)

// rowsOf gives the warnings and then the rows, or the error.
func rowsOf(in string, points bool) string {
	var said []string
	warn := func(message string) { said = append(said, message) }
	edges, err := ReadIntervals(strings.NewReader(in), "f", &Options{Warn: warn})
	var areas Areas
	if points {
		said, edges = nil, nil
		areas, err = ReadAreas(strings.NewReader(in), "f", &Options{Warn: warn})
	}
	if err != nil {
		return err.Error()
	}
	for _, e := range edges {
		said = append(said, fmt.Sprintf("%d %s/%s/%s %v %v %v", e.Line, e.U, e.V, e.Key, e.Low, e.High, e.Actual))
	}
	for _, a := range areas.Rows {
		said = append(said, fmt.Sprintf("%d %s %v %v %v", a.Line, a.Name, a.Center, a.Radius, a.Actual))
	}
	return strings.Join(said, "; ")
}

var intervalCases = [][2]string{
	{"# nothing\n", ""},
	{"\ufeffa b 1 2 # x,y,1,2\r\n\n\"c d\" a -1 3 2\n", "1 a/b/ 1 2 []; 3 c d/a/ -1 3 [2]"},
	{"a b 1 2\nb a 1 2\na b 3 3\n", "1 a/b/ 1 2 []; 2 b/a/2 1 2 []; 3 a/b/3 3 3 []"},
	{"New York, b, 1, 2,\nb,c,1,3,2\n", "1 New York/b/ 1 2 []; 2 b/c/ 1 3 [2]"},
	{"New York\tb\t1\t2\n", "1 New York/b/ 1 2 []"},
	{"a\t\tb\t1\t2\n", "1 a/b/ 1 2 []"},
	{"a;b;1,5;2,5\n", "1 a/b/ 1.5 2.5 []"},
	{"(0,0) (0,1) 1 2\n", "1 (0,0)/(0,1)/ 1 2 []"},
	{"u v low high actual\na b 1 2\n", "2 a/b/ 1 2 []"},
	{"Max (km),Actual,To,From,Min (km)\n3,2,b,a,1\n3,,c,a,1\n", "2 a/b/ 1 3 [2]; 3 a/c/ 1 3 []"},
	{"Survey\nu,v,low,high,seen\na,b,1,3,2\n", `f:1: skipped "Survey" above the header; f:2: columns that are ignored: "seen"; 3 a/b/ 1 3 []`},
	{"u,v,low,high\n#a,b,1,3\n", `f:2: rows that start like "#a" are read as data; start a comment with "# "; 2 #a/b/ 1 3 []`},
	{"a,b,1,3\n#c,b,1,3\n", `f:2: lines like "#c,b,1,3" are skipped as comments…`},
	{"pier 1\t2\t3\t4\n", `f:1: the row "pier 1\t2\t3\t4" could have 4 fields or 5…`},
	{"a\tb\t\t2\t3\n", "f:1: LOW: empty cell…"},
	{"u,v,low,high\na,b,1\n", "f:2: HIGH: empty cell…"},
	{"u,v,low,high\na,b,1,2,3\n", "f:2: the row has 5 fields, but the header has 4"},
	{"u,v,least,high\n", `f:1: no column is named "low"…`},
	{"u,v,low,Low,high\n", "f:1: more than one of the columns…"},
	{"p,q,low,high\n", "f:1: cannot tell which…"},
	{"a b 1 2\na b 1\n", "f:2: 3 fields; the form is: U V LOW HIGH [ACTUAL]"},
	{"a,b,1\n", "f:1: 3 fields…"},
	{"a b 2 1\n", "f:1: LOW, 2, is above HIGH, 1"},
	{"a b 1 inf\n", `f:1: HIGH: "inf" is not a finite number`},
	{"a b 1 2,5\n", `f:1: HIGH: "2,5" is not a number…`},
	{"a\tb\t1\t2,500\n", `f:1: "2,500" is ambiguous…`},
	{"\"\" b 1 2\n", "f:1: empty vertex name"},
	{"a b 1 2\n\x81 b 1 2\n", "f:2: text is not valid UTF-8…"},
	{"%%MatrixMarket matrix\n", "f:1: this is a file of exact weights…"},
	{"<?xml version='1.0'?>", "f:1: XML files are not read here…"},
	{"", "f: the file has no rows, so the graph is empty"},
	{"Aa,b,1,2\nAA,b,1,2\n", `f:2: "AA" and "Aa" are read as two vertices…`},
	{gzipped("a b 1 2\n"), "1 a/b/ 1 2 []"},
	{"u,v,low,high\na,b,\"1,200\",\"1,300.5\"\n", "2 a/b/ 1200 1300.5 []"},
	{"u,v,low,high\na,b,1,2\nTotal,,1,2\nb,c,1,2\n", "f:3: skipped a row of totals; 2 a/b/ 1 2 []; 4 b/c/ 1 2 []"},
	{"Made,today\nu,v,low,high\na,b,1,2\n", `f:1: skipped "Made,today" above the header; 3 a/b/ 1 2 []`},
	{"Our survey\na,b,1,2\nb,c,1,2\n", `f:1: skipped "Our survey" above the first row; 2 a/b/ 1 2 []; 3 b/c/ 1 2 []`},
	{"NAME : x\n", "f:1: a TSPLIB file holds points…"},
}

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

func TestUncertainRows(t *testing.T) {
	for i, c := range slices.Concat(intervalCases, areaCases) {
		if got := rowsOf(c[0], i >= len(intervalCases)); !agrees(got, c[1]) {
			t.Errorf("%q gives\n%s\nwant\n%s", c[0], got, c[1])
		}
	}
}

func FuzzUncertainRows(f *testing.F) {
	for _, c := range slices.Concat(intervalCases, areaCases) {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, in string) {
		edges, err := ReadIntervals(strings.NewReader(in), "f", nil)
		if err != nil {
			checkPlace(t, err, "f", in)
		}
		named := map[model.Name]bool{}
		for _, e := range edges {
			if named[e.Name] || model.CheckName(e.U) != nil || model.CheckName(e.V) != nil || !isFinite(e.Low) || !isFinite(e.High) || e.Low > e.High || len(e.Actual) > 1 {
				t.Fatalf("accepted %+v", e)
			}
			named[e.Name], named[model.Name{U: e.V, V: e.U, Key: e.Key}] = true, true
		}
		areas, err := ReadAreas(strings.NewReader(in), "f", nil)
		if err != nil {
			checkPlace(t, err, "f", in)
		}
		for _, a := range areas.Rows {
			n := len(areas.Rows[0].Center)
			if named[model.Name{U: a.Name}] || model.CheckName(a.Name) != nil || n < 2 || n > 3 || len(a.Center) != n || len(a.Actual)%n != 0 || a.Radius < 0 {
				t.Fatalf("accepted %+v", a)
			}
			named[model.Name{U: a.Name}] = true
		}
		if _, _, err := ReadJournal([]byte(JournalHeader+in), "f"); err != nil {
			checkPlace(t, err, "f", JournalHeader+in)
		}
	})
}

// Wherever a crash cuts a journal, an answer is read exactly or not at all.
func FuzzJournal(f *testing.F) {
	f.Add("a", "b", "", 12.5)
	f.Add("# a\n", "1", "2", -1e-300)
	f.Add("key=\"", "", "", math.Pi)
	f.Fuzz(func(t *testing.T, u, v, key string, x float64) {
		if u == "" || v == "" && key != "" || !isFinite(x) || !utf8.ValidString(u+" "+v+" "+key) || len(u+v+key) > 100 {
			t.Skip()
		}
		name, value := model.Name{U: u, V: v, Key: key}, []float64{x}
		if v == "" {
			value = append(value, -x)
		}
		text := AppendSaved([]byte(JournalHeader), name, value)
		for n := range text {
			if got, whole, err := ReadJournal(text[:n], "f"); err != nil || len(got) > 0 || whole != 0 && whole != len(JournalHeader) {
				t.Fatalf("%q gives %v, %d and %v", text[:n], got, whole, err)
			}
		}
		if got, whole, err := ReadJournal(text, "f"); err != nil || whole != len(text) || len(got) != 1 || got[0].Name != name || !slices.Equal(got[0].Value, value) {
			t.Fatalf("%q gives %v, %d and %v", text, got, whole, err)
		}
	})
}
