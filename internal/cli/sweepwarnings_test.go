package cli

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func TestSweepWarnings(t *testing.T) {
	const (
		swapsAt1 = "u,v,w,later\na,b,1,2\na,b,2,2\n"
		swapsAt2 = "u,v,w,later\na,b,1,2\na,b,3,3\n"
	)
	for _, c := range []struct{ graph, flags, warning string }{
		{swapsAt2, "--end-weight later", "ran on to t = 2"},
		{swapsAt2, "--end-weight later --quiet --swaps -", "ran on to t = 2"},
		{swapsAt1, "--end-weight later --from 3", "ran on to t = 3"},
		{swapsAt1, "--end-weight later", ""},
		{swapsAt2, "--end-weight later --to inf", ""},
		{swapsAt2, "--slope later", ""},
		{"u,v,w,road,toll,growth\na,b,1,A1,2,-0.5\n", "", `no edge has a slope, so the forest never changes; choose a column of rates with --slope, ` +
			`or of weights at t = 1 with --end-weight (there are numbers in "toll", "growth")`},
		{"u,v,w,slope,growth\na,b,1,0,3\n", "", `(there are numbers in "growth")`},
		{"a b 1\nb c 2\n", "--strict", "stdin: no edge has a slope, so the forest never changes; give each edge a second number"},
		// The only slope is that of the last edge, which never enters the forest.
		{"a b 1\nb c 2\na c 3 1\n", "", ""},
	} {
		r := invoke(t, c.graph, strings.Fields("sweep - "+c.flags)...)
		if r.status != console.ExitDone || !strings.Contains(r.err, c.warning) || len(lines(r.err)) != min(len(c.warning), 1) {
			t.Errorf("%q with %q: got status %d and %q, want %q", c.graph, c.flags, r.status, r.err, c.warning)
		}
	}
	output(t, "a b 1\nb c 2\n", "forest", "-") // Only a sweep needs slopes.
}
