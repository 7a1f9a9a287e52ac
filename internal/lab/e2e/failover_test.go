//go:build unix

package e2e

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// fault befalls one of three nodes while a client and a watcher are at work.
type fault struct {
	name   string
	victim role
	// direct says that the client calls the victim rather than another node. The watcher does the opposite.
	direct       bool
	strike, heal action
	// gentle faults cost no engine: the victim's clusters are moved.
	gentle bool
}

// role is what a node does for a graph, besides hosting some of its clusters.
type role int

const (
	onlyHosts role = iota
	owns
	leads
)

// action is what is done to a node.
type action func(*fleet.Node, context.Context) error

func prompt(act func(*fleet.Node) error) action {
	return func(n *fleet.Node, _ context.Context) error { return act(n) }
}

var killNode, freezeNode, resumeNode = prompt((*fleet.Node).Kill), prompt((*fleet.Node).Freeze), prompt((*fleet.Node).Resume)

func TestStreamSurvivesKills(t *testing.T) {
	t.Parallel()
	faults := []fault{
		{name: "leader", victim: leads, direct: true, strike: killNode, heal: (*fleet.Node).Start},
		{name: "worker", strike: killNode, heal: (*fleet.Node).Start},
	}
	if !testing.Short() {
		faults = append(faults,
			fault{name: "owner", victim: owns, strike: killNode, heal: (*fleet.Node).Start},
			fault{name: "leader-behind-follower", victim: leads, strike: killNode, heal: (*fleet.Node).Start})
	}
	survive(t, faults...)
}

func TestStreamSurvivesFreezes(t *testing.T) {
	long(t)
	t.Parallel()
	survive(t,
		fault{name: "leader", victim: leads, direct: true, strike: freezeNode, heal: resumeNode},
		fault{name: "owner", victim: owns, strike: freezeNode, heal: resumeNode},
		fault{name: "worker", strike: freezeNode, heal: resumeNode})
}

func TestStreamSurvivesDrains(t *testing.T) {
	long(t)
	t.Parallel()
	survive(t,
		fault{name: "worker", direct: true, strike: (*fleet.Node).Terminate, heal: (*fleet.Node).Start, gentle: true},
		fault{name: "owner", victim: owns, strike: (*fleet.Node).Terminate, heal: (*fleet.Node).Start},
		fault{name: "leader", victim: leads, direct: true, strike: (*fleet.Node).Terminate, heal: (*fleet.Node).Start})
}

func survive(t *testing.T, faults ...fault) {
	updates := 20_000
	if testing.Short() {
		updates = 2000
	}
	d, w := found(t, 3), newWorkload(t, updates)
	want := w.embedded(t, w.pieces...)
	for _, f := range faults {
		if !t.Run(f.name, func(t *testing.T) { f.befall(t, d, w, want) }) {
			return // the deployment may lack a node
		}
	}
}

// befall strikes when a quarter of the stream has been answered, while the second
// quarter is sent. The third is not sent until the fault has come, and the last until it is healed.
func (f fault) befall(t *testing.T, d deployment, w workload, want string) {
	leader := d.leader(t, 3)
	w.create(t, d, f.name).succeeds()
	owner := d.owner(t, f.name)
	victim := map[role]*fleet.Node{onlyHosts: d.except(leader, owner)[0], owns: owner, leads: leader}[f.victim]
	clients, watchers := append(d.except(victim), victim), append([]*fleet.Node{victim}, d.except(victim)...)
	if f.direct {
		clients, watchers = watchers, clients
	}
	run := through(t, clients, "run", "--graph", f.name, "--json")
	run.hear("start")
	checkWatcher := follow(through(t, watchers, "watch", f.name, "--from", "1", "--json"), events(want))
	quarters := slices.Collect(slices.Chunk(w.pieces, pieces/4))
	run.feed(quarters[0])

	if f.victim == leads {
		d.elect(t, victim, d.except(victim)...) // in case a busy machine has caused an election
	}
	d.awaitHosts(t, 3)
	builds, moves := metric(t, leader, "kmst_engine_builds_total"), metric(t, leader, "kmst_cluster_moves_total")
	terms := strings.Count(logOf(leader), "leading")
	struck, ctx := make(chan error, 1), bounded(t)
	time.AfterFunc(rand.N(50*time.Millisecond), func() { struck <- f.strike(victim, ctx) }) // at any stage of a call
	run.feed(quarters[1])
	must(t, <-struck)
	run.feed(quarters[2])

	successor := d.leader(t, 2)
	if f.gentle && successor == leader && strings.Count(logOf(leader), "leading") == terms {
		if metric(t, leader, "kmst_engine_builds_total") != builds || metric(t, leader, "kmst_cluster_moves_total") == moves {
			t.Error("the clusters were rebuilt, not moved")
		}
	}
	if strings.Contains(logOf(victim), "stopping before the others have taken over") {
		t.Error("the drain was given up")
	}
	must(t, f.heal(victim, ctx))
	run.feed(quarters[3])
	same(t, "the output", run.succeeds(), want)
	checkWatcher()
	d.kmst(t, "drop", f.name).succeeds()
}
