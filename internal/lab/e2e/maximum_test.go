//go:build unix

package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

func TestMaximumSurvivesARestart(t *testing.T) {
	t.Parallel()
	d, w := found(t, 2), newWorkload(t, pieces)
	before, after := strings.Join(w.pieces[:pieces/2], ""), strings.Join(w.pieces[pieces/2:], "")+"forest\n"
	embedded := func(ops string, flags ...string) string {
		return launch(t, append([]string{"run", w.graph, "--ops", tempFile(t, ops), "--json"}, flags...)...).succeeds()
	}
	first := d.kmst(t, "run", w.graph, "--ops", tempFile(t, before), "--json", "--maximum", "--graph", "g", "--cluster-size", clusterSize).succeeds()
	same(t, "the first half", first, embedded(before, "--maximum"))
	if first == embedded(before) {
		t.Fatal("the maximum and the minimum forest are the same")
	}

	kill(t, d.Nodes...)
	start(t, d.Nodes...)
	// Blank lines keep the numbers that the operations have in one run.
	second := d.kmst(t, "run", "--ops", tempFile(t, strings.Repeat("\n", strings.Count(before, "\n"))+after), "--json", "--graph", "g").succeeds()
	same(t, "both halves", unframed(first)+unframed(second), unframed(embedded(before+after, "--maximum")))

	backup := filepath.Join(t.TempDir(), "backup")
	d.kmst(t, "backup", backup).succeeds()
	want := d.kmst(t, "forest", "--graph", "g").succeeds()
	other := deploy(t, fleet.Config{})
	must(t, other.Found(bounded(t), 1))
	other.kmst(t, "restore", backup).succeeds()
	same(t, "the restored forest", other.kmst(t, "forest", "--graph", "g").succeeds(), want)
}

// unframed is an output without its start and its end.
func unframed(output string) string {
	records := strings.SplitAfter(output, "\n")
	return strings.Join(records[1:len(records)-2], "")
}
