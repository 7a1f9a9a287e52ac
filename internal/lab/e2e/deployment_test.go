//go:build unix

package e2e

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// crashed matches what the race detector, the runtime and the node's own recovery write.
var crashed = regexp.MustCompile(`DATA RACE|panic|fatal error`)

// deployment is a fleet that fails its test if a node crashes or races, and shows the logs of a failed test.
type deployment struct {
	*fleet.Fleet
	credential []byte
}

// Unless a test's flags say otherwise, the graph of a workload is spread over the nodes, and a triangle is whole.
const spreadFrom = edges / 3

// deploy returns a deployment without nodes. The config adds to that of the program.
func deploy(t *testing.T, c fleet.Config) deployment {
	c.Binary, c.Dir = program.Binary, t.TempDir()
	c.Env = slices.Concat(program.Env, []string{"KMST_SPREAD_FROM=" + strconv.Itoa(spreadFrom)}, c.Env)
	d := deployment{fleet.New(c), c.Credential}
	t.Cleanup(func() {
		if err := d.Close(); err != nil {
			t.Error(err)
		}
		for _, n := range d.Nodes {
			log := logOf(n)
			if at := crashed.FindStringIndex(log); at != nil {
				t.Errorf("%s has crashed or raced:\n%.8000s", n.Address, log[at[0]:])
			}
		}
		for _, n := range d.Nodes {
			if log := logOf(n); t.Failed() {
				t.Logf("the end of the log of %s:\n%s", n.Address, log[max(len(log)-8000, 0):])
			}
		}
	})
	return d
}

// found returns a deployment whose nodes all vote.
func found(t *testing.T, nodes int, flags ...string) deployment {
	t.Helper()
	d := deploy(t, fleet.Config{Flags: flags})
	must(t, d.Found(bounded(t), nodes))
	d.leader(t, nodes)
	return d
}

// logOf is empty for a node that was never started.
func logOf(n *fleet.Node) string {
	log, _ := os.ReadFile(n.LogFile)
	return string(log)
}

func awaitLog(t *testing.T, n *fleet.Node, text string, times int) {
	t.Helper()
	eventually(t, func() error {
		return unless(strings.Count(logOf(n), text) >= times, "%s has not logged %q %d times", n.Address, text, times)
	})
}

func (d deployment) add(t *testing.T, flags ...string) *fleet.Node {
	t.Helper()
	n, err := d.Add(flags...)
	must(t, err)
	return n
}

func start(t *testing.T, nodes ...*fleet.Node) {
	t.Helper()
	for _, n := range nodes {
		must(t, n.Start(bounded(t)))
	}
}

func kill(t *testing.T, nodes ...*fleet.Node) {
	t.Helper()
	for _, n := range nodes {
		must(t, n.Kill())
	}
}

// leader waits for one, and for so many of the running nodes to vote.
func (d deployment) leader(t *testing.T, voters int) *fleet.Node {
	t.Helper()
	leader, err := d.Await(bounded(t), voters)
	must(t, err)
	return leader
}

func (d deployment) except(nodes ...*fleet.Node) []*fleet.Node {
	return slices.DeleteFunc(slices.Clone(d.Nodes), func(n *fleet.Node) bool { return slices.Contains(nodes, n) })
}

// elect makes one of three voters the leader, so that answers come from its copy
// of the graphs. It is left with one rival, whose log is behind its own.
func (d deployment) elect(t *testing.T, heir *fleet.Node, rivals ...*fleet.Node) {
	t.Helper()
	eventually(t, func() error {
		leader := d.leader(t, 3)
		if leader == heir {
			return nil
		}
		stale := rivals[1-slices.Index(rivals, leader)]
		kill(t, stale)
		d.leader(t, 2) // which adds to the log
		kill(t, leader)
		start(t, stale)
		d.leader(t, 2)
		start(t, leader)
		return unless(d.leader(t, 3) == heir, "%s does not lead", heir.Address)
	})
}

// kmst runs a command that may call any node.
func (d deployment) kmst(t *testing.T, args ...string) *process {
	t.Helper()
	return through(t, d.Nodes, args...)
}

// through runs a command that calls the given nodes, the first until it fails.
func through(t *testing.T, nodes []*fleet.Node, args ...string) *process {
	t.Helper()
	addresses := make([]string, len(nodes))
	for i, n := range nodes {
		addresses[i] = n.Address
	}
	return launch(t, slices.Concat(args[:1], []string{"--server", strings.Join(addresses, ","), "--patience", hung.String()}, args[1:])...)
}

func (d deployment) connect(t *testing.T) *kmst.Deployment {
	t.Helper()
	client, err := kmst.Connect(d.Addresses(), kmst.ConnectOptions{Credential: d.credential, Patience: hung})
	must(t, err)
	t.Cleanup(func() { client.Close() })
	return client
}

// status is a deployment's nodes.
type status []kmst.Node

func (s status) of(n *fleet.Node) kmst.Node {
	if i := slices.IndexFunc(s, func(entry kmst.Node) bool { return entry.Address == n.Address }); i >= 0 {
		return s[i]
	}
	return kmst.Node{}
}

// awaitStatus returns the first status that a leader gives and that is as described.
func (d deployment) awaitStatus(t *testing.T, description string, good func(status) bool) (s status) {
	t.Helper()
	client := d.connect(t)
	eventually(t, func() (err error) {
		s, err = client.Status(bounded(t))
		must(t, err)
		led := slices.ContainsFunc(s, func(n kmst.Node) bool { return n.Leader })
		return unless(led && good(s), "want a status in which %s, got %+v", description, s)
	})
	return s
}
