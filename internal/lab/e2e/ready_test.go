//go:build unix

package e2e

import (
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

func awaitReadiness(t *testing.T, n *fleet.Node, want string) {
	t.Helper()
	eventually(t, func() error {
		r := get(t, n, "/readyz")
		return unless(strings.HasPrefix(r.body, want) && (r.status == http.StatusOK) == (want == "ok"), "%s says %v, want %q", n.Address, r, want)
	})
}

// A voter whose disk refuses the log still answers every heartbeat, like one that cannot catch up for any other reason.
func TestVoterThatCannotCommitIsNotReady(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3)
	leader := d.leader(t, 3)
	stuck, other := d.except(leader)[0], d.except(leader)[1]
	restart(t, stuck, true)
	awaitReadiness(t, stuck, "cannot commit: the disk is full")
	loadTriangle(t, leader, "g")
	awaitReadiness(t, stuck, "lagging")
	through(t, []*fleet.Node{stuck}, "ready", "--patience", "1ms").fails(1, "not ready")
	d.awaitStatus(t, "the voter lags", func(s status) bool { return s.of(stuck).Lagging && s.of(stuck).Alive && !s.of(other).Lagging })
	awaitReadiness(t, other, "ok")

	leader = d.leader(t, 3)
	other = d.except(leader, stuck)[0]
	kill(t, other)
	awaitReadiness(t, leader, "cannot commit")
	start(t, other)
	restart(t, stuck, false)
	for _, n := range d.Nodes {
		awaitReadiness(t, n, "ok")
	}
}

// Its own log says that it has a vote, and nobody sends it the entry that took that away.
func TestReplacedVoterIsReadyAsAWorker(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3)
	replaced := d.except(d.leader(t, 3))[0]
	kill(t, replaced)
	d.remove(t, replaced)
	spare := d.add(t, "--join", strings.Join(d.Addresses(), ","))
	start(t, spare)
	d.leader(t, 3)
	start(t, replaced)
	awaitReadiness(t, replaced, "ok")
	d.awaitStatus(t, "it is a worker", func(s status) bool { return s.of(replaced).Alive && !s.of(replaced).Voter })
}

// An operator who went on to the next voter at once would leave the deployment without a majority.
func TestReplacementIsReadyOnlyOnceItVotes(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3)
	wiped := d.except(d.leader(t, 3))[0]
	kill(t, wiped)
	must(t, os.RemoveAll(wiped.Data))
	start(t, wiped)
	awaitReadiness(t, wiped, "ok")
	nodes, err := d.connect(t).Status(bounded(t))
	must(t, err)
	// The lost node is listed at the same address for a while.
	if !slices.ContainsFunc(nodes, func(n kmst.Node) bool { return n.Address == wiped.Address && n.Voter && n.Alive }) ||
		slices.ContainsFunc(nodes, func(n kmst.Node) bool { return n.Alive && !n.Voter }) {
		t.Errorf("it was ready before it had a vote: %+v", nodes)
	}
}
