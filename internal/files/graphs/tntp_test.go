package graphs

import (
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const oldTNTP = "<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n" +
	"~ links from 1 to 4\n" +
	"~ \tInit node \tTerm node \tCapacity \tLength (ft)\tFree Flow Time (min)\tB\t;\n" +
	"\t1\t2\t900\t6\t2.5\t0.15\t;\n~ a comment\n2 4 900 5 7 0.15;\n"

var tntpCases = []graphCase{
	{name: "length by default", in: oldTNTP, want: "1|2|6|0 / 2|4|5|0 / +3"},
	{name: "old names", in: oldTNTP, opts: text.Options{EndWeight: "free_flow_time"}, want: "1|2|6|-3.5 / 2|4|5|2 / +3"},
	{name: "length before cost", in: "~ init_node term_node cost length ;\n1 2 3 4 ;\n", want: "1|2|4|0"},
	{name: "no header", in: "<NUMBER OF NODES> 2\n1 2 900 6 3 ;\n", opts: text.Options{Weight: "free_flow_time"}, want: "1|2|3|0"},
	{name: "no links", in: "<NUMBER OF NODES> 2\n", want: "+1 / +2"},
	{
		name: "wrong counts", in: "<NUMBER OF NODES> 1\n<NUMBER OF LINKS> 2\n1 2 900 6 3 ;\n",
		want: "1|2|6|0 / warning g:1: the header declares 1 vertex but the edges use 2 / warning g:2: the header declares 2 edges but the file has 1",
	},
	{
		name: "unknown column", in: oldTNTP, opts: text.Options{Weight: "toll"},
		want: `g:6: --weight: no column is named "toll"; the columns are "Init node", "Term node", "Capacity", "Length (ft)", "Free Flow Time (min)", "B"`,
	},
	{name: "short row", in: oldTNTP + "1 3 900 ;\n", want: `g:10: column 4 ("Length (ft)"): missing; the row has only 3 fields` + orSkip},
	{name: "two rows on a line", in: oldTNTP + "1 3 9 1 1 1 ; 3 1\n", want: `g:10: text after the ; that ends the row: "3 1"`},
	{name: "bad count", in: "<NUMBER OF NODES> many\n", want: `g:1: "many" is not a count`},
	{name: "trips", in: "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\n", want: "g:2: this is a TNTP table of trips, not a network; use the _net file"},
}

func TestTNTP(t *testing.T) { runGraphCases(t, tntpCases) }
