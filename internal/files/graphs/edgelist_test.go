package graphs

import (
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const noRows = "warning g: the file has no rows, so the graph is empty"

const adviceDecimal = "name the decimal mark with --decimal point or --decimal comma"

const noColumns = "this file has no named columns, so --source, --target, --weight, --slope and --end-weight do not apply"

var edgeListCases = []graphCase{
	{name: "empty", want: noRows},
	{name: "only comments", in: "# a\n\n  # b"},
	{name: "defaults", in: "a b\nb c 2\nc d -0.5 1e3", want: "a|b|1|0 / b|c|2|0 / c|d|-0.5|1000"},
	{name: "comments", in: "a b # x, y; z\nc#1 d 2 #3\n", want: "a|b|1|0 / c#1|d|2|0"},
	{name: "quotes", in: `"a b" "#\"\\\u00e9" 2`, want: `a b|#"\é|2|0`},
	{name: "quoted comma", in: `a "Smith, J"`, want: "a|Smith, J|1|0"},
	{name: "commas in names", in: "(0,0) (0,1) 5\n", want: "(0,0)|(0,1)|5|0"},
	{name: "tabs and spaces", in: "1 2\t3\n2 3\t4\n", want: "1|2|3|0 / 2|3|4|0"},
	{name: "one tab a row", in: "a\tb 2\nc\td\n", want: "a|b|2|0 / c|d|1|0"},
	{name: "aligned with tabs", in: "0\t\t1\t5\n10\t2\t6\n", want: "0|1|5|0 / 10|2|6|0"},
	{name: "tabs and comments", in: "a\tb\t2 # x\nb\tc\t3\n", want: "a|b|2|0 / b|c|3|0"},
	{name: "vertices named like columns", in: "node1 node2 5\n", want: "node1|node2|5|0"},
	{name: "weighted source and target", in: "source target 5\n", want: "source|target|5|0"},
	{name: "u and v", in: "u v\nv w\n", want: "u|v|1|0 / v|w|1|0"},
	{name: "a and b above integers", in: "a b\n1 2\n", want: "a|b|1|0 / 1|2|1|0"},
	{name: "punctuation for names", in: ". - 2\n", want: ".|-|2|0"},
	{name: "c and p", in: "c d 1\np q 2 3\n", want: "c|d|1|0 / p|q|2|3"},

	{name: "V", in: "4\n0 2 1\n", want: "0|2|1|0 / +1 / +3"},
	{name: "V then E", in: "3\n# c\n1\n1 3 1\n", want: "1|3|1|0 / +2"},
	{name: "V E", in: "3 1\nx 1 7\n", want: "x|1|7|0 / +2"},
	{name: "V alone", in: "2\n", want: "+0 / +1"},
	{name: "V before unweighted rows", in: "3\n1 2\n", want: "1|2|1|0 / +3"},
	{name: "two integers alone", in: "3 1\n", want: "3|1|1|0"},
	{name: "two integers before an unweighted row", in: "3 1\n1 2\n2 3 4", want: "3|1|1|0 / 1|2|1|0 / 2|3|4|0"},
	{name: "quoted integers", in: "\"3\" 1\n1 2 4\n", want: "3|1|1|0 / 1|2|4|0"},
	{name: "wrong E", in: "2\n5\n0 1 1\n", want: "0|1|1|0 / warning g:2: the header declares 5 edges but the file has 1"},
	{name: "V too small", in: "# c\n1\n0 1 1\n", want: "g:2: the header declares 1 vertex but the edges use 2; correct the count"},
	{
		name: "edge taken for V E", in: "0 1\n1 2 5\n",
		want: "g:1: the header declares 0 vertices but the edges use 2; correct the count, or give this line a weight if it is an edge",
	},
	{name: "V too large", in: "16777219\n0 1 1\n", want: "g:1: the header declares 16777219 vertices, which would add more than 16777216 isolated ones"},
	{name: "V overflows", in: "99999999999999999999\n", want: `g:1: count "99999999999999999999" is too large; the limit is 2147483647`},

	{name: "one field", in: "a b\n7\n", want: `g:2: only one field, "7"; the form is: U V [W [SLOPE]]`},
	{name: "five fields", in: "a b 1 2 3\n", want: "g:1: 5 fields; the form is: U V [W [SLOPE]], with names that have spaces in double quotes"},
	{name: "bad weight", in: "a b x\nc d 1\n", want: `g:1: weight: "x" is not a number`},
	{name: "NaN", in: "a b NaN\n1 2 3\n", want: `g:1: weight: "NaN" is not a finite number`},
	{name: "bad slope", in: "a b 1 1e999\n", want: `g:1: slope: "1e999" is too large for a float64`},
	{name: "decimal comma", in: "a b 1,5\n", want: `g:1: weight: "1,5" is not a number; write it like 1234.5, or ` + adviceDecimal},
	{name: "empty name", in: `a "" 1`, want: "g:1: empty vertex name"},
	{name: "open quote", in: `a "b 1`, want: `g:1: no closing quote in "\"b 1"`},
	{name: "late percent", in: "a b\n% 12 5\n", want: "g:2: " + errPercent.Error()},
	{name: "column option", in: "# c\na b 1\n", opts: text.Options{Weight: "w"}, want: "g:2: " + noColumns},
}

func TestEdgeList(t *testing.T) { runGraphCases(t, edgeListCases) }
