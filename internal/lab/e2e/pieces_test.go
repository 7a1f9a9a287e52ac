//go:build unix

package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// hubRound builds a star with long keys and deletes its hub. That is a commit of over 7 MB,
// since the keys are in its changes and in its answer. The round ends with the forest.
func hubRound(round int) (ops []kmst.Op) {
	key := fmt.Sprintf("%0300000d", round)
	for leaf := range 12 {
		ops = append(ops, kmst.Add(kmst.Edge{U: "hub", V: fmt.Sprint(leaf), Key: key, W: float64(leaf)}))
	}
	lasting := kmst.Edge{U: "0", V: fmt.Sprint(round % 12), Key: fmt.Sprint(round), W: float64(100 - round)}
	return append(ops, kmst.Add(lasting), kmst.DeleteVertex("hub"), kmst.AskForest())
}

func TestLargeCommitSurvivesItsLeader(t *testing.T) {
	long(t)
	t.Parallel()
	const sealed, finished = "settling a large commit", "finishing a large commit"
	d := found(t, 1, "--log-level", "debug")
	n, ctx := d.Nodes[0], bounded(t)
	stored, err := d.connect(t).Create(ctx, "g", nil, kmst.Options{})
	must(t, err)
	embedded, err := kmst.Open(ctx, nil, kmst.Options{})
	must(t, err)
	defer embedded.Close()
	for round := 1; !strings.Contains(logOf(n), finished); round++ {
		seen, ops := strings.Count(logOf(n), sealed), hubRound(round)
		var got []kmst.Record
		applied := make(chan error)
		go func() {
			var err error
			got, err = stored.Apply(ctx, ops...)
			applied <- err
		}()
		killOnLog(t, n, sealed, seen)
		start(t, n)
		must(t, <-applied)
		want, err := embedded.Apply(ctx, ops...)
		must(t, err)
		same(t, "the records", fmt.Sprint(got), fmt.Sprint(want))
	}
}

// killOnLog kills a node as soon as it has logged a text more often than it had.
func killOnLog(t *testing.T, n *fleet.Node, text string, had int) {
	t.Helper()
	for deadline := time.Now().Add(hung); strings.Count(logOf(n), text) <= had; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%s has not logged %q again", n.Address, text)
		}
	}
	kill(t, n)
}
