package matrices

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

const (
	notRecognised = "not a matrix"
	abc           = "+a / +b / +c / a|b|1|0 / a|c|2|0 / b|c|3|0"
)

// outcome describes the reading of a file. With the format "matrix", it does not ask whether the file is one.
func outcome(t *testing.T, r io.Reader, opts text.Options) string {
	t.Helper()
	sink := filetest.NewSink(t, &opts)
	f, _, err := text.OpenWhole(r, "m", opts)
	if err == nil {
		err = f.SkipToRows()
	}
	if err != nil {
		return err.Error()
	}
	if TSPLIBMark().MatchString(f.Lines.PreviewText()) {
		return sink.Outcome(ReadTSPLIB(f, sink))
	}
	layout, ok := Recognise(f.Lines)
	if opts.Format == "matrix" {
		layout = Assume(f.Lines)
	} else if !ok || layout.Rival == LikelyRival {
		return notRecognised
	}
	return sink.Outcome(layout.Read(f, sink))
}

func tsplibOf(format, entries string) string {
	return "NAME : x\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT: " + format + " \nEDGE_WEIGHT_SECTION\n" + entries + "\nDISPLAY_DATA_SECTION\n1 7 7\nEOF\n"
}

var forced = text.Options{Format: "matrix"}

var cases = []struct {
	name, in string
	opts     text.Options
	want     string
}{
	{name: "rows in another order", in: ",a,b,c\nc,2,3,0\na,0,1,2\nb,1,0,3\n", want: abc},
	{name: "R's dist", in: "  a b\nb 1\nc 2 3\n", opts: forced, want: abc},
	{name: "R's names", in: "\"\",\"X1\",\"New.York\"\n\"1\",0,4\n\"New York\",4,0\n", want: "+1 / +New York / 1|New York|4|0"},
	{name: "correlations", in: ",a,b,c\na,1,-1,.5\nb,-1,1,-.5\nc,.5,-.5,1\n", want: "+a / +b / +c / a|b|-1|0 / a|c|0.5|0 / b|c|-0.5|0"},
	{name: "decimal commas", in: "km;x;y;z\nx;-;1,5;2\ny;;-;3\nz;;;\n", want: "+x / +y / +z / x|y|1.5|0 / x|z|2|0 / y|z|3|0"},
	{name: "titles", in: "Our towns,,,\n,,,\n,a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", want: abc + ` / warning m:1: skipped "Our towns,,," above the header`},
	{name: "a margin", in: ",,a,b,c\n,a,0,1,2\n,b,1,0,3\n,c,2,3,0\n", want: abc},
	{name: "dashes on the diagonal", in: "-,9,5,7\n9,-,1,2\n5,1,-,3\n7,2,3,-\n", want: "+0 / +1 / +2 / +3 / 0|1|9|0 / 0|2|5|0 / 0|3|7|0 / 1|2|1|0 / 1|3|2|0 / 2|3|3|0"},
	{name: "labels that could be entries", in: "-,5,9\n5,-,1\n9,1,-\n", want: "+5 / +9 / 5|9|1|0 / warning m:1: the first row and column are read as labels…"},
	{name: "entries that could be labels", in: ",9,5,7\n9,,1,2\n5,1,,3\n7,2,3,\n",
		want: "+0 / +1 / +2 / +3 / 0|1|9|0 / 0|2|5|0 / 0|3|7|0 / 1|2|1|0 / 1|3|2|0 / 2|3|3|0 / warning m:1: the first row and column are read as entries…"},
	{name: "a word settles the labels", in: "id,9,5,7\n9,,1,2\n5,1,,3\n7,2,3,\n", want: "+9 / +5 / +7 / 9|5|1|0 / 9|7|2|0 / 5|7|3|0"},
	{name: "a zero settles the entries", in: "0,9,5,7\n9,,1,2\n5,1,,3\n7,2,3,\n", want: "+0 / +1 / +2 / +3 / 0|1|9|0 / 0|2|5|0 / 0|3|7|0 / 1|2|1|0 / 1|3|2|0 / 2|3|3|0"},
	{name: "labels out of order", in: ",9,5\n9,0,1\n5,1,0\n", want: "+9 / +5 / 9|5|1|0"},
	{name: "text in the first row", in: ",a,b,c\na,0,far,2\nb,1,0,3\nc,2,3,0\n", want: `m:2: column 3: "far" is not a number…`},
	{name: "only the index has names", in: ",0,1,2\na,0,1,2\nb,1,0,3\nc,2,3,0\n", want: abc},
	{name: "only the columns have names", in: ",a,b,c\n0,0,1,2\n1,1,0,3\n2,2,3,0\n", want: abc},
	{name: "strict PHYLIP", in: "  3\nSample 1  0.0 1.0\n 2.0\nLongerName1.0 0.0\n 3.0\nc         2.0 3.0\n 0.0\n",
		want: "+Sample 1 / +LongerName / +c / Sample 1|LongerName|1|0 / Sample 1|c|2|0 / LongerName|c|3|0"},
	{name: "words in PHYLIP", in: "3\nHomo sapiens\nb 0\nc 2 3\n", want: "+Homo sapiens / +b / +c / Homo sapiens|b|0|0 / Homo sapiens|c|2|0 / b|c|3|0"},

	{name: "zeros", in: ",a,b,c\na,0,0,2\nb,0,0,0\nc,2,0,0\n",
		want: `+a / +b / +c / a|b|0|0 / a|c|2|0 / b|c|0|0 / warning m:2: the matrix has 0 for "a" and "b" (and 1 other pair), which is read as an edge of weight 0; give --zeros none…`},
	{name: "zeros are edges", in: ",a,b,c\na,0,0,2\nb,0,0,0\nc,2,0,0\n", opts: text.Options{Zeros: "edge"}, want: "+a / +b / +c / a|b|0|0 / a|c|2|0 / b|c|0|0"},
	{name: "zeros are none", in: ",a,b,c\na,0,0,2\nb,0,0,0\nc,2,0,0\n", opts: text.Options{Zeros: "none"}, want: "+a / +b / +c / a|c|2|0"},
	{name: "not symmetric", in: ",a,b\na,0,1\nb,7,0\n", want: `+a / +b / a|b|1|0 / a|b|7|0 / warning m:2: the matrix is not symmetric…`},
	{name: "rounding errors", in: "1 .1 .2\n.10000000000000002 .9999999999999999 .3\n.2 .3 1\n",
		want: "+0 / +1 / +2 / 0|1|0.1|0 / 0|1|0.10000000000000002|0 / 0|2|0.2|0 / 1|2|0.3|0 / warning m:1: the matrix is not symmetric…"},
	{name: "both sides", in: ",a,b\na,0,1\nb,7,0\n", opts: text.Options{Triangle: "both"}, want: "+a / +b / a|b|1|0 / a|b|7|0"},
	{name: "the lower side", in: ",a,b\na,0,1\nb,7,0\n", opts: text.Options{Triangle: "lower"}, want: "+a / +b / a|b|7|0"},
	{name: "the upper side", in: ",a,b\na,0,1\nb,7,0\n", opts: text.Options{Triangle: "upper"}, want: "+a / +b / a|b|1|0"},
	{name: "NA", in: ",a,b,c\na,0,NA,2\nb,NA,0,inf\nc,NA,-,0\n", want: `+a / +b / +c / a|c|2|0 / warning m:2: the matrix has a missing value, such as NA, for "a" and "b", which…`},
	{name: "-1", in: ",a,b\na,0,-1\nb,-1,0\n", want: `+a / +b / a|b|-1|0 / warning m:2: the matrix has -1 for "a" and "b"…`},
	{name: "totals", in: ",a,b,Total\na,0,1,1\nb,1,0,1\nTotal,1,1,2\n",
		want: `+a / +b / +Total / a|b|1|0 / a|Total|1|0 / b|Total|1|0 / warning m:4: the row and column "Total" look like totals…`},
	{name: "a total score", in: ",a,Total\na,1,.5\nTotal,.5,1\n", want: "+a / +Total / a|Total|0.5|0"},
	{name: "a misspelt label", in: ",a,b,c\na,0,1,2\nb,1,0,3\nC,2,3,0\n",
		want: `+a / +b / +c / +C / a|b|1|0 / a|c|2|0 / a|C|2|0 / b|c|3|0 / b|C|3|0 / c|C|0|0 / warning m: some labels of the matrix have only a row or only a column…`},

	{name: "text", in: ",a,b,c\na,0,1,2\nb,1,0,far\nc,2,3,0\n", want: `m:3: column 4: "far" is not a number; --skip-invalid leaves out such rows`},
	{name: "a short row", in: ",a,b,c\na,0,1,2\nb,1,0\nc,2,3,0\n", want: "m:3: this row of the matrix has 2 entries, and should have 3"},
	{name: "a repeated row", in: ",a,b,c\na,0,1,2\nb,1,0,3\nb,2,3,0\n", want: `m:4: "b" labels both this row and that on line 3`},
	{name: "a repeated column", in: ",a,b,b\na,0,1,2\nb,1,0,3\nb,2,3,0\n", want: `m:1: columns 2 and 3 of the matrix are both labelled "b"; rename one`},
	{name: "too few rows", in: "0 1 2 3 4\n1 0 5 6 7\n", opts: forced, want: "m: the matrix has 5 columns but only 2 rows"},
	{name: "too many rows", in: "0 1\n1 0\n5 6\n", opts: forced, want: "m:3: the matrix has more rows than its 2 columns"},
	{name: "three rows, when asked", in: "0 1 2\n1 0 3\n2 3 0\n", opts: forced, want: "+0 / +1 / +2 / 0|1|1|0 / 0|2|2|0 / 1|2|3|0"},

	{name: "three edges", in: "0 1 2\n1 0 3\n2 3 0\n", want: notRecognised},
	{name: "a path", in: "0,1,2\n1,2,3\n2,3,4\n", want: notRecognised},
	{name: "edges below counts", in: "4\n2\n1 2\n1 2 3\n", want: notRecognised},
	{name: "adjacency lists", in: "0 1 2 3 4\n1 2 3 4\n2 3 4\n3 4\n4\n", want: notRecognised},
	{name: "edges with an index", in: ",0,1,2\n0,0,1,5\n1,1,2,6\n2,0,2,7\n", want: notRecognised},
	{name: "loops below a header", in: "from,to,weight\n0,1,2\n1,0,3\n2,3,0\n", want: notRecognised},
	{name: "edges with many zeros", in: "from,x,to,y,z\n1,0,2,0,0\n2,0,0,0,0\n3,0,1,0,0\n4,0,1,0,0\n", want: notRecognised},
	{name: "the same, with spaces", in: "id from to y z\n0 1 2 0 0\n1 0 2 0 0\n2 1 0 0 0\n3 1 2 0 0\n4 1 3 0 0\n", want: notRecognised},
	{name: "features", in: ",p,q,r\na,4,1,2\nb,7,5,3\nc,2,9,8\n", want: notRecognised},

	{name: "TSPLIB by rows", in: tsplibOf("UPPER_ROW", "1\n2 3"), want: "+1 / +2 / +3 / 1|2|1|0 / 1|3|2|0 / 2|3|3|0"},
	{name: "TSPLIB cut short", in: tsplibOf("FULL_MATRIX", "0 1 2 1"), want: "m:2: a matrix of 3 rows is declared, but the entries end in row 2"},
	{name: "TSPLIB too long", in: tsplibOf("LOWER_ROW", "1 2 3\n4"), want: "m:7: more entries than the matrix of 3 rows that line 2 declares"},
	{name: "TSPLIB by a function", in: tsplibOf("FUNCTION", ""), want: `m:5: EDGE_WEIGHT_FORMAT is "FUNCTION", and must be one of FULL_MATRIX…`},
	{name: "TSPLIB declares much", in: strings.Replace(tsplibOf("UPPER_ROW", "1"), ": 3", ": 2000000000", 1), want: "m:2: a matrix of 2000000000 rows is declared…"},
}

func TestCases(t *testing.T) {
	for _, c := range cases {
		for how, feed := range filetest.Feeders {
			if got := outcome(t, feed(c.in), c.opts); !filetest.Agrees(got, c.want) {
				t.Errorf("%s, read %s\n got: %s\nwant: %s", c.name, how, got, c.want)
				break
			}
		}
	}
}

// distances is a symmetric matrix with a zero diagonal, and no other zero.
type distances [][]string

func randomDistances(random *rand.Rand, n int, format string) distances {
	d := make(distances, n)
	for i := range d {
		d[i] = make([]string, n)
		d[i][i] = fmt.Sprintf(format, 0.0)
		for j := range i {
			d[i][j] = fmt.Sprintf(format, 2+1000*random.Float64())
			d[j][i] = d[i][j]
		}
	}
	return d
}

func (d distances) outcome(names []string) string {
	var parts []string
	for _, name := range names {
		parts = append(parts, "+"+name)
	}
	for i := range d {
		for j := i + 1; j < len(d); j++ {
			weight, _ := strconv.ParseFloat(d[i][j], 64)
			parts = append(parts, fmt.Sprintf("%s|%s|%v|0", names[i], names[j], weight))
		}
	}
	return strings.Join(parts, " / ")
}

// cuts are the ways of writing row i.
var cuts = map[string]func(row []string, i int) []string{
	"square":                   func(row []string, _ int) []string { return row },
	"lower":                    func(row []string, i int) []string { return row[:i+1] },
	"strictly lower":           func(row []string, i int) []string { return row[:i] },
	"upper":                    func(row []string, i int) []string { return row[i:] },
	"strictly upper":           func(row []string, i int) []string { return row[i+1:] },
	"lower among zeros":        func(row []string, i int) []string { return slices.Concat(row[:i], repeat("0", len(row)-i)) },
	"upper among zeros":        func(row []string, i int) []string { return slices.Concat(repeat("0", i), row[i:]) },
	"lower in cells":           func(row []string, i int) []string { return slices.Concat(row[:i], repeat("", len(row)-i)) },
	"upper in cells":           func(row []string, i int) []string { return slices.Concat(repeat("", i+1), row[i+1:]) },
	"an empty diagonal":        func(row []string, i int) []string { return slices.Concat(row[:i], []string{"-"}, row[i+1:]) },
	"an empty cell at the end": func(row []string, _ int) []string { return slices.Concat(row, []string{""}) },
}

func repeat(cell string, n int) []string { return slices.Repeat([]string{cell}, n) }

// Every way of writing a matrix must be recognised, and give the same edges.
func TestEveryLayout(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{6, 15} {
		words := make([]string, n)
		for i := range words {
			words[i] = fmt.Sprintf("é%d", (7*i)%31)
		}
		for cutName, cut := range cuts {
			for _, l := range labellings {
				for _, delimiter := range delimiters {
					d := randomDistances(random, n, []string{"%.0f", "%.2f", "%.18e"}[random.IntN(3)])
					names := words
					if l == (labelling{}) || l.corner && delimiter != ' ' && random.IntN(2) == 0 {
						names = numbersFrom(0, n)
					}
					in := written(d, names, cut, l, string(delimiter), !l.header && random.IntN(2) == 0)
					if got, want := outcome(t, strings.NewReader(in), text.Options{}), d.outcome(names); got != want {
						t.Errorf("%s %+v, %d rows:\n%.400s\n got: %.300s\nwant: %.300s", cutName, l, n, in, got, want)
					}
				}
			}
		}
	}
}

func written(d distances, names []string, cut func([]string, int) []string, l labelling, delimiter string, counted bool) string {
	var lines []string
	if counted {
		lines = append(lines, strconv.Itoa(len(d)))
	}
	if l.corner {
		lines = append(lines, "km"+delimiter+strings.Join(names, delimiter))
	} else if l.header {
		lines = append(lines, strings.Join(names, delimiter))
	}
	for i, row := range d {
		row = cut(row, i)
		if l.stub {
			row = slices.Concat(names[i:i+1], row)
		}
		lines = append(lines, strings.Join(row, delimiter))
	}
	return strings.Join(lines, "\n") + "\n"
}

// A row of this matrix is longer than the usual preview of a file.
func TestLongRows(t *testing.T) {
	const n = 20
	d := randomDistances(rand.New(rand.NewPCG(3, 4)), n, "%1000.2f")
	in := written(d, nil, cuts["square"], labelling{}, ",", false)
	for i := range d {
		for j := range d {
			d[i][j] = strings.TrimSpace(d[i][j])
		}
	}
	if got := outcome(t, strings.NewReader(in), text.Options{}); got != d.outcome(numbersFrom(0, n)) {
		t.Errorf("got %.300s", got)
	}
}

func TestEveryOrderOfTSPLIB(t *testing.T) {
	const n = 5
	d := randomDistances(rand.New(rand.NewPCG(5, 6)), n, "%.0f")
	for format := range tsplibOrders {
		var entries []string
		for outer := range n {
			for inner := range n {
				row, column := outer, inner
				if strings.HasSuffix(format, "COL") {
					row, column = inner, outer
				}
				if format == "FULL_MATRIX" || row == column && strings.Contains(format, "DIAG") || row < column && format[0] == 'U' || row > column && format[0] == 'L' {
					entries = append(entries, d[row][column])
				}
			}
		}
		in := strings.Replace(tsplibOf(format, strings.Join(entries, " ")), ": 3", ": 5", 1)
		if got := outcome(t, strings.NewReader(in), text.Options{}); got != d.outcome(numbersFrom(1, n)) {
			t.Errorf("%s gives %s", format, got)
		}
	}
}

func TestSymmetricMatrixTakesHalfTheRoom(t *testing.T) {
	var m matrix
	held := 0
	for i := range 10 {
		row := make([]float64, 10)
		for j := range row {
			row[j] = float64(i*j + i + j)
		}
		m.setRow(i, span{entries: row, line: 1})
		held += len(m.rows[i].entries)
	}
	if held != 55 {
		t.Errorf("%d entries are held", held)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases {
		f.Add(c.in, c.opts.Format != "")
	}
	f.Fuzz(func(t *testing.T, in string, force bool) {
		var opts text.Options
		if force {
			opts = forced
		}
		whole := outcome(t, strings.NewReader(in), opts)
		if got := outcome(t, iotest.OneByteReader(strings.NewReader(in)), opts); got != whole {
			t.Errorf("byte by byte: %s\nwhole: %s", got, whole)
		}
	})
}
