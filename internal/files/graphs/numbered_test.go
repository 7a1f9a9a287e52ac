package graphs

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const banner = "%%MatrixMarket matrix coordinate "

var matrixMarketCases = []graphCase{
	{name: "general", in: banner + "real general\n% c\n\n4 4 3\n1 2 -1.5\n02 1 3\n3 3 0\n", want: "1|2|-1.5|0 / 2|1|3|0 / 3|3|0|0 / +4"},
	{name: "pattern", in: "%matrixmarket MATRIX Coordinate Pattern Symmetric\n2 2 1\n2 1\n", want: "2|1|1|0"},
	{name: "skew", in: banner + "integer skew-symmetric\n2 2 1\n2 1 5\n", want: "2|1|5|0 / 1|2|-5|0"},
	{name: "cut short", in: banner + "real general\n3 3 2\n1 2 1\n", want: "g:2: the header declares 2 entries but the file has 1"},
	{name: "no sizes", in: banner + "real general\n", want: "g:1: the file ends before its line of sizes…"},
	{name: "not square", in: banner + "real general\n2 3 0\n", want: "g:2: the matrix is 2 by 3, and only a square one is a graph"},
	{name: "index 0", in: banner + "real general\n2 2 1\n0 1 1\n", want: `g:3: vertex "0" is not a number from 1 to 2, as line 2 declares`},
	{name: "no value", in: banner + "real general\n2 2 1\n2 1\n", want: "g:3: 2 fields; the form is: ROW COLUMN VALUE"},
	{name: "complex", in: banner + "complex hermitian\n", want: `g:1: "complex" entries cannot be weights…`},
	{name: "huge", in: banner + "real general\n9999999999 9999999999 0\n", want: `g:2: count "9999999999" is too large…`},
	{name: "NaN", in: banner + "real general\n2 2 1\n1 2 nan\n", want: `g:3: weight: "nan" is not a finite number`},
	{
		name: "NaN skipped", in: banner + "real general\n2 2 2\n1 2 nan\n2 1 4\n", opts: text.Options{SkipInvalid: true},
		want: `2|1|4|0 / warning g: skipped 1 invalid row, the first on line 3: weight: "nan" is not a finite number`,
	},
	{name: "forced", in: "1 2 3\n", opts: text.Options{Format: "mtx"}, want: "g:1: a Matrix Market file starts like…"},
	{name: "columns", in: banner + "real general\n", opts: text.Options{Weight: "w"}, want: "g:1: " + noColumns},
}

func TestMatrixMarket(t *testing.T) { runGraphCases(t, matrixMarketCases) }

var dimacsCases = []graphCase{
	{name: "shortest paths", in: "c roads\nc\np sp 3 2\nc \"\na 1 2 3\n\na 2 1 4\n", want: "1|2|3|0 / 2|1|4|0 / +3"},
	{name: "colouring", in: "p edge 3 4\nn 1 9\ne 1 2\ne 2 3 5\n", want: "1|2|1|0 / 2|3|5|0"},
	{name: "least cost", in: "p min 2 1\nn 1 4\na 1 2 0 9 7\n", want: "1|2|7|0"},
	{name: "treewidth", in: "p tw 2 1\n1 2\n", want: "1|2|1|0"},
	{name: "wrong count", in: "p sp 2 2\na 1 2 3\n", want: "1|2|3|0 / warning g:1: the header declares 2 edges but the file has 1"},
	{name: "no weight", in: "p sp 2 1\na 1 2\n", want: "g:2: 3 fields; the form is: a U V W"},
	{name: "other letter", in: "p sp 2 1\ne 1 2 3\n", want: `g:2: a line starts with "e"; the form is: a U V W`},
	{name: "beyond the count", in: "p sp 2 1\na 1 3 3\n", want: `g:2: vertex "3" is not a number from 1 to 2…`},
	{name: "two problems", in: "p sp 2 1\np sp 2 1\n", want: "g:2: a second problem line; the first is line 1"},
	{name: "coordinates", in: "p aux sp co 2\nv 1 0 0\n", want: "g:1: this DIMACS file holds coordinates…"},
	{name: "forced", in: "a 1 2 3\n", opts: text.Options{Format: "dimacs"}, want: "g:1: the first line that is no comment must be the problem line…"},
	{name: "unknown problem", in: "p cnf 2 1\n", opts: text.Options{Format: "dimacs"}, want: `g:1: the problem "cnf" is none of…`},
	{name: "forced to be a list", in: "p sp 2 1\n", opts: text.Options{Format: "edgelist"}, want: "p|sp|2|1"},
}

func TestDIMACS(t *testing.T) { runGraphCases(t, dimacsCases) }

const (
	triangle        = "3 3\n2 3\n1 3\n1 2\n"
	triangleAsMETIS = "1|2|1|0 / 1|3|1|0 / 2|1|1|0 / 2|3|1|0 / 3|1|1|0 / 3|2|1|0"
)

var metisCases = []graphCase{
	{name: "an isolated vertex", in: "% c\n3 1\n3\n% c\n\n1\n\n", want: "1|3|1|0 / 3|1|1|0 / +2"},
	{name: "weights", in: "3 2 1\n2 5\n1 5 3 7\n2 7\n", opts: text.Options{Format: "metis"}, want: "1|2|5|0 / 2|1|5|0 / 2|3|7|0 / 3|2|7|0"},
	{name: "vertex sizes and weights", in: "2 1 111 2\n9 8 7 2 5\n9 8 7 1 5\n", want: "1|2|5|0 / 2|1|5|0"},
	{name: "also a list", in: triangle, want: "g:1: " + errMETISOrList.Error()},
	{name: "also a list with comments", in: "%\n" + triangle, want: "g:1: " + errMETISOrKONECT.Error()},
	{name: "settled as METIS", in: triangle, opts: text.Options{Format: "metis"}, want: triangleAsMETIS},
	{name: "settled as a list", in: triangle, opts: text.Options{Format: "edgelist"}, want: "3|3|1|0 / 2|3|1|0 / 1|3|1|0 / 1|2|1|0"},
	{name: "not mirrored", in: "3 3\n2 3\n3 1\n1 3\n", want: "3|3|1|0 / 2|3|1|0 / 3|1|1|0 / 1|3|1|0 / warning g:1: \"3 3\" looks like a header…"},
	{name: "cut short", in: triangle[:12], opts: text.Options{Format: "metis"}, want: "g:1: the header declares 3 edges, each to be listed at both ends, but the file lists 4 neighbours"},
	{name: "too long", in: triangle + "1\n", opts: text.Options{Format: "metis"}, want: "g:5: more lines than the 3 vertices that line 1 declares…"},
	{name: "half a pair", in: "2 1 1\n2\n", opts: text.Options{Format: "metis"}, want: "g:2: the last neighbour has no weight"},
	{name: "bad format", in: "2 1 2\n", opts: text.Options{Format: "metis"}, want: `g:1: the format "2" is not up to three digits that are 0 or 1`},
}

func TestMETIS(t *testing.T) { runGraphCases(t, metisCases) }

const ringSize = 9001

// ring is a METIS cycle in which each vertex is joined to those that are step before and after it.
func ring(step int) string {
	const n = ringSize
	content := fmt.Appendf(nil, "%d %[1]d\n", n)
	for i := range n {
		content = fmt.Appendf(content, "%d %d\n", (i+step)%n+1, (i+n-step)%n+1)
	}
	return string(content)
}

func TestMETISThatPassesForAList(t *testing.T) {
	const n = ringSize
	for _, c := range []struct {
		why, file, in string
		edges         int
		err           error
	}{
		{"the extension tells", "t.graph.gz", triangle, 6, nil},
		{"a list keeps that extension", "t.graph", "3 3\n2 3\n", 2, nil},
		{"the start is mirrored", "g", ring(1), 2 * n, nil},
		{"the start shows nothing", "g", ring(n / 3), n + 1, errMETISOrList},
		{"the start shows nothing, but the name does", "g.metis", ring(n / 3), 2 * n, nil},
		{"the end shows a list", "g", ring(n/3) + "1 2\n", n + 2, nil},
	} {
		sink := newRecorder()
		if err := Read(strings.NewReader(c.in), c.file, text.Options{}, sink); !errors.Is(err, c.err) || len(sink.edges) != c.edges {
			t.Errorf("%s: got %d edges and %v, want %d and %v", c.why, len(sink.edges), err, c.edges, c.err)
		}
	}
}

var konectCases = []graphCase{
	{name: "a time is no slope", in: "% sym positive\n% 2 3 3\n1 2 3 1289241911.5\n2\t3\n", want: "1|2|3|0 / 2|3|1|0"},
	{name: "bipartite", in: "% bip unweighted\n1 1\n", want: "L1|R1|1|0"},
	{name: "dynamic", in: "% sym dynamic\n1 2 +1 5\n", want: "g:1: this KONECT file inserts and deletes edges; read it with kmst run --ops"},
	{name: "five fields", in: "% asym signed\n1 2 3 4 5\n", want: "g:2: 5 fields; the form is: U V [W [TIME]]…"},
	{name: "other comments", in: "\n% from to\n1 2 5\n", want: "1|2|5|0"},
	{name: "other comments and four fields", in: "% c\n1 2 5 6\n", want: "g:2: " + errSlopeTime.Error()},
	{name: "forced", in: "1 2 5 6\n", opts: text.Options{Format: "konect"}, want: "1|2|5|0"},
	{name: "unknown format", opts: text.Options{Format: "leda"}, want: `g: --format is "leda", and must be one of edgelist, csv…`},
}

func TestKONECT(t *testing.T) { runGraphCases(t, konectCases) }
