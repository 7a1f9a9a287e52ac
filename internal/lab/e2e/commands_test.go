//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

const islands, islandsOps = "../../../examples/islands.csv", "../../../examples/islands.ops"

func TestCommands(t *testing.T) {
	t.Parallel()
	d := found(t, 2, "--spread-from", "2") // The islands are spread too.
	t.Run("as embedded", func(t *testing.T) { matchEmbedded(t, d) })
	t.Run("stored graphs", func(t *testing.T) { keepGraphs(t, d) })
	t.Run("status", func(t *testing.T) { reportStatus(t, d) })
	t.Run("metrics", func(t *testing.T) { reportMetrics(t, d) })
}

func matchEmbedded(t *testing.T, d deployment) {
	long(t)
	w := newWorkload(t, 10*pieces)
	badOps := tempFile(t, "advance 7\nweight\ndel Harbour Atlantis\nweight\nadvance 1\nadd a\nbottleneck Harbour x\nforest\n")
	for _, c := range []struct {
		args  []string
		fault string
	}{
		{args: []string{"forest", w.graph, "--at", "0.5", "--cluster-size", clusterSize}},
		{args: []string{"sweep", w.graph, "--from", "-0.1", "--to", "0.2", "--forest", "--json", "--cluster-size", clusterSize}},
		{args: []string{"run", w.graph, "--ops", tempFile(t, strings.Join(w.pieces, "next\n")), "--quiet"}},
		{args: []string{"run", islands, "--ops", islandsOps, "--cluster-size", "2", "--batch", "1"}},
		{args: []string{"sweep", islands}},
		{args: []string{"run", "--ops", tempFile(t, "add a b 1e308\nadd b c 1e308 key=k\nvertex \"é x\"\nforest\ndelvertex b\n"), "--json"}},
		{[]string{"run", islands, "--ops", badOps}, badOps + ":3: no such edge"},
		{[]string{"run", islands, "--ops", badOps, "--keep-going", "--json"}, badOps + ":7: "},
		{[]string{"forest", tempFile(t, "a b 1\nb c 2\nc d NaN\n")}, "file:3: "},
	} {
		got, want := d.kmst(t, c.args...).wait(), launch(t, c.args...).wait()
		if (want.status != 0) != (c.fault != "") || !strings.Contains(want.err, c.fault) {
			t.Fatalf("%v, embedded: %v", c.args, want)
		}
		same(t, fmt.Sprint("what is said by ", c.args), fmt.Sprint(got.err, got.status), fmt.Sprint(want.err, want.status))
		same(t, fmt.Sprint("the output of ", c.args), got.out, want.out)
	}

	interrupted := d.kmst(t, "run", islands, "--json")
	interrupted.hear("start")
	must(t, interrupted.command.Process.Signal(os.Interrupt))
	_, _ = interrupted.out.ReadString(0) // to the end, lest the end of its input come first
	interrupted.fails(130, "")
	for _, n := range d.Nodes {
		awaitGraphs(t, n, 0)
	}
	if log := logOf(d.Nodes[0]) + logOf(d.Nodes[1]); strings.Contains(log, abandoned) {
		t.Error("a temporary graph was left to expire")
	}
}

func keepGraphs(t *testing.T, d deployment) {
	want := events(launch(t, "sweep", islands, "--to", "12", "--json").succeeds())
	d.kmst(t, "sweep", islands, "--graph", "islands", "--to", "8", "--quiet").succeeds()
	d.kmst(t, "forest", islands, "--graph", "islands").fails(1, "kmst drop")
	d.kmst(t, "forest", "--graph", "islands", "--at", "7").fails(2, "in the past")
	later := follow(d.kmst(t, "watch", "islands", "--from", "2", "--json"), want[1:])

	byVariables := program.Command("sweep")
	byVariables.Env = append(byVariables.Env, "KMST_SERVER="+strings.Join(d.Addresses(), ","), "KMST_GRAPH=islands", "KMST_TO=12", "KMST_JSON=true")
	same(t, "the rest of the sweep", launchCommand(bounded(t), t, byVariables).succeeds(), launch(t, "sweep", islands, "--from", "8", "--to", "12", "--json").succeeds())
	later()
	same(t, "the list", d.kmst(t, "graphs", "--json").succeeds(), `{"type":"graph","name":"islands","t":12,"vertices":6,"edges":10,"seq":2}`+"\n")

	watcher := d.kmst(t, "watch", "islands", "--from", "1", "--json")
	watcher.hear("swap")
	watcher.hear("swap")
	d.kmst(t, "drop", "islands").succeeds()
	watcher.fails(1, "no such graph")
	same(t, "the watcher's output", watcher.heard.String(), strings.Join(want, ""))
	d.kmst(t, "drop", "islands").fails(1, "no such graph")
	same(t, "the list", d.kmst(t, "graphs", "--json").succeeds(), "")
	same(t, "a new graph of that name", d.kmst(t, "forest", islands, "--graph", "islands").succeeds(), launch(t, "forest", islands).succeeds())
}

func reportStatus(t *testing.T, d deployment) {
	d.kmst(t, "ready").succeeds()
	eventually(t, func() error {
		var got struct{ Nodes []kmst.Node }
		must(t, json.Unmarshal([]byte(d.kmst(t, "status", "--json").succeeds()), &got))
		leader := d.leader(t, 2)
		l, f := status(got.Nodes).of(leader), status(got.Nodes).of(d.except(leader)[0])
		good := len(got.Nodes) == 2 && l.Leader && !f.Leader && l.Voter && f.Voter && l.Alive && f.Alive
		return unless(good && l.Clusters+f.Clusters > 0 && l.Edges+f.Edges > 0, "the status is %+v", got)
	})
}

func reportMetrics(t *testing.T, d deployment) {
	eventually(t, func() error {
		leader := d.leader(t, 2)
		d.kmst(t, "sweep", islands).succeeds()
		page := get(t, leader, "/metrics")
		page.is(t, http.StatusOK, "kmst_")
		missing := slices.DeleteFunc([]string{
			"kmst_leader 1", "kmst_nodes_alive 2", `kmst_calls_total{code="ok",method="Apply"}`, "kmst_commit_seconds_bucket",
			"kmst_hosted_edges{node=" + strconv.Quote(leader.Address),
		}, func(series string) bool { return strings.Contains(page.body, "\n"+series) })
		return unless(len(missing) == 0 && metric(t, leader, "kmst_operations_total") > 0, "no operations, or none of %q", missing)
	})
}

func TestHistoryIsBounded(t *testing.T) {
	long(t)
	t.Parallel()
	d := deploy(t, fleet.Config{Env: []string{"KMST_HISTORY=4KiB", "KMST_LOG_FORMAT=json"}})
	must(t, d.Found(bounded(t), 1))
	g := store(t, d, "g")
	g.write(t, 8)
	all := events(g.embedded(t, g.pieces[:g.done]...))
	d.kmst(t, "watch", "g", "--from", "1").fails(1, "the oldest is")
	follow(d.kmst(t, "watch", "g", "--from", strconv.Itoa(len(all)-10), "--json"), all[len(all)-11:])()
	for line := range strings.Lines(logOf(d.Nodes[0])) {
		if !json.Valid([]byte(line)) {
			t.Errorf("the log is not JSON: %s", line)
		}
	}
}
