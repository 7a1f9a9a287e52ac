package graphs

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

var streamAsGraphCases = []graphCase{
	{name: "DynGraphLab", in: "# 9 2\n1 1 2\n0 1 2\n", want: "g:2: this looks like a DynGraphLab stream of insertions and deletions; read it with kmst run --ops, or give --format edgelist if it is a graph"},
	{name: "settled", in: "# 9 1\n1 1 2\n", opts: text.Options{Format: "edgelist"}, want: "1|1|2|0"},
	{name: "weights beyond the vertices", in: "# 3 2\n1 2 5\n1 3 7\n", want: "1|2|5|0 / 1|3|7|0"},
	{name: "requests", in: "1 7 8 2\n4\n", want: "g:1: this looks like a stream of DP_Kruskal requests…"},
	{name: "contacts", in: "0 1 2\n20 2 3\n40 1 2\n60 1 2\n80 1 2\n120 1 2\n140 1 2\n160 1 2\n", want: "g:1: this looks like a SocioPatterns stream…"},
	{name: "times", in: strings.Repeat("1 2 1e9\n", 4), want: strings.Repeat("1|2|1e+09|0 / ", 4) + "warning g:1: column 3 looks like Unix times, but is taken for the weight…"},
}

func TestStreamAsGraph(t *testing.T) { runGraphCases(t, streamAsGraphCases) }

const notSupported = " files are not supported; convert it to an edge list or CSV"

var foreignCases = []graphCase{
	{name: "xlsx", in: "PK\x03\x04\x14\x00", want: "g:1: ZIP or Excel files are not supported; unpack it, or save it as CSV"},
	{name: "JSON", in: "{\n \"nodes\": []\n}\n", want: "g:1: JSON" + notSupported},
	{name: "DOT", in: "graph {\na -- b\n}\n", want: "g:1: Graphviz DOT" + notSupported},
	{name: "GML", in: "Creator \"x\"\ngraph\n[\n", want: "g:1: GML" + notSupported},
	{name: "Pajek", in: "*Vertices 2\n1 \"a\"\n", want: "g:1: Pajek" + notSupported},
	{name: "TSPLIB", in: "NAME: x\nTYPE: TSP\n", want: "g:1: TSPLIB" + notSupported + "; kmst uncertain --radius 0 gives the tree of its points"},
	{name: "NetworkX", in: "a b {'weight': 3, 'x': 1}\n", want: "g:1: NetworkX attribute" + notSupported},
}

func TestForeign(t *testing.T) { runGraphCases(t, foreignCases) }
