package graphcmd

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

// A stored graph cannot list its edges, so the stream learns of them by its refusals.
func TestStreamOnAGraphThatItCannotList(t *testing.T) {
	graph, err := kmst.Open(t.Context(), kmst.FromReader(strings.NewReader("1 2 5\n2 3 6\n"), "g", kmst.ReadOptions{}), kmst.Options{Quiet: true})
	if err != nil {
		t.Fatal(err)
	}
	defer graph.Close()
	var out, said strings.Builder
	c := console.Console{Out: &out, Err: &said}
	s := session{Console: c, graph: graph, out: printing.New(c, true)}
	in := &console.Input{Reader: strings.NewReader("# 3 9\n1 2 1\n1 1 2\n0 8 9\n0 3 2\n"), Name: "s"}
	if err := s.run(t.Context(), in, kmst.RunOptions{Query: true}, false); err != nil {
		t.Fatal(err)
	}
	want := strings.Repeat(`{"type":"weight","t":0,"weight":11,"slope":0,"components":1}`+"\n", 3) +
		`{"type":"weight","t":0,"weight":5,"slope":0,"components":2}` + "\n"
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
	if got := said.String(); !strings.HasPrefix(got, "warning: s: 2 insertions of edges that were present and 1 deletion") {
		t.Errorf("got %q", got)
	}
}
