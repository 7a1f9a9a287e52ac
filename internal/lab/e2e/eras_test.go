//go:build unix

package e2e

import (
	"fmt"
	"strings"
	"testing"

	generate "github.com/kinetic-mst/kmst/internal/lab/workload"
)

// keyedGraph returns the file of a graph in which each pair of neighbours has two edges, with keys.
func keyedGraph(t *testing.T) (file string) {
	t.Helper()
	generated, err := generate.Graph(generate.Spec{Shape: "random", Edges: edges / 2, Seed: 1})
	must(t, err)
	var text strings.Builder
	text.WriteString("source,target,key,weight,slope\n")
	for e := range generated {
		fmt.Fprintf(&text, "%s,%s,road,%v,%v\n", e.U, e.V, e.W, e.Slope)
		fmt.Fprintf(&text, "%s,%s,rail,%v,%v\n", e.U, e.V, e.W+e.Slope, -e.Slope)
	}
	return tempFile(t, text.String())
}

// sweepInEras returns the output of a sweep, and fails unless that was divided into eras.
func (d deployment) sweepInEras(t *testing.T, args ...string) string {
	t.Helper()
	before := d.total(t, "kmst_eras_total")
	output := d.kmst(t, append([]string{"sweep", "--json"}, args...)...).succeeds()
	if eras := d.total(t, "kmst_eras_total") - before; eras < 2 {
		t.Fatalf("the sweep had %v eras", eras)
	}
	return output
}

func embeddedSweep(t *testing.T, args ...string) string {
	t.Helper()
	return launch(t, append([]string{"sweep", "--json"}, args...)...).succeeds()
}

// Whether a sweep is long is judged from a sample of the clusters, so the graphs need many.
func TestSweepsInEras(t *testing.T) {
	t.Parallel()
	d, file := found(t, 3), randomGraph(t, edges)
	for name, args := range map[string][]string{
		"plain":       {file, "--to", "1"},
		"quiet":       {file, "--to", "1", "--quiet"},
		"to infinity": {file, "--to", "inf"},
		"maximum":     {file, "--to", "1", "--maximum"},
		"keyed edges": {keyedGraph(t), "--to", "1"},
	} {
		t.Run(name, func(t *testing.T) {
			same(t, "the output", d.sweepInEras(t, append(args, "--cluster-size", clusterSize)...), embeddedSweep(t, args...))
		})
	}

	want := embeddedSweep(t, file, "--to", "1")
	load := func(t *testing.T, name string) { workload{graph: file}.create(t, d, name).succeeds() }
	t.Run("quiet and watched", func(t *testing.T) {
		load(t, "watched")
		checkWatcher := follow(d.kmst(t, "watch", "watched", "--from", "1", "--json"), events(want))
		same(t, "the output", d.sweepInEras(t, "--graph", "watched", "--to", "1", "--quiet"), embeddedSweep(t, file, "--to", "1", "--quiet"))
		checkWatcher()
	})
	t.Run("an owner that does not vote", func(t *testing.T) {
		spare := d.add(t, "--join", d.Nodes[0].Address)
		start(t, spare)
		d.leader(t, 3)
		// Graphs of one size go to each node in turn.
		var names []string
		eventually(t, func() error {
			name := fmt.Sprint("g", len(names))
			names = append(names, name)
			load(t, name)
			return unless(d.owner(t, name) == spare, "the spare node owns none of %v", names)
		})
		same(t, "the output", d.sweepInEras(t, "--graph", names[len(names)-1], "--to", "1"), want)
	})
}
