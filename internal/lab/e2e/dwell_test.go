//go:build unix

package e2e

import (
	"slices"
	"strings"
	"testing"
)

func TestDwellOnADeployment(t *testing.T) {
	t.Parallel()
	d := found(t, 1)
	graph, sweep := tempFile(t, "a b 1\nb c 2 1\na c 3\nb a 9\n"), []string{"sweep", "--to", "4", "--dwell", "--quiet", "--json"}
	want := launch(t, append(sweep, graph)...).succeeds()
	same(t, "the dwell times", d.kmst(t, append(sweep, graph)...).succeeds(), want)

	// A stored graph knows only how many edges never enter the forest.
	d.kmst(t, "forest", graph, "--graph", "g").succeeds()
	got := d.kmst(t, append(sweep, "--graph", "g")...).wait()
	entered := slices.DeleteFunc(slices.Collect(strings.Lines(want)), func(line string) bool { return strings.Contains(line, `"share":0}`) })
	same(t, "the dwell times of a stored graph", got.out, strings.Join(entered, ""))
	if !strings.Contains(got.err, "lack 1 edge that never entered") {
		t.Errorf("the warning is %q", got.err)
	}
}
