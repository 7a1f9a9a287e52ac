package graphs

import (
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const steinLibTop = "33D32945 STP File, STP Format Version 1.0\nSECTION Comment\nName \"a\\q\nEND\nSection Graph\n"

var steinLibCases = []graphCase{
	{name: "edges", in: steinLibTop + "Nodes 3\nEdges 1\nE 1 2 5\nEND\nSECTION Terminals\nT 1\nEND\nEOF\n", want: "1|2|5|0 / +3"},
	{name: "PACE", in: "SECTION Graph\nNodes 2\nArcs 1\nA 1 2 5\nEND\n", want: "1|2|5|0"},
	{name: "miscounted", in: steinLibTop + "Nodes 2\nEdges 2\nE 1 2 5\nEND\n", want: "1|2|5|0 / warning g:7: the header declares 2 edges but the file has 1"},
	{name: "cut short", in: steinLibTop + "Nodes 2\nE 1 2 5\n", want: "g:7: the file ends before the END of its SECTION Graph"},
	{name: "unknown vertex", in: steinLibTop + "Nodes 2\nE 1 3 5\n", want: `g:7: vertex "3" is not a number from 1 to 2, as line 6 declares`},
	{name: "no count", in: steinLibTop + "E 1 3 5\n", want: "g:6: an edge comes before the line Nodes N"},
	{name: "no graph", in: "33D32945 STP File\nEOF\n", want: "g: there is no SECTION Graph with a line Nodes N"},
}

func TestSteinLib(t *testing.T) { runGraphCases(t, steinLibCases) }

func FuzzSteinLib(f *testing.F) {
	for _, c := range steinLibCases {
		f.Add(c.in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		opts := text.Options{Format: "steinlib"}
		whole := outcome(t, strings.NewReader(in), opts)
		if got := outcome(t, iotest.OneByteReader(strings.NewReader(in)), opts); got != whole {
			t.Errorf("byte by byte: %s\nwhole: %s", got, whole)
		}
	})
}
