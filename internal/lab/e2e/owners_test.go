//go:build unix

package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// owner waits for a graph to have an engine, and returns the node that runs its coordinator.
func (d deployment) owner(t *testing.T, name string) *fleet.Node {
	t.Helper()
	at := -1
	eventually(t, func() error {
		address := listed(t, d.Nodes[0], name).GetOwner()
		at = slices.Index(d.Addresses(), address)
		return unless(at >= 0, "the graph %s has the owner %q", name, address)
	})
	return d.Nodes[at]
}

// awaitHosts waits until exactly so many nodes host clusters.
func (d deployment) awaitHosts(t *testing.T, count int) {
	t.Helper()
	d.awaitStatus(t, fmt.Sprintf("%d nodes host clusters", count), func(s status) bool {
		return len(slices.DeleteFunc(slices.Clone(d.Nodes), func(n *fleet.Node) bool { return s.of(n).Clusters == 0 })) == count
	})
}

// total sums a metric over all the nodes, which must be running.
func (d deployment) total(t *testing.T, series string) (sum float64) {
	t.Helper()
	for _, n := range d.Nodes {
		sum += metric(t, n, series)
	}
	return sum
}

// logged counts a text in all the logs. Unlike a metric, that outlasts a node's process.
func (d deployment) logged(text string) (times int) {
	for _, n := range d.Nodes {
		times += strings.Count(logOf(n), text)
	}
	return times
}

func TestCoordinatorsSpreadByLoad(t *testing.T) {
	t.Parallel()
	const graphs = 6
	d := found(t, 2)
	awaitEvenShares := func() {
		t.Helper()
		for _, n := range d.Nodes {
			eventually(t, func() error {
				got := int(metric(t, n, "kmst_coordinators"))
				return unless(got == graphs/len(d.Nodes), "%s runs %d of %d coordinators", n.Address, got, graphs)
			})
		}
	}
	for i := range graphs {
		loadTriangle(t, d.Nodes[0], fmt.Sprint("g", i))
	}
	awaitEvenShares()

	start(t, d.add(t, "--join", d.Nodes[0].Address))
	awaitEvenShares()
	if d.total(t, "kmst_coordinator_moves_total") == 0 {
		t.Error("no move was counted")
	}
	for i := range graphs {
		advance := fmt.Sprintf(`{"graph":"g%d","client":"c","sequence":1,"ops":[{"advance":2}]}`, i)
		equals(t, apply(t, d.Nodes[0], advance), `{"done":1,"t":2,"records":[`+itsSwap+`]}`)
	}
}

func TestGraphIsSpreadOnceItHasGrown(t *testing.T) {
	t.Parallel()
	d, w := found(t, 2), workload{graph: randomGraph(t, spreadFrom-1)}
	before, growth, after := "advance 0.1\nweight\n", "add 0 new 0.5\nweight\n", "advance 0.2\nforest\nweight\n"
	run := w.create(t, d, "g")
	run.feed([]string{before})
	d.awaitHosts(t, 1)
	run.feed([]string{growth})
	d.awaitHosts(t, 2)
	run.feed([]string{after})
	same(t, "the output", run.succeeds(), w.embedded(t, before, growth, after))
}

func TestGraphSleepsAndWakes(t *testing.T) {
	t.Parallel()
	for kind, least := range map[string]int{"whole": 2 * edges, "spread": spreadFrom} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			d := found(t, 1, "--sleep-after", "300ms", "--spread-from", fmt.Sprint(least))
			n, g := d.Nodes[0], store(t, d, "g")
			eventually(t, func() error {
				info := listed(t, n, "g")
				return unless(info.Asleep && info.Owner == "" && metric(t, n, "kmst_coordinators") == 0, "the graph is %v", info)
			})
			d.awaitHosts(t, 0)
			builds := metric(t, n, "kmst_engine_builds_total")
			g.works(t)
			if metric(t, n, "kmst_engine_builds_total") == builds {
				t.Error("the graph answered without a new engine")
			}
		})
	}
}

// A busy machine can cost an engine at any time, as by an election that is slow to find it. So each loss is repeated until it costs none.
func TestEngineOutlivesOtherNodes(t *testing.T) {
	t.Parallel()
	d := found(t, 3)
	g := store(t, d, "g")
	outlives := func(t *testing.T, sign string, pick func(leader, owner *fleet.Node) *fleet.Node) {
		eventually(t, func() error {
			g.check(t)
			d.awaitHosts(t, 3)
			victim := pick(d.leader(t, 3), d.owner(t, "g"))
			builds, signs := d.logged("building an engine"), d.logged(sign)
			kill(t, victim)
			g.works(t)
			builds, signs = d.logged("building an engine")-builds, d.logged(sign)-signs
			start(t, victim)
			return unless(builds == 0 && signs > 0, "%d engines were built, and %q was logged %d times", builds, sign, signs)
		})
	}
	t.Run("the leader", func(t *testing.T) {
		outlives(t, "kept an engine", func(leader, _ *fleet.Node) *fleet.Node { return leader })
	})
	t.Run("a host", func(t *testing.T) {
		outlives(t, "rebuilt lost clusters", func(leader, owner *fleet.Node) *fleet.Node { return d.except(leader, owner)[0] })
	})
}
