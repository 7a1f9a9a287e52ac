package graphs

import (
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// dialectCases are tables as other programs write them, and files that only resemble those.
var dialectCases = []graphCase{
	{name: "bars", in: "from|to|cost\nNew York|b|2\n", want: "New York|b|2|0"},
	{name: "bars without a header", in: "Elm Road|b|2\nb|c|1,5\n", want: "Elm Road|b|2|0 / b|c|1.5|0"},
	{name: "psql", in: " u | v | w \n---+---+---\n 1 | 2 | 3\n(1 row)\n", want: "1|2|3|0"},
	{name: "Markdown", in: "| from | to | cost |\n|:--|---|--:|\n| a | b | 3 |\n", want: "a|b|3|0"},
	{name: "padded bars", in: "1 | 2\n2 | 3\n", want: "1|2|1|0 / 2|3|1|0"},
	{name: "bars in names", in: "gi|1 gi|2\ngi|2 gi|3\n", want: "gi|1|gi|2|1|0 / gi|2|gi|3|1|0"},
	{name: "bars in weighted names", in: "a|x,b|y,5\n", want: "a|x|b|y|5|0"},

	{name: "row names", in: "\"from\" \"to\" \"w\"\n\"3\" 1 2 5\n\"7\" 2 3 6\n", want: "1|2|5|0 / 2|3|6|0"},
	{name: "bare row names", in: "from\tto\tw\n1\ta\tb\t5\n", want: "a|b|5|0"},
	{name: "a forgotten column is no row name", in: "u v w\n1 2 5 0.5\n2 3 4 1\n3 4 2 1\n", want: "g:2: the row has 4 fields…"},
	{name: "decimal commas are no row names", in: "u,v,w\n1,3,1,5\n2,1,2,5\n3,2,3,5\n", want: "g:2: the row has 4 fields…"},

	{name: "header behind #", in: "# made today\n# weight,source,target\n# ----\n2.5,a,b\n", want: "a|b|2.5|0"},
	{name: "header behind a label", in: "# columns: id, from, to, cost\n7 a b 2\n", want: "a|b|2|0"},
	{name: "header behind # and a title", in: "Roads,,\n,,\n# w,u,v\n2,a,b\n3,b,c\n", want: "a|b|2|0 / b|c|3|0 / warning g:1: skipped…"},
	{name: "header behind #, saved again", in: "\"# w\",u,v,\n2,a,b,\n", want: "a|b|2|0"},
	{name: "header behind #, and spare delimiters", in: "# w,u,v,\n2,a,b,\n", want: "a|b|2|0"},
	{name: "a comment in the usual order", in: "# from to km\na b 2\n", want: "a|b|2|0"},
	{name: "prose", in: "# from A to B\n1 2 3 4\n", want: "1|2|3|4"},
	{name: "weight last behind #", in: "# u v id weight\na b 7 2\n", want: "a|b|2|0"},
	{name: "prose with a weight", in: "# distance from to\na b 5\n", want: "a|b|5|0"},
	{name: "chosen behind #", in: "#p\tq\tx\ty\na\tb\t1\t2\n", opts: text.Options{Source: "p", Target: "q", Weight: "y"}, want: "a|b|2|0"},

	{name: "no slope", in: "u,v,w,slope\na,b,1,steep\n", opts: text.Options{Slope: text.NoColumn}, want: "a|b|1|0"},
	{name: "no slope in a list", in: "a b 1 2\n", opts: text.Options{Slope: text.NoColumn}, want: "a|b|1|0"},
	{name: "no weight", in: "u,v,w,km\na,b,,3\n", opts: text.Options{Weight: text.NoColumn}, want: "a|b|1|0"},
	{name: "an id is no weight", in: "id,from,to\n7,a,b\n", want: "a|b|1|0"},
	{name: "numeric names", in: "02 1e+05\n2.50 x\n9007199254740993.00 1e-9999\n", opts: text.Options{NumericNames: true, Trust: true}, want: "2|100000|1|0 / 2.5|x|1|0 / 9007199254740993|1e-9999|1|0"},
}

func TestDialects(t *testing.T) { runGraphCases(t, dialectCases) }

const (
	missingEnd       = "a b 1\nb NA 2\n"
	missingInRecords = `{"source":"a","target":"NA"}` + "\n" + `{"source":"a","target":"b"}` + "\n"
)

// doubtCases show what the options do to a doubt. Package doubts has the rules.
var doubtCases = []graphCase{
	{name: "warned", in: missingEnd, want: `a|b|1|0 / b|NA|2|0 / warning g:2: "NA" usually means a missing value…`},
	{name: "strict", in: missingEnd, opts: text.Options{Strict: true}, want: `g:2: "NA" usually means a missing value…`},
	{name: "trusted", in: missingEnd, opts: text.Options{Strict: true, Trust: true, SkipInvalid: true}, want: "a|b|1|0 / b|NA|2|0"},
	{name: "a format settles no name", in: missingEnd, opts: text.Options{Strict: true, Format: formatEdgeList}, want: `g:2: "NA" usually…`},
	{name: "skipped on request", in: missingEnd, opts: text.Options{Strict: true, SkipInvalid: true}, want: `a|b|1|0 / warning g: skipped 1 invalid row, the first on line 2: "NA" stands for a missing name`},
	{name: "Namibia", in: "ZA BW 1\nBW NA 2\n", opts: text.Options{SkipInvalid: true}, want: "ZA|BW|1|0 / BW|NA|2|0"},
	{name: "strict about a title", in: "Roads\nu,v,w\na,b,1\n", opts: text.Options{Strict: true}, want: `g:1: skipped "Roads" above the header`},
	{name: "strict about the encoding", in: "caf\xe9 b 1\n", opts: text.Options{Strict: true}, want: "g:1: text is not valid UTF-8…"},
	{name: "no row to keep", in: "u,v,w\na,b,5km\nb,c,6km\nc,a,1km\n", want: `g:2: column 3 ("w"): "5km" is not a number; the rows below have no plain number there either`},
	{name: "no weight to keep", in: "u,v,w\na,b,\nb,c,\n", want: `g:2: column 3 ("w"): empty cell where a number is needed; the rows just below have none either; if the edges have no weights, give --weight none`},
	{name: "weights beyond an empty column", in: "a,b,,5\nb,c,,6\n", want: `g:1: column 3 ("weight"): empty cell where a number is needed; the rows just below have none either; if the weights are in another column…`},
	{name: "no first weight", in: "a,b,\nb,c,4\n", want: `g:1: column 3 ("weight"): empty cell where a number is needed; --skip-invalid leaves out such rows`},
	{name: "no first weight, skipped", in: "a,b,\nb,c,4\n", opts: text.Options{SkipInvalid: true, Weight: "3"}, want: "b|c|4|0 / warning g: skipped 1 invalid row…"},
	{name: "counts above a table", in: "3,3\n1,2,5\n2,3,6\n1,3,7\n", want: `g:2: the row has 3 fields, but the columns are "source", "target"; "3,3" looks like a header that counts…`},
	{
		name: "a wide series is no matrix", in: "source,target,1,2,3,4\n1,2,5,5,5,5\n2,3,1,2,3,4\n2,4,1,2,3,4\n",
		want: `g:2: no column has a usual name for the weight; choose one of "1", "2", "3", "4" with --weight, or read them all as times with kmst series`,
	},
	{name: "a missing name in NetworkX's list", in: "a b {}\nb nan {}\n", want: `a|b|1|0 / b|nan|1|0 / warning g:2: "nan" usually means a missing value…`},
	{name: "equal names in NetworkX's list", in: "1 2.0 {}\n2 3 {}\n", want: `1|2.0|1|0 / 2|3|1|0 / warning g:1: "2.0" and "2" are the same number…`},
	{name: "a missing name in records", in: missingInRecords, want: `a|NA|1|0 / a|b|1|0 / warning g:1: "NA" usually means a missing value…`},
	{name: "skipped in records", in: missingInRecords, opts: text.Options{SkipInvalid: true, Strict: true}, want: `a|b|1|0 / warning g: skipped 1 invalid row, the first on line 1: "NA" stands for a missing name`},
	{name: "trusted in records", in: missingInRecords, opts: text.Options{Trust: true}, want: "a|NA|1|0 / a|b|1|0"},
	{name: "a listed vertex is meant", in: `{"nodes":[{"id":"a"},{"id":"NA"}],"links":[{"source":"a","target":"NA"}]}`, want: "a|NA|1|0 / +a / +NA"},
	{name: "a placeholder in records", in: `[{"u":"a","v":"b","w":3},{"u":"b","v":"c","w":-9999}]`, want: `a|b|3|0 / b|c|-9999|0 / warning g:1: the weight "-9999" often means…`},
	{
		name: "times in records", in: `[{"u":"a","v":"b","hour":1,"w":3},{"u":"a","v":"b","hour":2,"w":4}]`,
		want: `a|b|3|0 / a|b|4|0 / warning g:1: "a" and "b" come again with another value in "hour", but that column is ignored and all the rows make one graph; ` +
			"for costs that change over time, read it with kmst series --time hour, once it is saved as CSV",
	},
	{name: "operations", in: "add 1 2 5\nadd 2 3 1\n", want: "g:1: this looks like a list of kmst's operations; read it with kmst run --ops"},
}

func TestDoubts(t *testing.T) { runGraphCases(t, doubtCases) }
