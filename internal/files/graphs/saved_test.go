package graphs

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const (
	path3     = "a,b,1\nb,c,2\nc,d,3\n"
	list3     = "a b 1\nb c 2\nc d 3\n"
	path3Read = "a|b|1|0 / b|c|2|0 / c|d|3|0"
)

// savedCases are files as people and their spreadsheets save them.
var savedCases = []graphCase{
	{name: "odd spaces in a header", in: "\u00a0FROM\u00a0,To\u200b,Cost（€）\n" + path3, want: path3Read},
	{name: "separator line", in: "sep=;\nfrom;to\nx;y\n", want: "x|y|1|0"},
	{name: "notes above a header", in: "Made,2024\nfrom,to,w\n" + path3, want: path3Read + ` / warning g:1: skipped "Made,2024" above the header`},
	{name: "title above a header with spaces", in: "Our roads\nu v w\n" + list3, want: path3Read + ` / warning g:1: skipped "Our roads" above the header`},
	{name: "title without a header", in: "Our roads\n" + path3, want: path3Read + ` / warning g:1: skipped "Our roads" above the first row`},
	{name: "title above a list", in: "Roads of our town\n" + list3, want: path3Read + ` / warning g:1: skipped "Roads of our town" above the first row`},
	{name: "title above counts", in: "Roads\n3\n1\n1 2 5\n", want: `1|2|5|0 / +3 / warning g:1: skipped "Roads" above the first row`},
	{
		name: "title or edge", in: "Our roads\n" + list3,
		want: "Our|roads|1|0 / " + path3Read + ` / warning g:1: "Our roads" is unlike the rows below it, but is taken for an edge; if it is a header or a title, give --skip-lines 1`,
	},
	{name: "title, settled", in: "Our roads\n" + list3, opts: text.Options{SkipLines: 1}, want: path3Read},
	{name: "edge, settled", in: "Our roads\n" + list3, opts: text.Options{Format: "edgelist"}, want: "Our|roads|1|0 / " + path3Read},
	{name: "notes without a header", in: "Made,today\n" + path3, want: `g:2: the row has 3 fields, but the columns are "source", "target"; "Made,today" is unlike the rows below it, but is taken for an edge; if it is a header or a title, give --skip-lines 1`},
	{name: "a faulty row is no title", in: "New York Boston 5\n" + list3, want: `g:1: weight: "Boston" is not a number…`},
	{name: "margin", in: ",,a,b,1\n,,b,c,2\n", want: "a|b|1|0 / b|c|2|0"},
	{name: "margin of tabs", in: "\tNew York\tb\t1\n\tb\tc\t2\n", want: "New York|b|1|0 / b|c|2|0"},
	{name: "totals", in: "u,v,w\n" + path3 + "Grand total:,,6\n", want: path3Read + " / warning g:5: skipped a row of totals"},
	{name: "a vertex named Total", in: "u,v,w\nTotal,b,6\n", want: "Total|b|6|0"},
	{name: "guarded names", in: "u,v,w\n'=a,''-b,1\n'c,d,2\n", want: "=a|'-b|1|0 / 'c|d|2|0"},
	{name: "accents apart", in: "u,v,w\ne\u0301,b,1\né,c,2\n", want: "e\u0301|b|1|0 / e\u0301|c|2|0 / " + `warning g:3: "é" is spelt with its accents both joined and apart…`},
	{name: "accents joined first", in: "u,v,w\né,b,1\ne\u0301,c,2\n", want: "é|b|1|0 / é|c|2|0 / warning g:3…"},

	{name: "names that look alike", in: "u,v,w\nSt Ives,b,1\nst\u00a0ives.,B,2\n", want: "St Ives|b|1|0 / st\u00a0ives.|B|2|0 / " + `warning g:3: "st\u00a0ives." and "St Ives" are read as two vertices…`},
	{name: "a formula that failed", in: "a\tb\t1\nb\tc\t#N/A\n", want: `g:2: column 3 ("weight"): "#N/A" is not a number` + orSkip},

	{name: "empty column of names", in: "a\t\t1\t5\nb\t\t2\t6\n", want: "g:1: a column is empty in every row…"},
	{name: "empty column", in: "a\tb\t\t1\nb\tc\t\t2\n", want: "g:1: a column is empty in every row; give --format edgelist…"},
	{name: "empty column, chosen", in: "a\tb\t\t1\nb\tc\t\t2\n", opts: text.Options{Weight: "4"}, want: "a|b|1|0 / b|c|2|0"},
	{name: "empty column, a list", in: "a\tb\t\t1\nb\tc\t\t2\n", opts: text.Options{Format: "edgelist"}, want: "a|b|1|0 / b|c|2|0"},
	{name: "empty column, TSV", in: "a\tb\t\t1\n", opts: text.Options{Format: "tsv"}, want: `g:1: column 3 ("weight"): empty cell…`},
	{name: "empty second column", in: "0\t\t1\t5\n1\t\t2\t6\n", want: "0|1|5|0 / 1|2|6|0 / warning g:1: two tabs after the first name are read as one…"},
	{name: "extra columns", in: "7,a,b,x,5\n", want: `g:1: the row has 5 fields, but the columns are "source", "target", "weight", "slope"; choose among them by number…`},
	{name: "extra columns, chosen", in: "7 a b x 5\n", opts: text.Options{Source: "2", Target: "3", Weight: "5"}, want: "a|b|5|0"},
	{name: "forced CSV", in: "a b,c 5\n", opts: text.Options{Format: "csv"}, want: "a b|c 5|1|0"},

	{
		name: "invalid rows", in: "u,v,w\na,b,\nb,c,NaN\n,c,1\nc\nc,d,3\n", opts: text.Options{SkipInvalid: true},
		want: `c|d|3|0 / warning g: skipped 4 invalid rows, the first on line 2: column 3 ("w"): empty cell where a number is needed`,
	},
	{name: "invalid rows of a list", in: "2 2\n1 2 NaN\n1 2 3\n", opts: text.Options{SkipInvalid: true}, want: "1|2|3|0 / warning g: skipped 1 invalid row, the first on line 2…"},
	{name: "nothing to randomise", in: path3, opts: text.Options{RandomWeights: new(uint64)}, want: path3Read + " / warning g: every edge has a weight…"},
}

func TestSavedFiles(t *testing.T) { runGraphCases(t, savedCases) }

// weights is a table with the given delimiter and cells, each in a row of its own.
func weights(delimiter string, cells ...string) string {
	content := "u,v,w\n"
	for range cells {
		content += "a,b,\"%s\"\n"
	}
	content = strings.ReplaceAll(content, ",", delimiter)
	for _, cell := range cells {
		content = strings.Replace(content, "%s", cell, 1)
	}
	return content
}

var numberCases = []graphCase{
	{name: "commas", in: weights(",", "1,234", "-1,234,567.5"), want: "a|b|1234|0 / a|b|-1.2345675e+06|0"},
	{name: "points", in: weights(";", "1.234", "2,5", "1.234,5"), want: "a|b|1234|0 / a|b|2.5|0 / a|b|1234.5|0"},
	{name: "spaces and apostrophes", in: weights(";", "1\u00a0234,5", "12\u202f345", "1 000", "1'001"), want: "a|b|1234.5|0 / a|b|12345|0 / a|b|1000|0 / a|b|1001|0"},
	{name: "lakhs", in: weights(",", "1,23,456"), want: "a|b|123456|0"},
	{name: "bad groups", in: weights(",", "1,23,45"), want: `g:2: column 3 ("w"): "1,23,45" is not a number; write it like 1234.5` + orSkip},
	{name: "ambiguous", in: weights(",", "1,234"), want: `g:2: "1,234" is ambiguous; give --decimal comma for 1.234, or --decimal point for 1234`},
	{name: "settled as thousands", in: weights(",", "1,234"), opts: text.Options{Decimal: "point"}, want: "a|b|1234|0"},
	{name: "settled as a fraction", in: weights(",", "1,234"), opts: text.Options{Decimal: "comma"}, want: "a|b|1.234|0"},
	{name: "perhaps thousands", in: weights(";", "1.234"), want: `a|b|1.234|0 / warning g:2: "1.234" is read as a decimal fraction; if the mark separates thousands, give --decimal comma`},
	{name: "one stray comma", in: weights(",", "1.234", "2,5"), want: `a|b|1234|0 / a|b|2.5|0 / warning g:2: the mark in "1.234" is read as separating thousands, because of "2,5" on line 3…`},
	{name: "mixed", in: weights(";", "1.5", "2,5"), opts: text.Options{SkipInvalid: true}, want: `g:3: column 3 ("w"): "2,5" and "1.5" on line 2 mix point and comma; use one decimal mark`},
	{name: "against the flag", in: weights(";", "1.5"), opts: text.Options{Decimal: "comma"}, want: `g:2: column 3 ("w"): "1.5" does not have the mark that --decimal names`},
	{name: "a list", in: "a b 1.234,5 -0,5\n", opts: text.Options{Decimal: "comma"}, want: "a|b|1234.5|-0.5"},
	{name: "a list against the flag", in: "a b 0.5\n", opts: text.Options{Decimal: "comma"}, want: `g:1: "0.5" is not a number; write it like 1234,5`},
}

func TestNumbersOfTables(t *testing.T) { runGraphCases(t, numberCases) }

// The number that tells comes after the part of the file that is previewed.
func TestLateEvidenceOfTheMark(t *testing.T) {
	in := weights(",", "1,234") + strings.Repeat("a,b,1\n", 16<<10) + "a,b,0.5\n"
	if got := outcome(t, strings.NewReader(in), text.Options{}); !strings.HasSuffix(got, `"0.5" puts "1,234" on line 2 in doubt; `+adviceDecimal) {
		t.Errorf("got %.200s", got)
	}
}
