//go:build unix

package e2e

import (
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// remove strikes off a node that has stopped, once the others have noticed.
func (d deployment) remove(t *testing.T, n *fleet.Node) {
	t.Helper()
	d.awaitStatus(t, n.Address+" is down", func(s status) bool { return !s.of(n).Alive })
	d.kmst(t, "remove", n.Address).succeeds()
}

func TestOneNodeGrowsToFour(t *testing.T) {
	t.Parallel()
	d := found(t, 1)
	g := store(t, d, "g")
	for range 3 {
		start(t, d.add(t, "--join", d.Nodes[0].Address))
	}
	g.write(t, 4)
	leader := d.leader(t, 3)
	s := d.awaitStatus(t, "three of four vote, and none has over 1.25 times its share", func(s status) bool {
		total, most, voters := 0, 0, 0
		for _, n := range s {
			total, most = total+n.Edges, max(most, n.Edges)
			if n.Voter {
				voters++
			}
		}
		return len(s) == 4 && voters == 3 && total > edges/2 && float64(most) <= 1.25*float64(total)/4
	})
	g.works(t)
	spare := d.Nodes[slices.IndexFunc(d.Nodes, func(n *fleet.Node) bool { return !s.of(n).Voter })]
	same(t, "a run through the node without a vote",
		through(t, []*fleet.Node{spare}, "run", g.graph, "--ops", tempFile(t, g.pieces[0]), "--json").succeeds(), g.embedded(t, g.pieces[0]))

	t.Run("the spare replaces a dead voter", func(t *testing.T) {
		long(t)
		d.kmst(t, "remove", spare.Address).fails(1, "is alive")
		kill(t, leader)
		g.works(t)
		d.awaitStatus(t, "the spare has the dead node's vote", func(s status) bool { return s.of(spare).Voter && !s.of(leader).Voter })
		d.elect(t, spare, d.except(leader, spare)...)
		g.works(t)

		start(t, leader) // whose own log says that it still votes
		d.awaitStatus(t, "the dead node is back as a worker", func(s status) bool { return s.of(leader).Clusters > 0 && !s.of(leader).Voter })
		d.leader(t, 3)
		g.works(t)
	})
}

func TestFiveVotersSurviveTheLossOfTwo(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 5, "--voters", "5")
	g := store(t, d, "g")
	leader := d.leader(t, 5)
	follower := d.except(leader)[0]
	kill(t, leader, follower)
	g.works(t)

	// Two of five are no majority, but two of three are.
	d.remove(t, leader)
	d.remove(t, follower)
	d.awaitStatus(t, "the removed nodes are not listed", func(s status) bool { return len(s) == 3 })
	d.kmst(t, "remove", leader.Address).fails(1, "no node has the address")
	kill(t, d.leader(t, 3))
	g.works(t)
}

func TestEitherOfTwoNodesMayLeave(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 2)
	g := store(t, d, "g")
	for _, leads := range []bool{true, false} {
		leaving := d.leader(t, 2)
		if !leads {
			leaving = d.except(leaving)[0]
		}
		must(t, leaving.Terminate(bounded(t)))
		g.works(t)
		start(t, leaving)
	}
	d.leader(t, 2)
	g.works(t)
}

func TestMinorityNeverAnswers(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3)
	g := store(t, d, "g")
	// A write that was not answered may yet take effect, so these leave g alone.
	d.kmst(t, "run", os.DevNull, "--graph", "scratch").succeeds()
	calls := [][2]string{
		{"Apply", `{"graph":"g","ops":[{"weight":{}}]}`},
		{"Apply", `{"graph":"scratch","ops":[{"vertex":"a"}]}`},
		{"Describe", `{"graph":"g"}`},
		{"List", `{}`},
		{"Load", `{"graph":"new","last":true}`},
	}
	for _, leads := range []bool{true, false} {
		alone := d.leader(t, 3)
		if !leads {
			alone = d.except(alone)[0]
		}
		killAll(t, d.except(alone)...)
		// All at once, while a leader still believes that it leads.
		statuses := make(chan int, len(calls))
		for _, c := range calls {
			request := callRequest(t, alone, c[0], c[1])
			go func() { statuses <- statusOf(request) }()
		}
		for range calls {
			if status := <-statuses; status != http.StatusServiceUnavailable {
				t.Errorf("one node of three answered with HTTP status %d", status)
			}
		}
		through(t, []*fleet.Node{alone}, "forest", "--graph", "g", "--patience", "1ms").fails(1, "no answer")
		eventually(t, func() error {
			return unless(get(t, alone, "/readyz").status != http.StatusOK, "one node of three is ready")
		})
		start(t, d.except(alone)...)
		g.works(t)
	}
}

// statusOf is 0 if there is no response.
func statusOf(request *http.Request) int {
	response, err := plainHTTP.RoundTrip(request)
	if err != nil {
		return 0
	}
	defer response.Body.Close()
	return response.StatusCode
}

func TestVoterReturnsAtAnotherPort(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3)
	g := store(t, d, "g")
	moved := d.leader(t, 3)
	kill(t, moved)
	g.write(t, 1)
	must(t, moved.Move())
	moved.Flags = nil // it remembers the others
	start(t, moved)
	d.awaitStatus(t, "only the new address is listed", func(s status) bool { return len(s) == 3 && s.of(moved).Alive && s.of(moved).Voter })
	d.elect(t, moved, d.except(moved)...)
	g.works(t)
}

func TestVoterReturnsWithAnEmptyDirectory(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3)
	g := store(t, d, "g")
	emptied := d.leader(t, 3)
	kill(t, emptied)
	must(t, os.RemoveAll(emptied.Data))
	start(t, emptied) // with the --join and --expect of a founder
	g.works(t)
	d.awaitStatus(t, "the new node has the old one's vote", func(s status) bool {
		return len(s) == 3 && !slices.ContainsFunc(s, func(n kmst.Node) bool { return !n.Alive || !n.Voter })
	})
	d.elect(t, emptied, d.except(emptied)...)
	g.works(t)
}

// staysUnfounded watches nodes that have all met, for some times as long as founding takes.
func staysUnfounded(t *testing.T, nodes ...*fleet.Node) {
	t.Helper()
	for _, n := range nodes {
		eventually(t, func() error {
			return unless(metric(t, n, "kmst_nodes_alive") == float64(len(nodes)), "%s has not met the others", n.Address)
		})
	}
	time.Sleep(3 * time.Second)
	for _, n := range nodes {
		get(t, n, "/healthz").is(t, http.StatusOK, "ok")
		get(t, n, "/readyz").is(t, http.StatusServiceUnavailable, "no leader")
		if strings.Contains(logOf(n), "founding") {
			t.Fatalf("%s has founded a deployment", n.Address)
		}
	}
}

func TestFoundingWaitsForTheExpected(t *testing.T) {
	long(t)
	t.Parallel()
	d := deploy(t, fleet.Config{Flags: []string{"--expect", "3"}})
	first := d.add(t)
	second, third := d.add(t, "--join", first.Address), d.add(t, "--join", first.Address)
	start(t, first, second)
	staysUnfounded(t, first, second)
	start(t, third)
	d.leader(t, 3)
}

func TestJoinerNeverFoundsAlone(t *testing.T) {
	long(t)
	t.Parallel()
	d := deploy(t, fleet.Config{})
	seed, joiner := d.add(t), d.add(t)
	joiner.Flags = []string{"--join", seed.Address + "," + joiner.Address}
	start(t, joiner)
	staysUnfounded(t, joiner)
	start(t, seed)
	d.leader(t, 2)
}
