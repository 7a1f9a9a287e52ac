package intervals

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// rowsOf gives the warnings and then the rows, or the error.
func rowsOf(in string) string {
	var said []string
	warn := func(message string) { said = append(said, message) }
	edges, err := Read(strings.NewReader(in), "f", &text.Options{Warn: warn})
	if err != nil {
		return err.Error()
	}
	for _, e := range edges {
		said = append(said, fmt.Sprintf("%d %s/%s/%s %v %v %v", e.Line, e.U, e.V, e.Key, e.Low, e.High, e.Actual))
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
	{filetest.Gzipped("a b 1 2\n"), "1 a/b/ 1 2 []"},
	{"u,v,low,high\na,b,\"1,200\",\"1,300.5\"\n", "2 a/b/ 1200 1300.5 []"},
	{"u,v,low,high\na,b,1,2\nTotal,,1,2\nb,c,1,2\n", "f:3: skipped a row of totals; 2 a/b/ 1 2 []; 4 b/c/ 1 2 []"},
	{"Made,today\nu,v,low,high\na,b,1,2\n", `f:1: skipped "Made,today" above the header; 3 a/b/ 1 2 []`},
	{"Our survey\na,b,1,2\nb,c,1,2\n", `f:1: skipped "Our survey" above the first row; 2 a/b/ 1 2 []; 3 b/c/ 1 2 []`},
	{"NAME : x\n", "f:1: a TSPLIB file holds points…"},
}

func TestIntervals(t *testing.T) {
	filetest.CheckCases(t, intervalCases, rowsOf)
}

func FuzzIntervals(f *testing.F) {
	for _, c := range intervalCases {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, in string) {
		edges, err := Read(strings.NewReader(in), "f", nil)
		if err != nil {
			filetest.CheckPlace(t, err, "f", in)
		}
		named := map[model.Name]bool{}
		for _, e := range edges {
			if named[e.Name] || model.CheckName(e.U) != nil || model.CheckName(e.V) != nil || !model.Finite(e.Low) || !model.Finite(e.High) || e.Low > e.High || len(e.Actual) > 1 {
				t.Fatalf("accepted %+v", e)
			}
			named[e.Name], named[model.Name{U: e.V, V: e.U, Key: e.Key}] = true, true
		}
	})
}
