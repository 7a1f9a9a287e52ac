package cli

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func TestInspectShowsTheReading(t *testing.T) {
	const want = `stdin: a graph of 3 vertices, from 2 rows of edges

READING       FOUND      CHANGE WITH
format        csv        --format
delimiter     semicolon
header        line 1     --skip-lines
decimal mark  comma      --decimal
encoding      UTF-8      --encoding

COLUMN  NAME  ROLE     CHANGE WITH
1       to    target   --target
2       note  ignored
3       from  source   --source
4       cost  weight   --weight

SOURCE      TARGET  WEIGHT  SLOPE
"New York"  b       1.5     0

warning: stdin:3: "NA" usually means a missing value, but is read as one vertex; --skip-invalid leaves out its rows
`
	if got := output(t, "to;note;from;cost\nb;x;New York;1,5\nNA;y;b;2\n", "inspect", "-", "--first", "1"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestInspectAsJSON(t *testing.T) {
	const want = `{"type":"inspection","file":"stdin","kind":"graph","format":"edgelist","facts":[{"name":"format","value":"edgelist","flag":"--format"},` +
		`{"name":"delimiter","value":"white space"},{"name":"encoding","value":"UTF-8","flag":"--encoding"}],` +
		`"columns":[{"column":1,"role":"source","flag":"--source"},{"column":2,"role":"target","flag":"--target"},{"column":3,"role":"weight","flag":"--weight"}],` +
		`"first_edges":[{"source":"a","target":"b","weight":2,"slope":0}],"vertices":2,"rows":1,"warnings":[]}` + "\n"
	if got := output(t, "a b 2\n", "inspect", "-", "--json"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestInspectShowsWhatCameBeforeAnError(t *testing.T) {
	r := invoke(t, "u,v,w\na,b,1\nb,c,x\n", "inspect", "-")
	if r.status != console.ExitFailure || !strings.HasPrefix(r.err, "stdin:3: ") || !strings.Contains(r.out, "\na       b       1       0\n") {
		t.Errorf("got %+v", r)
	}
}

func TestInspectShowsOperations(t *testing.T) {
	for _, c := range []struct{ args, want []string }{
		{[]string{islandsOps}, []string{"format    kmst", "\nadvance 5\ndel Northcliff Lighthouse\n"}},
		{[]string{"--ops", tempFile(t, "date,to,from\n1970-01-02,b,a\n")}, []string{"1       date  time", "\nadvance 86400\nadd a b 1\n"}},
	} {
		got := output(t, "", append([]string{"inspect"}, c.args...)...)
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%q gives\n%swithout %q", c.args, got, want)
			}
		}
	}
}
