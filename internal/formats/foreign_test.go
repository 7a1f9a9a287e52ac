package formats

import "testing"

const notSupported = " files are not supported; convert it to an edge list or CSV"

var foreignCases = []graphCase{
	{name: "xlsx", in: "PK\x03\x04\x14\x00", want: "g:1: ZIP or Excel files are not supported; unpack it, or save it as CSV"},
	{name: "JSON", in: "{\n \"nodes\": []\n}\n", want: "g:1: JSON" + notSupported},
	{name: "DOT", in: "graph {\na -- b\n}\n", want: "g:1: Graphviz DOT" + notSupported},
	{name: "GML", in: "Creator \"x\"\ngraph\n[\n", want: "g:1: GML" + notSupported},
	{name: "Pajek", in: "*Vertices 2\n1 \"a\"\n", want: "g:1: Pajek" + notSupported},
	{name: "TSPLIB", in: "NAME: x\nTYPE: TSP\n", want: "g:1: TSPLIB" + notSupported},
	{name: "NetworkX", in: "a b {'weight': 3, 'x': 1}\n", want: "g:1: NetworkX attribute" + notSupported},
}

func TestForeign(t *testing.T) { runGraphCases(t, foreignCases) }
