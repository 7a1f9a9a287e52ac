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

var foreignCases = []graphCase{
	{name: "JSON", in: "[[1, 2, 3]]\n", want: "g:1: an edge is not an object…"},
	{name: "NumPy", in: "\x93NUMPY\x01\x00", want: "g:1: NumPy files are not supported; save the array with numpy.savetxt"},
	{name: "TSPLIB", in: "NAME: x\nTYPE: TSP\n", want: "g:1: this TSPLIB file has neither coordinates nor a matrix…"},
}

func TestForeign(t *testing.T) { runGraphCases(t, foreignCases) }
