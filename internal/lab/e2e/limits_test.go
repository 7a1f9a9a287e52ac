//go:build unix

package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func TestDifferentRequestIsNoRepeat(t *testing.T) {
	t.Parallel()
	n := found(t, 1).Nodes[0]
	loadTriangle(t, n, "g")
	for _, sequence := range []string{``, `"sequence":4,`} {
		add := func(v string) string {
			return fmt.Sprintf(`{"graph":"g","client":"c",%s"ops":[{"add":{"u":"a","v":"%s%d"}}]}`, sequence, v, len(sequence))
		}
		first := call(t, n, "Apply", add("x"))
		first.is(t, http.StatusOK, `TYPE_CHANGE`)
		call(t, n, "Apply", add("y")).is(t, http.StatusBadRequest, "a different request")
		call(t, n, "Apply", " "+add("x")).is(t, http.StatusOK, first.body)
	}
	loadTriangle(t, n, "g")
	call(t, n, "Load", `{"graph":"g","id":"g","last":true,"vertices":["other"]}`).is(t, http.StatusBadRequest, "a different part 0")
	call(t, n, "LoadEdges", `{"graph":"g","id":"g"}`).is(t, http.StatusBadRequest, "a different part 0")
	if g := listed(t, n, "g"); g.Edges != 5 {
		t.Errorf("the graph is %v, want 5 edges", g)
	}
}

func listed(t *testing.T, n *fleet.Node, name string) *wire.GraphInfo {
	t.Helper()
	for _, g := range parse(t, new(wire.ListResponse), call(t, n, "List", "{}").body).Graphs {
		if g.Graph == name {
			return g
		}
	}
	return nil
}

// With this budget, the names in one answer may take 16 MiB.
func TestAnswersAreBoundedInBytes(t *testing.T) {
	t.Parallel()
	d, hub := found(t, 1, "--memory", "128MiB"), strings.Repeat("h", 100_000)
	var star strings.Builder
	for leaf := range 200 {
		fmt.Fprintf(&star, "%s %d %d\n", hub, leaf, leaf)
	}
	file, n := tempFile(t, star.String()), d.Nodes[0]
	// The command takes the forest as a stream when it is refused in one piece.
	same(t, "the forest", d.kmst(t, "forest", file, "--graph", "g", "--json").succeeds(), launch(t, "forest", file, "--json").succeeds())
	call(t, n, "Apply", `{"graph":"g","ops":[{"forest":{}}]}`).is(t, http.StatusTooManyRequests, "the call Forest streams")
	equals(t, apply(t, n, `{"graph":"g","ops":[{"advance":1},{"forest":{}}]}`), `{"done":1,"t":1}`)

	queries := strings.Repeat(`,{"bottleneck":{"u":"0","v":"1"}}`, 5000)[1:]
	answer := call(t, n, "Apply", `{"graph":"g","ops":[`+queries+`]}`)
	if done := parse(t, new(wire.ApplyResponse), answer.body).Done; done == 0 || len(answer.body) > 16<<20 {
		t.Errorf("%d queries were answered in %d bytes", done, len(answer.body))
	}
	if builds := metric(t, n, "kmst_engine_builds_total"); builds != 1 {
		t.Errorf("the engine was built %v times", builds)
	}
}

func randomGraph(t *testing.T, edges int) (file string) {
	return tempFile(t, launch(t, "gen", "random", "--edges", fmt.Sprint(edges)).succeeds())
}

func TestGraphThatCannotFitIsRefusedByName(t *testing.T) {
	long(t)
	t.Parallel()
	d, file := found(t, 1, "--memory", "16MiB"), randomGraph(t, 100_000)
	n, load := d.Nodes[0], func(name string) *process { return d.kmst(t, "sweep", file, "--graph", name, "--to", "0") }
	load("first").succeeds()
	load("second").fails(1, `the graph "second" does not fit in memory beside the other graphs`)
	awaitGraphs(t, n, 1)
	growth := strings.Repeat(`,{"set":{"u":"a","v":"b"}}`, 60_000)[1:]
	call(t, n, "Apply", `{"graph":"first","ops":[`+growth+`]}`).is(t, http.StatusTooManyRequests, "does not fit in memory")

	kill(t, n)
	n.Flags = append(n.Flags, "--memory", "8MiB")
	start(t, n)
	if why := listed(t, n, "first").GetSuspended(); !strings.Contains(why, "does not fit in memory: "+n.Address) {
		t.Errorf("with half the memory, the graph is suspended because %q", why)
	}
	send(t, plainHTTP, callRequest(t, n, "Describe", `{"graph":"first"}`)).is(t, http.StatusServiceUnavailable, "does not fit in memory")
	d.kmst(t, "drop", "first").succeeds()
}

func TestGraphWhoseBuildKilledANodeIsSuspended(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 1)
	n := d.Nodes[0]
	d.kmst(t, "sweep", randomGraph(t, 400_000), "--graph", "g", "--to", "0").succeeds()
	// dies restarts the node, and has it die in a build, whether or not that must be asked for.
	dies := func() {
		eventually(t, func() error {
			kill(t, n)
			begun, built := strings.Count(logOf(n), "building an engine"), strings.Count(logOf(n), "built an engine")
			start(t, n)
			d.leader(t, 1)
			go statusOf(callRequest(t, n, "Describe", `{"graph":"g"}`))
			killOnLog(t, n, "building an engine", begun)
			inTime := strings.Count(logOf(n), "built an engine") == built
			start(t, n)
			return unless(inTime, "the build was too quick to be killed")
		})
	}

	dies()
	loadTriangle(t, n, "small")
	awaitLog(t, n, "graph=small", 2) // the leader has by now had the chance to build both
	begun := strings.Count(logOf(n), "building an engine")
	if why := listed(t, n, "g").GetSuspended(); !strings.Contains(why, n.Address+" was lost") || metric(t, n, "kmst_engine_builds_total") != 1 {
		t.Fatalf("the graph is suspended because %q, after %d builds", why, begun)
	}
	if text := d.kmst(t, "graphs").succeeds(); !strings.Contains(text, "suspended") {
		t.Errorf("kmst graphs says:\n%s", text)
	}
	call(t, n, "Describe", `{"graph":"g"}`).is(t, http.StatusOK, "400000")
	if why := listed(t, n, "g").GetSuspended(); why != "" {
		t.Errorf("after a call has built it, the graph is suspended because %q", why)
	}

	d.kmst(t, "drop", "small").succeeds()
	dies()
	dies()
	d.leader(t, 1)
	send(t, plainHTTP, callRequest(t, n, "Describe", `{"graph":"g"}`)).is(t, http.StatusServiceUnavailable, "times in a row")
	d.kmst(t, "drop", "g").succeeds()
}
