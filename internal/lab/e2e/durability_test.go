//go:build unix

package e2e

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

const tookSnapshot, gotSnapshot = "took a snapshot", "Installed remote snapshot"

// killAll freezes first, so that no node outlives another.
func killAll(t *testing.T, nodes ...*fleet.Node) {
	t.Helper()
	for _, n := range nodes {
		must(t, n.Freeze())
	}
	kill(t, nodes...)
}

func TestAnswersSurviveTheKillOfEveryNode(t *testing.T) {
	t.Parallel()
	d := found(t, 3)
	resting := store(t, d, "resting")
	forest := d.kmst(t, "forest", "--graph", "resting", "--json").succeeds()
	run := resting.create(t, d, "busy")
	run.feed(resting.pieces[:5])
	run.say(resting.pieces[5])

	killAll(t, d.Nodes...)
	start(t, d.Nodes...)
	same(t, "the forest", d.kmst(t, "forest", "--graph", "resting", "--json").succeeds(), forest)
	resting.works(t)
	run.hear("weight")
	run.feed(resting.pieces[6:10])
	same(t, "the run that was under way", run.succeeds(), resting.embedded(t, resting.pieces[:10]...))
}

func TestEveryNodeMayDrainAtOnce(t *testing.T) {
	long(t)
	t.Parallel()
	for _, nodes := range []int{2, 3} {
		d := found(t, nodes)
		g := store(t, d, "g")
		ended, ctx := make(chan error, nodes), bounded(t)
		for _, n := range d.Nodes {
			go func() { ended <- n.Terminate(ctx) }()
		}
		var err error
		for range nodes {
			err = errors.Join(err, <-ended)
		}
		must(t, err)
		start(t, d.Nodes...)
		d.leader(t, nodes)
		g.works(t)
	}
}

func TestNodesCatchUpBySnapshot(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 3, "--snapshot-after", "1KiB", "--log-level", "debug")
	g := store(t, d, "g")
	first := d.leader(t, 3)
	absent, steady := d.except(first)[0], d.except(first)[1]

	// The first snapshot may leave the absent node's place in the log, and the second cannot.
	kill(t, absent)
	for range 2 {
		taken := []int{strings.Count(logOf(first), tookSnapshot), strings.Count(logOf(steady), tookSnapshot)}
		g.write(t, 2)
		d.kmst(t, "forest", g.graph).succeeds() // which logs and drops as much as a snapshot holds
		d.kmst(t, "forest", g.graph).succeeds()
		awaitLog(t, first, tookSnapshot, taken[0]+1)
		awaitLog(t, steady, tookSnapshot, taken[1]+1)
	}
	start(t, absent)
	awaitLog(t, absent, gotSnapshot, 1)
	d.elect(t, absent, first, steady)
	g.works(t)

	kill(t, first)
	late := d.add(t, "--join", steady.Address)
	start(t, late)
	d.remove(t, first)
	awaitLog(t, late, gotSnapshot, 1)
	d.elect(t, late, absent, steady)
	g.works(t)

	killAll(t, late, absent, steady)
	start(t, late, absent, steady)
	g.works(t)
}

func TestSnapshotsBoundTheLog(t *testing.T) {
	long(t)
	t.Parallel()
	if with, without := logAfterWrites(t, "1KiB"), logAfterWrites(t, "1GiB"); with > without/4 {
		t.Errorf("the log has %d bytes with snapshots, and %d without", with, without)
	}
}

// logAfterWrites changes one edge again and again, by a long name, and returns the size of the log's file.
func logAfterWrites(t *testing.T, snapshotAfter string) int64 {
	d, ctx := found(t, 1, "--snapshot-after", snapshotAfter), bounded(t)
	n := d.Nodes[0]
	g, err := d.connect(t).Create(ctx, "g", nil, kmst.Options{})
	must(t, err)
	defer g.Close()
	for round := range 24 {
		taken := strings.Count(logOf(n), tookSnapshot)
		for i := range 8 {
			_, err := g.Apply(ctx, kmst.Set(kmst.Edge{U: "a", V: "b", Key: strings.Repeat("k", 32<<10), W: float64(8*round + i)}))
			must(t, err)
		}
		// How far the log may run ahead of the snapshots is a matter of speed.
		if snapshotAfter == "1KiB" {
			awaitLog(t, n, tookSnapshot, taken+1)
		}
	}
	info, err := os.Stat(filepath.Join(n.Data, "raft.db"))
	must(t, err)
	return info.Size()
}
