//go:build unix

package e2e

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

func TestGroupsAndSavedSwapsOnADeployment(t *testing.T) {
	t.Parallel()
	d := found(t, 1)
	// asEmbedded runs a command on the deployment with some arguments, and in one process with others.
	asEmbedded := func(command string, remote []string, embedded ...string) {
		t.Helper()
		got := d.kmst(t, slices.Concat(strings.Fields(command), remote)...).wait()
		want := launch(t, slices.Concat(strings.Fields(command), embedded)...).wait()
		if want.status != 0 || want.out == "" {
			t.Fatalf("%s, embedded: %v", command, want)
		}
		same(t, command, got.out+got.err, want.out+want.err)
	}

	// The first vertex has only a loop, and c is first mentioned by an edge outside the forest.
	graph := tempFile(t, "z z 1\nc a 0\nb a 5 -1\nb c 3\nd c 4 0.5\n")
	asEmbedded("groups --count 3 --json", []string{graph, "--graph", "least"}, graph)
	asEmbedded("groups --threshold 4 --json", []string{graph, "--maximum", "--graph", "g"}, graph, "--maximum")
	asEmbedded("groups --linkage --json --at 2.5", []string{"--graph", "g"}, graph, "--maximum")
	d.kmst(t, "groups", "--graph", "g", "--count", "2", "--at", "1").fails(2, "in the past")
	d.kmst(t, "run", "--graph", "g", "--ops", tempFile(t, "vertex alone\ndelvertex b\n")).succeeds()
	same(t, "the groups after updates", d.kmst(t, "groups", "--graph", "g", "--threshold", "1", "--output", "-").succeeds(),
		"vertex,group\nz,1\nc,2\nd,2\na,3\nalone,4\n")

	// This graph comes back in several parts.
	large := tempFile(t, launch(t, "gen", "random", "--edges", "70000").succeeds())
	asEmbedded("groups --count 100 --at 0.5 --output -", []string{large, "--graph", "large"}, large)

	asEmbedded("sweep --quiet --swaps -", []string{islands}, islands)
	d.kmst(t, "forest", islands, "--graph", "islands").succeeds()
	asEmbedded("run --quiet --swaps -", []string{"--graph", "islands", "--ops", islandsOps}, islands, "--ops", islandsOps)
	d.kmst(t, "groups", "--graph", "absent", "--linkage", "--labels", filepath.Join(t.TempDir(), "labels")).fails(1, "no such graph")

	temporary, err := d.connect(t).Create(bounded(t), "", nil, kmst.Options{})
	must(t, err)
	defer temporary.Close()
	if _, err := temporary.Hierarchy(bounded(t)); !errors.Is(err, kmst.ErrInvalid) {
		t.Errorf("the hierarchy of a temporary graph gave %v", err)
	}
}
