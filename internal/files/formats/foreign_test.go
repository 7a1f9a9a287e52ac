package formats

import "testing"

const notSupported = " files are not supported; convert it to an edge list or CSV"

var foreignCases = []graphCase{
	{name: "xlsx", in: "PK\x03\x04\x14\x00", want: "g:1: ZIP or Excel files are not supported; unpack it, or save it as CSV"},
	{name: "JSON", in: "{\n \"nodes\": []\n}\n", want: "g:1: JSON" + notSupported},
	{name: "DOT", in: "graph {\na -- b\n}\n", want: "g:1: Graphviz DOT" + notSupported},
	{name: "GML", in: "Creator \"x\"\ngraph\n[\n", want: "g:1: GML" + notSupported},
	{name: "Pajek", in: "*Vertices 2\n1 \"a\"\n", want: "g:1: Pajek" + notSupported},
	{name: "TSPLIB", in: "NAME: x\nTYPE: TSP\n", want: "g:1: TSPLIB" + notSupported + "; kmst uncertain --radius 0 gives the tree of its points"},
	{name: "matrix", in: ",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0\n", want: "g:1: this looks like a matrix…"},
	{name: "half a matrix", in: "km;x;y;z\nx;-;1,5;2\ny;;-;3\nz;;;\n", want: "g:1: this looks like a matrix…"},
	{name: "numbered matrix", in: "\t1\t2\n1\t0\t5\n2\t5\t0\n", want: "g:1: this looks like a matrix…"},
	{name: "bare matrix", in: "0 5 7\n5 0 3\n7 3 0\n", want: "0|5|7|0 / 5|0|3|0 / 7|3|0|0 / warning g:1: this looks like a matrix of distances…"},
	{name: "bare matrix with commas", in: "0,5,7\n5,0,3\n7,3,0.0\n", want: "0|5|7|0 / 5|0|3|0 / 7|3|0|0 / warning g:1: this looks like a matrix of distances…"},
	{name: "edges like a matrix", in: "0 5 7\n5 0 3\n7 3 0\n", opts: Options{Format: formatEdgeList}, want: "0|5|7|0 / 5|0|3|0 / 7|3|0|0"},
	{name: "a path is no matrix", in: "0,1,2\n1,2,3\n2,3,4\n", want: "0|1|2|0 / 1|2|3|0 / 2|3|4|0"},
	{name: "NetworkX", in: "a b {'weight': 3, 'x': 1}\n", want: "g:1: NetworkX attribute" + notSupported},
}

func TestForeign(t *testing.T) { runGraphCases(t, foreignCases) }
