//go:build linux || darwin || freebsd

package e2e

import (
	"errors"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// restart gives a node a disk that is full, or one that is not.
func restart(t *testing.T, n *fleet.Node, full bool) {
	t.Helper()
	kill(t, n)
	flags := n.Flags
	if full {
		n.Flags = append(slices.Clone(flags), "--disk-reserve", "1000PiB")
	}
	start(t, n)
	n.Flags = flags
}

// onlyReads checks a deployment that has no room for writes.
func onlyReads(t *testing.T, g *stored) {
	t.Helper()
	ops := tempFile(t, g.pieces[g.done])
	g.d.kmst(t, "run", "--graph", g.name, "--ops", ops, "--keep-going").fails(1, "is full")
	g.d.kmst(t, "forest", islands, "--graph", "new").fails(1, "is full")
	g.check(t)
}

func TestFullDiskLosesNothing(t *testing.T) {
	t.Parallel()
	d := found(t, 1)
	n, g := d.Nodes[0], store(t, d, "g")
	d.kmst(t, "forest", islands, "--graph", "spare").succeeds()

	restart(t, n, true)
	d.awaitStatus(t, "the disk is full", func(s status) bool { return s.of(n).DiskFull })
	onlyReads(t, g)
	d.kmst(t, "drop", "spare").succeeds()
	backup := filepath.Join(t.TempDir(), "backup")
	d.kmst(t, "backup", backup).succeeds()

	restart(t, n, false)
	d.kmst(t, "forest", "--graph", "spare").fails(1, "no such graph")
	g.check(t)
	d.kmst(t, "drop", "g").succeeds()
	d.kmst(t, "restore", backup).succeeds()
	g.works(t)
}

func TestWritesNeedAMajorityWithRoom(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3)
	g := store(t, d, "g")
	d.kmst(t, "forest", islands, "--graph", "spare").succeeds()
	followers := d.except(d.leader(t, 3))

	restart(t, followers[0], true)
	d.awaitStatus(t, "one disk is full", func(s status) bool { return s.of(followers[0]).DiskFull })
	g.works(t)

	restart(t, followers[1], true)
	d.awaitStatus(t, "two disks are full", func(s status) bool { return s.of(followers[1]).DiskFull })
	onlyReads(t, g)
	d.kmst(t, "drop", "spare").succeeds()

	restart(t, followers[0], false)
	restart(t, followers[1], false)
	d.awaitStatus(t, "no disk is full", func(s status) bool { return !s.of(followers[0]).DiskFull && !s.of(followers[1]).DiskFull })
	d.elect(t, followers[0], d.except(followers[0])...)
	g.works(t)
}

// The write is in the leader's log when the one follower with room is found to be frozen.
func TestUndecidedWriteIsNotRefused(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3)
	d.kmst(t, "forest", islands, "--graph", "g").succeeds()
	leader := d.leader(t, 3)
	followers := d.except(leader)
	restart(t, followers[0], true)
	d.awaitStatus(t, "one disk is full", func(s status) bool { return s.of(followers[0]).DiskFull })

	client, err := kmst.Connect([]string{leader.Address}, kmst.ConnectOptions{Patience: 3 * time.Second})
	must(t, err)
	defer client.Close()
	g, err := client.Open(bounded(t), "g", kmst.Options{})
	must(t, err)
	must(t, followers[1].Freeze())
	_, outcome := g.Apply(bounded(t), kmst.AddVertex("new"))
	must(t, followers[1].Resume())

	// A later write is behind it in the log.
	var after kmst.Summary
	eventually(t, func() (err error) {
		_, err = g.Apply(bounded(t), kmst.AddVertex("later"))
		if err == nil {
			after, err = g.Summary(bounded(t))
		}
		return err
	})
	if outcome == nil || errors.Is(outcome, kmst.ErrLimit) && after.Vertices != 7 {
		t.Errorf("the write gave %v, and there are now %d vertices", outcome, after.Vertices)
	}
}
