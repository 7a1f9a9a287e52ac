package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func TestSavedCSV(t *testing.T) {
	for name, c := range map[string]struct{ in, flags, want string }{
		"own rows": {
			"Roads\nid,From,To,km,note\nr1,a,b,5,\nr2,b,a,\"1,200.5\",x\nr3,b,a,2,\"x, y\"\nr4,a,b,2,again\nr5,b,c,\"1,000\",-3\n", "--weight km",
			"id,From,To,km,note\nr3,b,a,2,\"x, y\"\nr5,b,c,1000,-3\n",
		},
		"formulas":        {"u,v,w,=n\n=1+1,-5,-2,@x\n", "", "u,v,w,'=n\n'=1+1,'-5,-2,'@x\n"},
		"semicolons":      {"u;v;w\né;b;-1.234,5\n", "", "\ufeffu;v;w\né;b;-1234,5\n"},
		"no header":       {"a,b,1\nb,c,2,3\n", "", "source,target,weight,slope\na,b,1,0\nb,c,2,3\n"},
		"numbered":        {"7 a b 3 x\n", "--source 2 --target 3 --weight 4", "column 1,source,target,weight,column 5\n7,a,b,3,x\n"},
		"list":            {"a b 9\na b 1 2\n", "--at 1", "source,target,weight,slope,weight_at_t,key\na,b,1,2,3,2\n"},
		"GraphML":         {`<graphml><graph><edge id="e7" source="a" target="b"/></graph></graphml>`, "", "source,target,id\na,b,e7\n"},
		"maximum":         {"u,v,w\na,b,1\na,b,2\n", "--maximum", "u,v,w\na,b,2\n"},
		"skipped invalid": {"u,v,w\na,b,\na,b,2\n", "--skip-invalid", "u,v,w\na,b,2\n"},
	} {
		if r := invoke(t, c.in, strings.Fields("forest - --output - "+c.flags)...); r.status != console.ExitDone || r.out != c.want {
			t.Errorf("%s: got %q and %q, want %q", name, r.out, r.err, c.want)
		}
	}
}

func TestSavedRandomWeightsReadBack(t *testing.T) {
	const table = "id;from;to\n1;a;b\n2;b;c\n3;c;a\n"
	saved := output(t, table, "forest", "-", "--random-weights", "3", "--output", "-")
	want := lines(output(t, table, "forest", "-", "--random-weights", "3", "--json"))[1:]
	checkRecords(t, strings.Join(lines(output(t, saved, "forest", "-", "--json"))[1:], ""), strings.Join(want, ""))
}

func TestExtensionChoosesTheFormat(t *testing.T) {
	for name, start := range map[string]string{"f.CSV": "from,to,cost", "f.graphml": "<?xml", "f.dot": "graph ", "f.gv": "graph "} {
		path := filepath.Join(t.TempDir(), name)
		if output(t, "", "forest", islands, "--output", path) != output(t, "", "forest", islands) {
			t.Errorf("saving %s changes what is printed", name)
		}
		if got := readFile(t, path); !strings.HasPrefix(got, start) {
			t.Errorf("%s starts %.20q, want %q", name, got, start)
		}
	}
}

func TestFailedSaveLeavesTheOldFile(t *testing.T) {
	path := tempFile(t, "old")
	for graph, cause := range map[string]string{"a b x\n": "not a number", `"\x01" b`: "GraphML cannot hold"} {
		if r := invoke(t, graph, "forest", "-", "--output", path, "--output-format", "graphml"); r.status != console.ExitFailure || !strings.Contains(r.err, cause) {
			t.Errorf("got status %d and %q, want %q", r.status, r.err, cause)
		}
	}
	checkFile(t, path, "old")
	if files, err := os.ReadDir(filepath.Dir(path)); err != nil || len(files) != 1 {
		t.Errorf("got the files %v and %v, want only the old one", files, err)
	}
	below := filepath.Join(path, "f.csv")
	checkFailure(t, invoke(t, "", "forest", islands, "--output", below), "", below+": ", "")
}

// The start of a piped GRAPH is read to see whether it is a table, and must then be read again with the rest.
func TestLongPipedTableKeepsItsRows(t *testing.T) {
	var table strings.Builder
	table.WriteString("id,from,to,weight\n")
	for i := range 30_000 {
		fmt.Fprintf(&table, "r%d,%d,%d,-%d.5\n", i, i, i+1, i)
	}
	if got := output(t, table.String(), "forest", "-", "--output", "-"); got != table.String() {
		t.Errorf("a path of %d bytes is saved as %d other bytes", table.Len(), len(got))
	}
}
