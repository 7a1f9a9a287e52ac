package graphs

import (
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const threeNumbered = "1|2|5|0 / 1|3|7|0 / 2|3|3|0 / +1 / +2 / +3"

var matrixCases = []graphCase{
	{name: "labelled", in: ",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0\n", want: "A|B|1|0 / A|C|2|0 / B|C|3|0 / +A / +B / +C"},
	{name: "numbered", in: "\t1\t2\n1\t0\t5\n2\t5\t0\n", want: "1|2|5|0 / +1 / +2"},
	{name: "three rows are edges", in: "0 5 7\n5 0 3\n7 3 0\n",
		want: "0|5|7|0 / 5|0|3|0 / 7|3|0|0 / warning g:1: each row is read as one edge, but this looks like a matrix of distances; if it is one, give --format matrix…"},
	{name: "named as edges", in: "0 5 7\n5 0 3\n7 3 0\n", opts: text.Options{Format: formatEdgeList}, want: "0|5|7|0 / 5|0|3|0 / 7|3|0|0"},
	{name: "named as a matrix", in: "0 5 7\n5 0 3\n7 3 0\n", opts: text.Options{Format: "matrix"}, want: "0|1|5|0 / 0|2|7|0 / 1|2|3|0 / +0 / +1 / +2"},
	{name: "a flag of matrices", in: "0 5 7\n5 0 0\n7 0 0\n", opts: text.Options{Zeros: "none"}, want: "0|1|5|0 / 0|2|7|0 / +0 / +1 / +2"},
	{name: "fractions are no vertices", in: "0 .5 7\n.5 0 3\n7 3 0\n", want: "0|1|0.5|0 / 0|2|7|0 / 1|2|3|0 / +0 / +1 / +2"},
	{name: "four rows", in: "0,1,2,3\n0,0,4,5\n0,0,0,6\n0,0,0,0\n",
		want: "0|1|1|0 / 0|2|2|0 / 0|3|3|0 / 1|2|4|0 / 1|3|5|0 / 2|3|6|0 / +0 / +1 / +2 / +3 / warning g:1: this is read as a matrix, though each row could be one edge…"},
	{name: "no columns to choose", in: "0 5\n5 0\n", opts: text.Options{Format: "matrix", Weight: "2"}, want: "g:1: this file has no named columns…"},
	{name: "an unknown meaning of zero", in: "0 5\n5 0\n", opts: text.Options{Format: "matrix", Zeros: "x"}, want: `g: --zeros is "x", and must be one of edge, none`},
	{name: "no workbook", in: "a b 1\n", opts: text.Options{Sheet: "costs"}, want: "a|b|1|0 / warning g: --sheet is for workbooks, and changes nothing here"},
	{name: "no matrix", in: "a b 0\n", opts: text.Options{Zeros: "none"}, want: "a|b|0|0 / warning g: --zeros is for a matrix that lists every entry, and changes nothing here"},
	{name: "TSPLIB", in: "NAME: x\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n5 7 3\nEOF\n", want: threeNumbered},

	{name: "a symmetric array", in: "%%MatrixMarket matrix array real symmetric\n%\n3 3\n0\n5\n7\n0\n3\n0\n", want: threeNumbered},
	{name: "an array is by columns", in: "%%MatrixMarket matrix array integer general\n2 2\n0\n5\n9\n0\n", opts: text.Options{Triangle: "lower"}, want: "1|2|5|0 / +1 / +2"},
	{name: "zeros in an array", in: "%%MatrixMarket matrix array real symmetric\n2 2\n0\n0\n0\n", want: `1|2|0|0 / +1 / +2 / warning g:3: the matrix has 0 for "1" and "2"…`},
	{name: "an oblong array", in: "%%MatrixMarket matrix array real general\n2 3\n", want: "g:2: the matrix is 2 by 3, and only a square one is a graph"},
	{name: "unsigned entries", in: "%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 1\n1 2 5\n", want: "1|2|5|0"},
	{name: "sizes in a comment", in: "%MatrixMarket matrix coordinate pattern general\n% 3 3 1\n2 1\n", want: "2|1|1|0 / +3"},
	{name: "sizes in a comment too", in: "%MatrixMarket matrix coordinate real general\n% 3 3 1\n2 2 1\n2 1 4\n", want: "2|1|4|0"},
	{name: "no banner", in: "3 3 1\n1 2 5\n", want: `3|3|1|0 / 1|2|5|0 / warning g:1: "3 3 1" is read as an edge, but looks like the sizes of a sparse matrix; if it is, give --format mtx`},
	{name: "no banner, but named", in: "3 3 1\n1 2 5\n", opts: text.Options{Format: "mtx"}, want: "1|2|5|0 / +3"},
	{name: "a loop comes first", in: "3 3 2\n1 2 5\n", want: "3|3|2|0 / 1|2|5|0"},
}

func TestMatrices(t *testing.T) { runGraphCases(t, matrixCases) }
