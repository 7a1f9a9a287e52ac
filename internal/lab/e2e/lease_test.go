//go:build unix

package e2e

import (
	"strings"
	"testing"
)

const abandoned = "dropping an abandoned graph"

func TestKilledClientsLeaveNothing(t *testing.T) {
	d := found(t, 1)
	n := d.Nodes[0]
	// The idle client must last for however long this test waits for its turn.
	idle := launchCommand(t.Context(), t, program.Command("run", islands, "--json", "--server", n.Address))
	killed := d.kmst(t, "run", islands, "--json")
	idle.hear("start")
	killed.hear("start")
	must(t, killed.command.Process.Kill())

	// The input stays open, so the load cannot end. Its edges fill more than one part.
	load := d.kmst(t, "forest", "-", "--graph", "cut")
	load.say(launch(t, "gen", "random", "--edges", "60000").succeeds())
	eventually(t, func() error {
		const partsOfTheOthers = 4
		parts := metric(t, n, `kmst_calls_total\{code="ok",method="Load"\}`)
		return unless(parts >= partsOfTheOthers+2, "only %v parts have been loaded", parts)
	})
	must(t, load.command.Process.Kill())
	awaitGraphs(t, n, 3)
	same(t, "the list", d.kmst(t, "graphs", "--json").succeeds(), "")
	d.kmst(t, "forest", "--graph", "cut").fails(1, "no such graph")
	want := launch(t, "forest", islands).succeeds()
	same(t, "a new graph of that name", d.kmst(t, "forest", islands, "--graph", "cut").succeeds(), want)
	if testing.Short() {
		return
	}

	t.Parallel() // only now, so that the leases run out while the other tests run
	awaitLog(t, n, abandoned, 2)
	awaitGraphs(t, n, 2)
	same(t, "the graph that took the name", d.kmst(t, "forest", "--graph", "cut").succeeds(), want)
	idle.say("weight\n")
	if out := idle.succeeds(); !strings.Contains(out, `"type":"weight"`) {
		t.Errorf("a client that was idle for longer than a lease printed %s", out)
	}
}
