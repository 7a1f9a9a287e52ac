//go:build unix

package e2e

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

func TestStatusSaysHowManyMayFail(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3)
	awaitMargin := func(n *fleet.Node, stopped bool, spare int, summary string) {
		t.Helper()
		eventually(t, func() error {
			var got struct {
				Stopped bool
				Spare   int `json:"spare_voters"`
				Summary string
			}
			must(t, json.Unmarshal([]byte(through(t, []*fleet.Node{n}, "status", "--json").succeeds()), &got))
			good := got.Stopped == stopped && got.Spare == spare && strings.HasPrefix(got.Summary, summary)
			return unless(good, "the margin is %+v, want %q", got, summary)
		})
	}
	const safe = "Any 1 of the 3 voters may fail"
	survivor, first, second := d.Nodes[0], d.Nodes[1], d.Nodes[2]

	awaitMargin(survivor, false, 1, safe)
	kill(t, first)
	awaitMargin(survivor, false, 0, "One more failure would stop the deployment: "+first.Address+" is down.")
	kill(t, second)
	awaitMargin(survivor, true, 0, "The deployment is stopped: there is no leader")
	start(t, first, second)
	awaitMargin(survivor, false, 1, safe)
}

func TestStatusGivesLagMemoryAndDisk(t *testing.T) {
	t.Parallel()
	d := found(t, 2, "--memory", "3GiB")
	d.awaitStatus(t, "every node has all its figures", func(s status) bool {
		return len(s) == 2 && !slices.ContainsFunc(s, func(n kmst.Node) bool {
			return !n.LagKnown || n.Lagging || n.Memory == 0 || n.MemoryBudget != 3<<30 || n.DiskUsed == 0 || n.DiskFree == 0
		})
	})
	eventually(t, func() error {
		text := d.kmst(t, "status").succeeds()
		return unless(strings.Count(text, " of 3.0 GiB ") == 2 && !strings.Contains(text, "unknown"), "the status is\n%s", text)
	})
}
